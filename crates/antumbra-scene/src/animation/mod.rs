//! Animation: [`track`]s pose a [`skeleton`], which the [`rig`] carries over to the scene.

mod deform;
mod rig;
mod skeleton;
mod track;

use std::sync::Arc;

pub(crate) use deform::{Influences, MorphTarget, Shape, transform_normal};
pub(crate) use rig::{Attachment, Deformer, Joint, Rig, place_camera, place_light};
pub(crate) use skeleton::{Node, Skeleton, Transform};
pub(crate) use track::{Interpolation, Property, Track};

use crate::Scene;

/// A file's clips and what they move. Clones share it, and the default moves nothing.
#[derive(Clone, Debug, Default)]
pub struct Animation(Option<Arc<Rig>>);

impl Animation {
    /// Keeps the rig only if a clip will need it.
    pub(crate) fn new(rig: Rig) -> Self {
        Self((!rig.clips.is_empty()).then(|| Arc::new(rig)))
    }
}

/// One of a file's animations.
#[derive(Clone, Debug)]
pub struct Clip {
    /// The name in the file, which may be empty.
    pub name: String,
    /// Seconds from zero to the last keyframe.
    pub duration: f32,
    tracks: Vec<Track>,
}

impl Clip {
    pub(crate) fn new(name: String, tracks: Vec<Track>) -> Self {
        let duration = tracks.iter().filter_map(|track| track.times.last().copied()).fold(0.0, f32::max);
        Self { name, duration, tracks }
    }
}

impl Scene {
    /// The file's animations, in its order.
    pub fn clips(&self) -> &[Clip] {
        self.animation.0.as_ref().map_or(&[], |rig| &rig.clips)
    }

    /// Puts the scene in the pose that a clip has at `seconds`, which loop over the clip's duration.
    ///
    /// It rewrites the transforms of instances, the positions and normals of meshes that deform, and the places of
    /// the file's lights and cameras. The result does not depend on earlier poses. If there is no such clip,
    /// nothing changes.
    ///
    /// These are found by their indices at loading, so append to the scene's lists rather than reorder them. What
    /// is appended is left alone, as is any light, camera or instance that no clip moves.
    pub fn pose(&mut self, clip: usize, seconds: f32) {
        let Some(rig) = self.animation.0.clone() else { return };
        let Some(clip) = rig.clips.get(clip) else { return };
        let looped = seconds.rem_euclid(clip.duration);
        let mut nodes = rig.skeleton.nodes.clone();
        for track in &clip.tracks {
            track.apply(if looped.is_nan() { 0.0 } else { looped }, &mut nodes[track.node]);
        }
        rig.apply(&nodes, self);
    }
}
