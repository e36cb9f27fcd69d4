//! Runs each technique, and keeps what it drew and what it cost.

use antumbra_render::{Renderer, Shading, Shot};
use antumbra_scene::Scene;
use antumbra_trace::{Measures, Reference};
use anyhow::{Context, Result, ensure};

use super::catalogue::Entry;
use crate::{
    commands::{self, render},
    motion::Motion,
    progress,
    timing::{Stopwatch, Times},
};

/// Everything that a report is made from.
pub struct Trials {
    pub adapter: String,
    pub reference: Reference,
    /// The reference as a picture in colour, if the scene has glass.
    pub true_colors: Option<Vec<[u8; 4]>>,
    /// The scene with its materials and the default shadows.
    pub lit: Vec<[u8; 4]>,
    pub each: Vec<Trial>,
}

pub struct Trial {
    pub entry: Entry,
    pub visibility: Vec<f32>,
    pub measures: Measures,
    /// Only if the scene has glass.
    pub colors: Option<Colors>,
    pub times: Times,
    pub shadow_bytes: u64,
}

/// A technique's visibility in red, green and blue.
pub struct Colors {
    pub pixels: Vec<[u8; 4]>,
    /// That of the worst of the three.
    pub error: f64,
}

pub fn run(scene: &Scene, shot: &Shot, entries: &[Entry], frames: u32) -> Result<Trials> {
    // Whatever fails quickly comes before the ray tracing.
    let shadings: Vec<_> =
        entries.iter().map(|entry| entry.technique.shading(scene)).collect::<Result<_, _>>()?;
    let gpu = commands::gpu()?;
    let mut renderer = Renderer::new(&gpu, scene, Shading::colored_for(scene, Default::default()))?;
    renderer.render(scene, shot)?;
    let lit = renderer.read()?;
    let mut stopwatch = Stopwatch::new(&gpu, scene, shot, &renderer)?;

    let references = render::references(scene, shot)?;
    let reference = Reference::mean(&references);
    ensure!(
        reference.scored.contains(&true),
        "there is nothing to measure: light {} faces no surface in view; choose another --light or camera",
        shot.light
    );

    let bar = progress::bar("comparing", entries.len() as u64 * u64::from(frames));
    let mut trial = |entry: &Entry, shading| -> Result<Trial> {
        bar.set_message(format!("{:15.15}", entry.name));
        // With shadows of its own, so that it is not charged the memory that another technique needed.
        renderer = renderer.sibling(shading)?;
        let visibility = renderer.visibility(scene, shot)?;
        let mut colors = None;
        if scene.has_glass() {
            let error = Measures::of_worst_channel(&references, &renderer.visibility_rgb(scene, shot)?).error;
            colors = Some(Colors { pixels: renderer.read()?, error });
        }
        let times = stopwatch.time(&mut renderer, Motion::All, frames, |_| {
            bar.inc(1);
            Ok(())
        })?;
        let (measures, shadow_bytes) = (reference.measure(&visibility), renderer.shadow_bytes());
        Ok(Trial { entry: entry.clone(), visibility, measures, colors, times, shadow_bytes })
    };
    let each = entries
        .iter()
        .zip(shadings)
        .map(|(entry, shading)| trial(entry, shading).with_context(|| format!("technique {:?}", entry.name)))
        .collect::<Result<_>>()?;
    let true_colors = scene.has_glass().then(|| render::true_colors(&references));
    Ok(Trials { adapter: gpu.describe(), reference, true_colors, lit, each })
}
