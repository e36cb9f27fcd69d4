//! What changes between the frames of a benchmark.

use antumbra_render::Shot;
use antumbra_scene::Scene;
use antumbra_trace::Tracer;
use glam::{Mat4, Vec3};

/// The most instances that move in play.
const MOST_MOVERS: usize = 200;

/// What changes from one frame to the next.
#[derive(Clone, Copy, Debug, Default, PartialEq, clap::ValueEnum)]
pub enum Motion {
    /// The same pose, with every cache emptied in each frame.
    #[default]
    All,
    /// As in a game: the camera walks and turns, and a tenth of the instances move.
    Play,
    /// One caster moves.
    Caster,
    /// The camera turns.
    Camera,
    /// Nothing changes.
    None,
}

/// A motion, worked out for one scene.
pub struct Script {
    motion: Motion,
    /// Each moving instance, and its size.
    movers: Vec<(usize, f32)>,
    /// How far the camera advances in a frame.
    stride: f32,
}

impl Script {
    pub fn new(motion: Motion, scene: &Scene, shot: &Shot) -> Self {
        let mut script = Self { motion, movers: Vec::new(), stride: 0.0 };
        let mut instances = by_size(scene, shot);
        if motion == Motion::Play {
            script.stride =
                Tracer::new(scene).median_distance(&shot.camera, shot.size).unwrap_or(0.0) / 1000.0;
            instances.truncate(instances.len().div_ceil(2));
            instances.sort_by_key(|instance| !instance.is_in_view);
            instances.truncate(MOST_MOVERS.min(scene.instances.len() / 10));
            script.movers.extend(instances.iter().map(|instance| (instance.index, instance.size)));
        } else if motion == Motion::Caster {
            instances.sort_by_key(|instance| !instance.is_in_view);
            let seen = instances.iter().filter(|instance| instance.is_in_view).count();
            script
                .movers
                .extend(instances.get(seen.saturating_sub(1) / 2).map(|median| (median.index, median.size)));
        }
        script
    }

    pub fn moves_instances(&self) -> bool {
        !self.movers.is_empty()
    }

    /// `scene` is needed if it [`moves_instances`](Self::moves_instances).
    pub fn advance(&self, frame: u32, scene: Option<&mut Scene>, shot: &mut Shot) {
        // Back and forth, so that things stay where they belong for any number of frames.
        let way = if frame % 32 < 16 { 1.0 } else { -1.0 };
        let turn = |way: f32| Mat4::from_rotation_y(way * 0.1f32.to_radians());
        match self.motion {
            Motion::Camera => shot.camera.world_from_view *= turn(way),
            Motion::Play => {
                shot.camera.world_from_view *= Mat4::from_translation(Vec3::NEG_Z * self.stride) * turn(1.0)
            }
            Motion::All | Motion::Caster | Motion::None => {}
        }
        if let Some(scene) = scene {
            for &(index, size) in &self.movers {
                scene.instances[index].world_from_object.w_axis.x += 0.01 * size * way;
            }
        }
    }
}

struct Candidate {
    index: usize,
    size: f32,
    is_in_view: bool,
}

/// The instances, smallest first.
fn by_size(scene: &Scene, shot: &Shot) -> Vec<Candidate> {
    let aspect = shot.size[0] as f32 / shot.size[1] as f32;
    let clip_from_world = shot.camera.clip_from_view(aspect) * shot.camera.world_from_view.inverse();
    let candidate = |(index, bounds): (usize, antumbra_scene::Bounds)| {
        let clip = clip_from_world * bounds.center().extend(1.0);
        Candidate {
            index,
            size: bounds.size().length(),
            is_in_view: clip.x.abs().max(clip.y.abs()) <= clip.w,
        }
    };
    let present = scene.instance_bounds().into_iter().enumerate().filter(|(_, bounds)| !bounds.is_empty());
    let mut all: Vec<_> = present.map(candidate).collect();
    all.sort_by(|a, b| a.size.total_cmp(&b.size));
    all
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn in_play_a_tenth_of_the_instances_move_and_the_camera_walks_by_what_it_sees() {
        for (count, moving) in [(109, 11), (3000, 200)] {
            let before = antumbra_scene::builtin::scene(&format!("field:instances={count}")).unwrap();
            let (mut scene, mut shot) = (before.clone(), Shot::new(before.cameras[0].clone(), [160, 90]));
            Script::new(Motion::Play, &before, &shot).advance(0, Some(&mut scene), &mut shot);
            let pairs = scene.instances.iter().zip(&before.instances);
            assert_eq!(pairs.filter(|(a, b)| a.world_from_object != b.world_from_object).count(), moving);
            let walked =
                shot.camera.world_from_view.w_axis.distance(before.cameras[0].world_from_view.w_axis);
            let seen = Tracer::new(&before).median_distance(&before.cameras[0], shot.size).unwrap();
            assert!((walked / seen - 0.001).abs() < 1e-5, "{walked} of {seen}");
        }
    }
}
