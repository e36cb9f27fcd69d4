//! One turn of the page: read the controls, and draw if anything changed.

use std::{cell::Cell, rc::Rc};

use antumbra_render::{Error, Gpu, Renderer, Shot};
use antumbra_scene::{Light, LightKind, Look, Scene, builtin};

use crate::{
    check,
    controls::{self, Choices},
    dom::{self, State},
    figures::Figures,
    orbit::{self, Orbit},
    screen::Screen,
    sky::{self, Sun},
};

/// After a change, frames are drawn and timed for this long. Then the GPU rests.
const TIMING_MS: f64 = 1000.0;
/// The slider's far end: a sun's diameter in degrees, and a lamp's radius in metres.
const WIDEST_SUN: f32 = 6.0;
const WIDEST_LAMP: f32 = 0.2;
const SUN_RADIANS_PER_MS: f32 = 2e-4;

/// Everything that decides the picture.
#[derive(Clone, Copy, PartialEq)]
struct View {
    choices: Choices,
    orbit: Orbit,
    sun: Sun,
    size: [u32; 2],
}

impl View {
    /// Whether the two have the same shaders and targets, so that their frame times belong together.
    fn is_like(&self, other: &Self) -> bool {
        let key = |Self { choices, size, .. }: &Self| {
            (
                choices.scene,
                choices.projection,
                choices.filter,
                choices.show,
                choices.softness > 0.0,
                choices.has_sky,
                *size,
            )
        };
        key(self) == key(other)
    }
}

/// When to stop drawing a view that does not change.
enum Rest {
    /// After this time, once a frame has been timed.
    After(f64),
    Now,
}

/// A scene on the GPU.
struct Stage {
    name: &'static str,
    scene: Scene,
    look: Look,
    renderer: Renderer,
}

pub struct App {
    gpu: Gpu,
    screen: Screen,
    figures: Figures,
    orbit: Rc<Cell<Orbit>>,
    sun: Rc<Cell<Sun>>,
    check_requested: Rc<Cell<bool>>,
    stage: Option<Stage>,
    drawn: Option<View>,
    last_step: f64,
    rest: Rest,
}

impl App {
    pub async fn new(instance: &wgpu::Instance, gpu: Gpu) -> Result<Self, Error> {
        controls::set_up();
        dom::set_text("adapter", gpu.describe());
        let orbit = orbit::steered();
        Ok(Self {
            screen: Screen::new(instance, &gpu).await?,
            figures: Figures::default(),
            sun: sky::steered(&orbit),
            check_requested: check::requested(),
            stage: None,
            drawn: None,
            last_step: dom::now(),
            rest: Rest::Now,
            gpu,
            orbit,
        })
    }

    /// A technique that fails leaves a notice, and the user may choose another.
    pub async fn step(&mut self) {
        if self.check_requested.get() {
            check::run(&self.gpu).await;
            self.check_requested.set(false);
        }
        self.figures.receive();
        let (choices, now) = (Choices::read(), dom::now());
        let elapsed = (now - std::mem::replace(&mut self.last_step, now)).min(200.0) as f32;
        if choices.sun_moves {
            let mut sun = self.sun.get();
            sun.bearing -= SUN_RADIANS_PER_MS * elapsed;
            self.sun.set(sun);
        }
        let has_drawn_enough = match self.rest {
            Rest::After(time) => now > time && !self.figures.is_empty(),
            Rest::Now => true,
        };
        let is_resting = has_drawn_enough && self.drawn == Some(self.view(choices));
        let is_settled = matches!(self.rest, Rest::Now)
            || self.stage.as_ref().is_none_or(|stage| stage.renderer.is_settled());
        if is_resting && is_settled {
            return dom::set_state(State::Idle);
        }
        if let Err(error) = self.draw(choices, is_resting).await {
            dom::set_text("notice", error);
            (self.drawn, self.rest) = (Some(self.view(choices)), Rest::Now);
        }
    }

