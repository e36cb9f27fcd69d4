//! A camera as plain data, and how it moved since the last frame.

use crate::{
    Camera, Error,
    depth_buffer::DepthTraits,
    geometry::{Bounds, Eye},
    light::LightSet,
    records::HUGE,
};

/// What a [`Camera`] says, with nothing borrowed.
#[derive(Clone, Debug)]
pub(crate) struct Sight {
    /// Its far plane is no farther than `shadow_distance`.
    pub eye: Eye,
    pub shadow_distance: f32,
    pub jitter: [f32; 2],
    pub origin: [u32; 2],
    pub frame: u32,
    pub volumes: Vec<Bounds>,
    /// Those that cast shadows in it.
    pub lights: LightSet,
    pub depth: Option<DepthTraits>,
    pub depth_unchanged: bool,
    pub resolve: bool,
    pub mask: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Motion {
    None,
    /// Only the jitter changed.
    Jitter,
    /// The frame follows on from the last.
    Smooth,
    /// The maps are laid out as in a first frame.
    Cut,
}

impl Motion {
    pub fn is_smooth(self) -> bool {
        self != Self::Cut
    }

    pub fn keeps_eye(self) -> bool {
        matches!(self, Self::None | Self::Jitter)
    }
}

impl Sight {
    /// `camera` is valid, but perhaps for its matrices.
    pub fn new(camera: &Camera) -> Result<Self, Error> {
        let eye = Eye::new(camera)?.up_to(camera.shadow_distance);
        Ok(Self {
            shadow_distance: camera.shadow_distance.min(HUGE),
            jitter: camera.jitter,
            origin: camera.origin,
            frame: camera.frame,
            volumes: camera.volumes().collect(),
            lights: camera
                .lights
                .map_or(LightSet::ALL, |lights| lights.iter().map(|id| id.index()).collect()),
            depth: camera.depth.map(|texture| DepthTraits::of(texture, &eye)),
            depth_unchanged: camera.depth_unchanged,
            resolve: camera.resolve || camera.mask,
            mask: camera.mask,
            eye,
        })
    }

    /// `world` is the box around all that can be seen.
    pub(super) fn motion_since(&self, last: Option<&Self>, world: Bounds) -> Motion {
        match last {
            Some(last) if last.eye == self.eye && last.jitter == self.jitter => Motion::None,
            Some(last) if last.eye == self.eye => Motion::Jitter,
            Some(last) if self.eye.follows(&last.eye, self.eye.distances(world).1) => Motion::Smooth,
            _ => Motion::Cut,
        }
    }
}
