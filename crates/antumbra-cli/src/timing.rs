//! Times whole frames with and without shadows.

use std::time::Instant;

use antumbra_render::{Gpu, Renderer, Shading, Shot, Show};
use antumbra_scene::{Look, Scene};
use anyhow::Result;

use crate::motion::{Motion, Script};

/// Frames that compile shaders and fill caches, and are not timed.
const WARM_UP: u32 = 3;

/// In milliseconds, each the [`typical`] one over the frames but the worst.
#[derive(Clone, Copy, Debug, serde::Serialize)]
pub struct Times {
    pub frame_ms: f64,
    pub unshadowed_ms: f64,
    pub shadow_ms: f64,
    /// What shadows add from a frame's first change to the end of its submit.
    pub cpu_ms: f64,
    pub worst_frame_ms: f64,
}

/// One renderer's times, frame by frame.
#[derive(Default)]
struct Laps {
    submitted: Vec<f64>,
    finished: Vec<f64>,
}

/// Times renderers of one scene against the same scene with no shadows.
pub struct Stopwatch<'a> {
    gpu: &'a Gpu,
    scene: &'a Scene,
    shot: Shot,
    unshadowed: Renderer,
}

impl<'a> Stopwatch<'a> {
    /// `uploaded` is any renderer of the scene.
    pub fn new(gpu: &'a Gpu, scene: &'a Scene, shot: &Shot, uploaded: &Renderer) -> Result<Self> {
        let unshadowed = uploaded.sibling(Shading { settings: None, ..Shading::default() })?;
        let shot = Shot {
            show: Show::Lambert,
            look: Some(Look::of(scene, &shot.camera)),
            settle: 1,
            ..shot.clone()
        };
        Ok(Self { gpu, scene, shot, unshadowed })
    }

    /// Times `frames` Lambert frames of `shadowed`, in turns with the unshadowed ones so that both meet the same
    /// noise. `after_frame` is called after each timed pair.
    pub fn time(
        &mut self,
        shadowed: &mut Renderer,
        motion: Motion,
        frames: u32,
        mut after_frame: impl FnMut(&Renderer) -> Result<()>,
    ) -> Result<Times> {
        let (script, mut shot) = (Script::new(motion, self.scene, &self.shot), self.shot.clone());
        let mut moved = script.moves_instances().then(|| self.scene.clone());
        let (mut with, mut without) = (Laps::default(), Laps::default());
        for frame in 0..WARM_UP + frames {
            script.advance(frame, moved.as_mut(), &mut shot);
            for (renderer, laps) in [(&mut *shadowed, &mut with), (&mut self.unshadowed, &mut without)] {
                let started = Instant::now();
                let lap = || (frame >= WARM_UP).then(|| started.elapsed().as_secs_f64() * 1e3);
                if motion == Motion::All {
                    renderer.invalidate();
                }
                moved.iter().try_for_each(|scene| renderer.pose(scene))?;
                renderer.render(moved.as_ref().unwrap_or(self.scene), &shot)?;
                laps.submitted.extend(lap());
                self.gpu.wait()?;
                laps.finished.extend(lap());
            }
            if frame >= WARM_UP {
                after_frame(shadowed)?;
            }
        }
        let worst_frame_ms = with.finished.iter().copied().fold(0.0, f64::max);
        let (frame_ms, unshadowed_ms) = (typical(motion, with.finished), typical(motion, without.finished));
        let cpu_ms = typical(motion, with.submitted) - typical(motion, without.submitted);
        Ok(Times { frame_ms, unshadowed_ms, shadow_ms: frame_ms - unshadowed_ms, cpu_ms, worst_frame_ms })
    }
}

/// The median, or 0 if there are no values. In play it is the mean, so that the frames that redraw a map count.
pub fn typical(motion: Motion, mut values: Vec<f64>) -> f64 {
    if motion == Motion::Play {
        return values.iter().sum::<f64>() / values.len().max(1) as f64;
    }
    values.sort_by(f64::total_cmp);
    values.get(values.len() / 2).copied().unwrap_or(0.0)
}
