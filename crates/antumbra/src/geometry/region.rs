//! A convex part of the world.

use glam::{DVec4, Vec3};

use super::Bounds;

/// What lies inside a sphere and up to six planes.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Region {
    center: Vec3,
    radius: f32,
    planes: [DVec4; 6],
    plane_count: usize,
}

impl Region {
    pub const EVERYWHERE: Self = Self::sphere(Vec3::ZERO, f32::INFINITY);

    pub const fn sphere(center: Vec3, radius: f32) -> Self {
        Self { center, radius, planes: [DVec4::W; 6], plane_count: 0 }
    }

    pub fn cut(mut self, planes: impl IntoIterator<Item = DVec4>) -> Self {
        for plane in planes {
            self.planes[self.plane_count] = plane;
            self.plane_count += 1;
        }
        self
    }

    /// False only if the box lies wholly outside.
    pub fn may_touch(&self, bounds: Bounds) -> bool {
        bounds.distance(self.center) <= self.radius && bounds.may_touch(&self.planes[..self.plane_count])
    }

    pub fn holds(&self, bounds: Bounds) -> bool {
        bounds.farthest(self.center) <= self.radius
            && self.planes[..self.plane_count].iter().all(|&plane| bounds.extent(plane).0 >= 0.0)
    }
}
