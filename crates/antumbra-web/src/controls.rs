//! The panel's lists and slider.

use std::fmt::Display;

use antumbra::{Filter, Projection, Settings};
use antumbra_render::{Shading, Show};
use antumbra_scene::{Scene, builtin};
use web_sys::{HtmlInputElement, HtmlOptionElement, HtmlSelectElement, UrlSearchParams};

use crate::dom;

const SHOWS: [(&str, Show); 6] = [
    ("lit", Show::Lit),
    ("visibility", Show::Visibility),
    ("visibility-rgb", Show::VisibilityRgb),
    ("maps", Show::Maps),
    ("partitions", Show::Partitions),
    ("rays", Show::Rays),
];

/// What the panel says now.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Choices {
    /// A name and a description.
    pub scene: (&'static str, &'static str),
    pub projection: Projection,
    pub filter: Filter,
    pub show: Show,
    /// The lights' size, from 0 to 1.
    pub softness: f32,
    pub sun_moves: bool,
    pub has_sky: bool,
}

impl Choices {
    pub fn read() -> Self {
        Self {
            scene: chosen("scene", builtin::NAMES),
            projection: chosen("projection", Projection::ALL),
            filter: chosen("filter", Filter::ALL),
            show: chosen("show", &SHOWS).1,
            softness: dom::get::<HtmlInputElement>("softness").value_as_number() as f32,
            sun_moves: dom::get::<HtmlInputElement>("sun-moves").checked(),
            has_sky: dom::get::<HtmlInputElement>("has-sky").checked(),
        }
    }

    /// The technique, in colour if the scene has glass, and with the ground as the blur filter's receiver.
    pub fn shading(&self, scene: &Scene) -> Shading {
        let settings = Settings::default().timestamps(true).projection(self.projection).filter(self.filter);
        let mut shading = Shading::colored_for(scene, settings);
        if self.filter == Filter::Blur {
            shading.blurred = vec![scene.ground().into_iter().collect()];
        }
        shading
    }
}

/// Fills the lists, and chooses what the address asks for, as in `?scene=garden&filter=pcf4&sky`.
pub fn set_up() {
    fill("scene", builtin::NAMES.iter().map(|(name, _)| name));
    fill("projection", Projection::ALL);
    fill("filter", Filter::ALL);
    fill("show", SHOWS.map(|(name, _)| name));
    dom::get::<HtmlInputElement>("has-sky").set_checked(asked("sky").is_some());
}

fn asked(name: &str) -> Option<String> {
    dom::window().location().search().and_then(|query| UrlSearchParams::new_with_str(&query)).ok()?.get(name)
}

fn fill(id: &str, names: impl IntoIterator<Item = impl Display>) {
    let list: HtmlSelectElement = dom::get(id);
    let names: Vec<_> = names.into_iter().map(|name| name.to_string()).collect();
    for name in &names {
        let added = HtmlOptionElement::new_with_text(name).and_then(|option| list.append_child(&option));
        added.expect("a list takes options");
    }
    match asked(id) {
        Some(wanted) if names.contains(&wanted) => list.set_value(&wanted),
        Some(wanted) => dom::set_text(
            "notice",
            format_args!("There is no {id} {wanted:?}; choose from {}.", names.join(", ")),
        ),
        None => {}
    }
}

fn chosen<T: Copy>(id: &str, all: &[T]) -> T {
    all[dom::get::<HtmlSelectElement>(id).selected_index().max(0) as usize]
}