    fn view(&self, choices: Choices) -> View {
        View { choices, orbit: self.orbit.get(), sun: self.sun.get(), size: self.screen.size() }
    }

    /// A frame that `refines` the sky keeps its maps, and is not timed.
    async fn draw(&mut self, choices: Choices, refines: bool) -> Result<(), Error> {
        let is_new = !self.drawn.is_some_and(|drawn| drawn.is_like(&self.view(choices)));
        if is_new {
            if self.drawn.is_some_and(|drawn| drawn.choices != choices) {
                dom::set_text("notice", "");
            }
            self.figures.clear();
            dom::set_state(State::Loading);
            dom::painted().await;
        } else {
            dom::set_state(State::Drawing);
        }
        let stage = match self.stage.take().filter(|stage| stage.name == choices.scene.0) {
            Some(stage) => stage,
            None => self.open(choices).await?,
        };
        let view = self.view(choices);
        let stage = self.stage.insert(stage);
        let shot = stage.arrange(&view);
        if !refines {
            // With its maps cached, a still frame would flatter the times.
            stage.renderer.invalidate();
        }

        let started = dom::now();
        let frame = || {
            stage.renderer.render(&stage.scene, &shot)?;
            self.screen.show(&self.gpu, stage.renderer.picture()?)
        };
        self.gpu.checked(frame).await?;
        self.gpu.finished().await?;
        // A first frame also compiles shaders.
        if !is_new && !refines {
            self.figures.add(&stage.renderer, dom::now() - started)?;
        }
        if self.drawn.replace(view) != Some(view) {
            self.rest = Rest::After(dom::now() + TIMING_MS);
        }
        dom::set_text("size", format_args!("{}×{}", view.size[0], view.size[1]));
        Ok(())
    }

    async fn open(&self, choices: Choices) -> Result<Stage, Error> {
        let (name, description) = choices.scene;
        let scene = builtin::scene(name).expect("the list has only built-in scenes");
        dom::set_text("description", description);
        self.orbit.set(Orbit::of(&scene));
        self.sun.set(Sun::shining(scene.lights[0].direction));
        let renderer = self.gpu.checked(|| Renderer::new(&self.gpu, &scene, choices.shading(&scene))).await?;
        Ok(Stage { name, look: Look::of(&scene, &scene.cameras[0]), scene, renderer })
    }
}

impl Stage {
    /// Sets the lights and the technique, and returns the picture to take.
    fn arrange(&mut self, View { choices, orbit, sun, size }: &View) -> Shot {
        if self.scene.lights.iter().any(|light| light.kind == LightKind::Sky) != choices.has_sky {
            self.scene.lights.retain(|light| light.kind != LightKind::Sky);
            let sky = choices.has_sky.then(|| Light::sky_among(&self.scene.lights));
            self.scene.lights.extend(sky);
            self.look = Look::of(&self.scene, &self.scene.cameras[0]);
        }
        for light in &mut self.scene.lights {
            light.size = choices.softness * WIDEST_LAMP;
            if light.kind == LightKind::Sun {
                (light.direction, light.size) = (sun.direction(), choices.softness * WIDEST_SUN.to_radians());
            }
        }
        let first = &self.scene.lights[0];
        let has_sun = first.kind == LightKind::Sun;
        sky::show(has_sun.then_some(*sun), orbit.heading);
        let label = match first.kind {
            LightKind::Sun => format!("{:.1}°", first.size.to_degrees()),
            LightKind::Rect { sides, .. } => format!("{}×{} m", sides.x, sides.y),
            _ => format!("{:.2} m", first.size),
        };
        dom::set_text("light-size", label);

        self.renderer.set_shading(choices.shading(&self.scene));
        Shot { show: choices.show, look: Some(self.look), ..Shot::new(orbit.camera(&self.scene), *size) }
    }
}
