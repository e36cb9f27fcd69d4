//! Runs each technique, and keeps what it drew and what it cost.

use antumbra_render::{Gpu, Renderer, Shading, Shot};
use antumbra_scene::Scene;
use antumbra_trace::{Measures, Reference};
use anyhow::{Context, Result, ensure};

use super::catalogue::Entry;
use crate::{
    commands::{self, render},
    progress,
    timing::{self, Motion, Times},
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
    let lit = lit(&gpu, scene, shot)?;

    let reference = render::reference(scene, shot)?;
    ensure!(
        reference.scored.contains(&true),
        "there is nothing to measure: light {} faces no surface in view; choose another --light or camera",
        shot.light
    );

    let bar = progress::bar("comparing", entries.len() as u64 * u64::from(frames));
    let trial = |entry: &Entry, shading| -> Result<Trial> {
        bar.set_message(format!("{:15.15}", entry.name));
        let mut renderer = Renderer::new(&gpu, scene, shading)?;
        let visibility = renderer.visibility(scene, shot)?;
        let times = timing::time(&gpu, (scene, shot), &mut renderer, (Motion::All, frames), |_| {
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

fn lit(gpu: &Gpu, scene: &Scene, shot: &Shot) -> Result<Vec<[u8; 4]>> {
    let mut renderer = Renderer::new(gpu, scene, Shading::default())?;
    renderer.render(scene, shot)?;
    Ok(renderer.read()?)
}
