//! A camera's pixels: their rays, and the loop over them.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use antumbra_scene::{Camera, Lens};
use glam::{DAffine3, DVec2, DVec3, UVec2};
use rayon::prelude::*;

use crate::ray::Ray;

/// A camera and a picture's size.
pub struct Film<'a> {
    camera: &'a Camera,
    world_from_view: DAffine3,
    size: [u32; 2],
    /// A pixel's width: at a depth of 1 in perspective, and everywhere otherwise.
    pitch: f64,
}

impl<'a> Film<'a> {
    pub fn new(camera: &'a Camera, size: [u32; 2]) -> Self {
        let half_height = match camera.lens {
            Lens::Perspective { fov_y } => (f64::from(fov_y) / 2.0).tan(),
            Lens::Orthographic { half_height } => f64::from(half_height),
        };
        let world_from_view = DAffine3::from_mat4(camera.world_from_view.as_dmat4());
        Self { camera, world_from_view, size, pitch: 2.0 * half_height / f64::from(size[1]) }
    }

    /// The ray through a point of a pixel, from the near plane to the far one. Its `t` measures depth.
    pub fn ray(&self, pixel: [u32; 2], within: DVec2) -> Ray {
        let from_middle = UVec2::from(pixel).as_dvec2() + within - UVec2::from(self.size).as_dvec2() / 2.0;
        let across = DVec3::new(from_middle.x, -from_middle.y, 0.0) * self.pitch;
        let (eye, direction) = match self.camera.lens {
            Lens::Perspective { .. } => (DVec3::ZERO, across + DVec3::NEG_Z),
            Lens::Orthographic { .. } => (across, DVec3::NEG_Z),
        };
        let near = f64::from(self.camera.near);
        let end = self.camera.far.map_or(f64::INFINITY, f64::from) - near;
        Ray { origin: eye + direction * near, direction, end }.transformed(&self.world_from_view)
    }

    /// A pixel's width in world units, at `t` along one of its rays.
    pub fn pixel_width(&self, t: f64) -> f64 {
        match self.camera.lens {
            Lens::Perspective { .. } => self.pitch * (t + f64::from(self.camera.near)),
            Lens::Orthographic { .. } => self.pitch,
        }
    }

    /// Every pixel's value, row by row from the top, computed on all cores; or none, if `progress` cancels.
    pub fn develop<T: Clone + Default + Send>(
        &self,
        progress: &(dyn Fn(u32) -> bool + Sync),
        pixel: impl Fn([u32; 2]) -> T + Sync,
    ) -> Option<Vec<T>> {
        let [width, height] = self.size.map(|side| side as usize);
        let mut values = vec![T::default(); width * height];
        let cancelled = AtomicBool::new(false);
        values.par_chunks_mut(width.max(1)).with_max_len(1).enumerate().for_each(|(y, row)| {
            if cancelled.load(Relaxed) {
                return;
            }
            for (x, value) in row.iter_mut().enumerate() {
                *value = pixel([x as u32, y as u32]);
            }
            cancelled.fetch_or(!progress(1), Relaxed);
        });
        (!cancelled.into_inner()).then_some(values)
    }
}
