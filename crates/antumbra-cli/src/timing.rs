//! Times whole frames with and without shadows.

use std::time::Instant;

use antumbra_render::{Gpu, Renderer, Shading, Shot, Show};
use antumbra_scene::{Look, Scene};
use anyhow::Result;
use glam::Mat4;

/// Frames that compile shaders and fill caches, and are not timed.
const WARM_UP: u32 = 3;

/// What changes from one frame to the next.
#[derive(Clone, Copy, Debug, Default, PartialEq, clap::ValueEnum)]
pub enum Motion {
    /// The same pose, with every cache emptied in each frame.
    #[default]
    All,
    /// One caster moves.
    Caster,
    /// The camera turns.
    Camera,
    /// Nothing changes.
    None,
}

/// Medians, in milliseconds.
#[derive(Clone, Copy, Debug, serde::Serialize)]
pub struct Times {
    pub frame_ms: f64,
    pub unshadowed_ms: f64,
    pub shadow_ms: f64,
}

/// Times `frames` Lambert frames of `shadowed`, in turns with an unshadowed renderer so that both meet the same
/// noise. `after_frame` is called after each timed pair.
pub fn time(
    gpu: &Gpu,
    (scene, shot): (&Scene, &Shot),
    shadowed: &mut Renderer,
    (motion, frames): (Motion, u32),
    mut after_frame: impl FnMut(&Renderer) -> Result<()>,
) -> Result<Times> {
    let mut unshadowed = Renderer::new(gpu, scene, Shading { settings: None, ..Shading::default() })?;
    let mut shot = Shot { show: Show::Lambert, look: Some(Look::of(scene, &shot.camera)), ..shot.clone() };
    let mut moved = (motion == Motion::Caster).then(|| scene.clone());
    let mover = moved.as_ref().and_then(|scene| mover(scene, &shot));
    let mut times = [Vec::new(), Vec::new()];
    for frame in 0..WARM_UP + frames {
        // Back and forth, so that any number of frames shows the same things.
        let step = if frame % 32 < 16 { 1.0 } else { -1.0 };
        if motion == Motion::Camera {
            shot.camera.world_from_view *= Mat4::from_rotation_y(0.002 * step);
        }
        if let Some((scene, (index, size))) = moved.as_mut().zip(mover) {
            scene.instances[index].world_from_object.w_axis.x += 0.01 * size * step;
        }
        let scene = moved.as_ref().unwrap_or(scene);
        for (renderer, times) in [&mut *shadowed, &mut unshadowed].into_iter().zip(&mut times) {
            let started = Instant::now();
            match motion {
                Motion::All => renderer.invalidate(),
                Motion::Caster => renderer.pose(scene)?,
                Motion::Camera | Motion::None => {}
            }
            renderer.render(scene, &shot)?;
            gpu.wait()?;
            times.extend((frame >= WARM_UP).then(|| started.elapsed().as_secs_f64() * 1e3));
        }
        if frame >= WARM_UP {
            after_frame(shadowed)?;
        }
    }
    let [frame_ms, unshadowed_ms] = times.map(median);
    Ok(Times { frame_ms, unshadowed_ms, shadow_ms: frame_ms - unshadowed_ms })
}

/// The instance of median size among those before the camera, and that size.
fn mover(scene: &Scene, shot: &Shot) -> Option<(usize, f32)> {
    let clip_from_world = shot.camera.clip_from_view(1.0) * shot.camera.world_from_view.inverse();
    let mut candidates: Vec<_> = scene
        .instance_bounds()
        .into_iter()
        .enumerate()
        .map(|(index, bounds)| {
            let clip = clip_from_world * bounds.center().extend(1.0);
            (clip.x.abs().max(clip.y.abs()) > clip.w, bounds.size().length(), index)
        })
        .collect();
    candidates.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
    let seen = candidates.iter().filter(|(outside, ..)| !outside).count();
    candidates.get(seen.saturating_sub(1) / 2).map(|&(_, size, index)| (index, size))
}

/// 0 if there are no values.
pub fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values.get(values.len() / 2).copied().unwrap_or(0.0)
}
