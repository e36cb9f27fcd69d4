//! The options that only some techniques read.

use antumbra::{Bias, Filter, Projection};
use eframe::egui::{TextEdit, Ui};

use super::widgets::{Number, row};
use crate::args::Technique;

/// For each group of options, why the technique does not read it.
struct Refusals {
    exact: Option<&'static str>,
    pcf4: Option<&'static str>,
    world: Option<&'static str>,
    perspective: Option<&'static str>,
    blur: Option<&'static str>,
    silhouette: Option<&'static str>,
    hard: Option<&'static str>,
    soft: Option<&'static str>,
}

impl Refusals {
    fn of(Technique { projection, filter, bias, .. }: &Technique) -> Self {
        let unless = |applies: bool, reason| (!applies).then_some(reason);
        let (hard, soft) = (*filter == Filter::Silhouette, *filter == Filter::SilhouetteSoft);
        Self {
            exact: unless(*filter == Filter::Exact, "Only the filter exact takes rays."),
            pcf4: unless(
                matches!(filter, Filter::Pcf4 | Filter::Blur),
                "Only the filters pcf4 and blur have these four taps.",
            ),
            world: unless(matches!(bias, Bias::World(_)), "Only bias world can move a caster."),
            perspective: unless(
                matches!(projection, Projection::Psm | Projection::PsmCube),
                "Only the projections psm and psm-cube are warped.",
            ),
            blur: unless(*filter == Filter::Blur, "Only the filter blur blurs."),
            silhouette: unless(hard || soft, "Only the silhouette filters have a distance field."),
            hard: unless(hard, "Only the filter silhouette draws a hard edge."),
            soft: unless(soft, "Only the filter silhouette-soft takes samples."),
        }
    }
}

/// Resets the options that the technique does not read, so that they neither block a choice nor are copied.
pub fn drop_unused(technique: &mut Technique) {
    fn reset<T: Default>(value: &mut T, refusal: Option<&str>) {
        if refusal.is_some() {
            *value = T::default();
        }
    }
    let (refusals, details) = (Refusals::of(technique), &mut technique.details);
    reset(&mut technique.exact_samples, refusals.exact);
    reset(&mut details.pcf_radius, refusals.pcf4);
    reset(&mut details.bias_while_drawing, refusals.world);
    reset(&mut details.slide_back, refusals.perspective);
    reset(&mut details.no_unit_cube_clipping, refusals.perspective);
    reset(&mut details.virtual_camera, refusals.perspective);
    reset(&mut details.blur_node, refusals.blur);
    reset(&mut details.blur_passes, refusals.blur);
    reset(&mut details.silhouette_width, refusals.silhouette);
    reset(&mut details.silhouette_offset, refusals.hard);
    reset(&mut details.silhouette_softness, refusals.hard);
    reset(&mut details.silhouette_samples, refusals.soft);
}

/// The options that come from no paper.
pub fn own(ui: &mut Ui, technique: &mut Technique) {
    let refusal = Refusals::of(technique).exact;
    let samples = Number { name: "Exact samples", range: 4..=32, start: 16, speed: 0.05, unit: " rays" };
    samples.optional(ui, &mut technique.exact_samples, refusal);
    row(ui, "Glass", None, |ui| drop(ui.checkbox(&mut technique.no_colored_shadows, "no coloured shadows")));
    row(ui, "Detail", None, |ui| drop(ui.checkbox(&mut technique.no_simplify, "no simplified meshes")));
}

pub fn show(ui: &mut Ui, technique: &mut Technique) {
    let (refusals, details) = (Refusals::of(technique), &mut technique.details);
    let texels = |name, range, start| Number { name, range, start, speed: 0.02, unit: " texels" };
    let count = |name, start| Number { name, range: 1..=64, start, speed: 0.05, unit: "" };

    texels("PCF radius", 0.0..=16.0, 1.0).optional(ui, &mut details.pcf_radius, refusals.pcf4);
    row(ui, "World bias", refusals.world, |ui| {
        drop(ui.checkbox(&mut details.bias_while_drawing, "while drawing"))
    });

    let slides =
        details.virtual_camera.then_some("With the virtual camera, the casters decide how far it slides.");
    let slide_back = Number { name: "Slide-back", range: 0.0..=f32::MAX, start: 1.0, speed: 0.05, unit: "" };
    slide_back.optional(ui, &mut details.slide_back, refusals.perspective.or(slides));
    let is_slid = details.slide_back.map(|_| "The virtual camera decides its own slide-back.");
    row(ui, "Warp", refusals.perspective.or(is_slid), |ui| {
        drop(ui.checkbox(&mut details.virtual_camera, "virtual camera"))
    });
    row(ui, "Aim", refusals.perspective, |ui| {
        drop(ui.checkbox(&mut details.no_unit_cube_clipping, "no unit cube clipping"))
    });

    count("Blur passes", 2).optional(ui, &mut details.blur_passes, refusals.blur);
    row(ui, "Blurred nodes", refusals.blur, |ui| nodes(ui, &mut details.blur_node));

    texels("Field width", 1.5..=64.0, 16.0).optional(ui, &mut details.silhouette_width, refusals.silhouette);
    texels("Edge offset", 0.0..=16.0, 1.0).optional(ui, &mut details.silhouette_offset, refusals.hard);
    texels("Edge softness", 0.0..=32.0, 1.0).optional(ui, &mut details.silhouette_softness, refusals.hard);
    count("Soft samples", 4).optional(ui, &mut details.silhouette_samples, refusals.soft);
}

/// Names or indices between commas, which take effect when the typing ends.
fn nodes(ui: &mut Ui, nodes: &mut Vec<String>) {
    let id = ui.scope_id().with("typed");
    let mut text = ui.data_mut(|data| data.remove_temp(id)).unwrap_or_else(|| nodes.join(", "));
    let response =
        ui.add(TextEdit::singleline(&mut text).hint_text("the ground")).accessible_name("Nodes to blur");
    if response.lost_focus() {
        *nodes = text.split(',').map(str::trim).filter(|name| !name.is_empty()).map(String::from).collect();
    } else if response.has_focus() {
        ui.data_mut(|data| data.insert_temp(id, text));
    }
}
