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
    /// The scene with its materials and the default shadows.
    pub lit: Vec<[u8; 4]>,
    pub each: Vec<Trial>,
}

pub struct Trial {
    pub entry: Entry,
    pub visibility: Vec<f32>,
    pub measures: Measures,
    pub times: Times,
    pub shadow_bytes: u64,
}

pub fn run(scene: &Scene, shot: &Shot, entries: &[Entry], frames: u32) -> Result<Trials> {
    // Whatever fails quickly comes before the ray tracing.
    let shadings: Vec<_> =
        entries.iter().map(|entry| entry.technique.shading(scene)).collect::<Result<_, _>>()?;
    let gpu = commands::gpu()?;
    let mut renderer = Renderer::new(&gpu, scene, Shading::default())?;
    renderer.render(scene, shot)?;
    let lit = renderer.read()?;
    let mut stopwatch = Stopwatch::new(&gpu, scene, shot, &renderer)?;

    let reference = render::reference(scene, shot)?;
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
        let times = stopwatch.time(&mut renderer, Motion::All, frames, |_| {
            bar.inc(1);
            Ok(())
        })?;
        let (measures, shadow_bytes) = (reference.measure(&visibility), renderer.shadow_bytes());
        Ok(Trial { entry: entry.clone(), visibility, measures, times, shadow_bytes })
    };
    let each = entries
        .iter()
        .zip(shadings)
        .map(|(entry, shading)| trial(entry, shading).with_context(|| format!("technique {:?}", entry.name)))
        .collect::<Result<_>>()?;
    Ok(Trials { adapter: gpu.describe(), reference, lit, each })
}
