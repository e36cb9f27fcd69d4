//! What the controls edit.

use std::{path::PathBuf, sync::Arc};

use antumbra::{Filter, Lighting, Projection};
use antumbra_scene::{Camera, Light};

use super::{
    document::{Document, Setup},
    navigation::Orbit,
};
use crate::{
    args::{Source, Technique},
    commands::render::Show,
};

/// What lies on the far side of the wipe.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Against {
    Nothing,
    Technique,
    RayTracing,
}

/// What a control asks the application to do.
#[derive(Clone, Debug, PartialEq)]
pub enum Action {
    Open(PathBuf),
    /// Opens the same file in another way.
    Reopen(Source),
    Screenshot,
    CopyCommand,
    CopyRust,
}

/// The choices that outlast a scene.
pub struct State {
    /// A, and B for the wipe.
    pub techniques: [Technique; 2],
    /// Which of the two the controls edit.
    pub edited: usize,
    pub show: Show,
    pub against: Against,
    /// The share of the width that shows A.
    pub wipe: f32,
    pub magnifier: bool,
    pub handles: bool,
    /// Whether frames are drawn even while nothing changes, to time them.
    pub continuous: bool,
    pub actions: Vec<Action>,
}

/// The open scene, and the choices that end with it.
pub struct Open {
    pub document: Arc<Document>,
    pub setup: Setup,
    /// The scene's own lights, in the pose that was last drawn.
    pub own_lights: Vec<Light>,
    /// The camera that the maps stay fitted to.
    pub frozen: Option<Camera>,
    /// While the animation plays, the window's clock when it last advanced.
    pub playing: Option<f64>,
}

impl State {
    pub fn new(technique: Technique, show: Show) -> Self {
        let classic =
            Technique { projection: Projection::Uniform, filter: Filter::Bilinear, ..Default::default() };
        let other = if technique == Technique::default() { classic } else { Technique::default() };
        Self {
            techniques: [technique, other],
            edited: 0,
            show,
            against: Against::Nothing,
            wipe: 0.5,
            magnifier: false,
            handles: true,
            continuous: false,
            actions: Vec::new(),
        }
    }

    /// The techniques on screen.
    pub fn shown(&self) -> &[Technique] {
        &self.techniques[..if self.against == Against::Technique { 2 } else { 1 }]
    }

    /// Whether the error figures are wanted.
    pub fn measures(&self) -> bool {
        self.show == Show::Error || self.against != Against::Nothing
    }

    pub fn why_not_traced(&self) -> Option<&'static str> {
        matches!(self.show, Show::Maps | Show::Partitions | Show::Rays)
            .then_some("Ray tracing uses no maps, so it has none to show.")
    }

    pub fn why_not_frozen(&self) -> Option<&'static str> {
        let multipass = self.shown().iter().any(|technique| technique.lighting == Lighting::Multipass);
        multipass.then_some("With multipass lighting no light keeps its maps, so there are none to freeze.")
    }

    /// Gives up the choices that others have ruled out.
    pub fn reconcile(&mut self, open: Option<&mut Open>) {
        if self.against == Against::RayTracing && self.why_not_traced().is_some() {
            self.against = Against::Nothing;
        }
        self.edited = self.edited.min(self.shown().len() - 1);
        if let Some(open) = open.filter(|_| self.why_not_frozen().is_some()) {
            open.frozen = None;
        }
    }
}

impl Open {
    pub fn new(document: Arc<Document>, setup: Setup) -> Self {
        Self { own_lights: document.scene.lights.clone(), document, setup, frozen: None, playing: None }
    }

    pub fn camera(&self) -> Camera {
        self.document.camera(&self.setup)
    }

    pub fn orbit(&self) -> Orbit {
        Orbit::of(&self.document, &self.setup)
    }

    pub fn lights(&self) -> Vec<Light> {
        self.document.lights(&self.own_lights, &self.setup)
    }

    /// Moves a playing animation on to the window's clock.
    pub fn advance(&mut self, now: f64) {
        let clip = self.document.scene.clips().get(self.setup.clip).filter(|clip| clip.duration > 0.0);
        if let Some((then, clip)) = self.playing.as_mut().zip(clip) {
            let elapsed = now - std::mem::replace(then, now);
            self.setup.time = (self.setup.time + elapsed as f32).rem_euclid(clip.duration);
        }
    }
}

/// A technique in a few words.
pub fn title(technique: &Technique) -> String {
    let words: Vec<_> =
        technique.flags().0.iter().map(|word| word.trim_start_matches("--").to_owned()).collect();
    let words: Vec<_> = words
        .into_iter()
        .filter(|word| !["projection", "filter", "storage", "lighting"].contains(&word.as_str()))
        .collect();
    match words.len() {
        0 => "auto".into(),
        1..=4 => words.join(" "),
        _ => words[..4].join(" ") + " …",
    }
}
