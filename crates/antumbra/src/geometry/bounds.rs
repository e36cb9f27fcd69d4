//! Axis-aligned boxes.

use glam::{BVec3, DVec3, DVec4, Mat4, Vec3, Vec4};

use crate::error::{Error, require};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Bounds {
    pub min: Vec3,
    pub max: Vec3,
}

impl Bounds {
    pub const EMPTY: Self = Self { min: Vec3::INFINITY, max: Vec3::NEG_INFINITY };

    pub fn new(center: Vec3, half_size: Vec3) -> Self {
        Self { min: center - half_size, max: center + half_size }
    }

    pub fn around(points: impl IntoIterator<Item = Vec3>) -> Self {
        points.into_iter().fold(Self::EMPTY, |bounds, point| bounds.union(Self { min: point, max: point }))
    }

    /// `what` names the box in the error.
    pub fn validate(self, what: &str) -> Result<(), Error> {
        let Self { min, max } = self;
        let sound = (max - min).is_finite() && !self.is_empty();
        require(sound, format_args!("{what} must be a finite box from least to greatest, not {min} to {max}"))
    }

    pub fn is_empty(self) -> bool {
        self.min.cmpgt(self.max).any()
    }

    pub fn center(self) -> Vec3 {
        self.min / 2.0 + self.max / 2.0
    }

    pub fn half_size(self) -> Vec3 {
        self.max / 2.0 - self.min / 2.0
    }

    pub fn union(self, other: Self) -> Self {
        Self { min: self.min.min(other.min), max: self.max.max(other.max) }
    }

    /// The box around this one after an affine transform.
    pub fn transformed(self, transform: Mat4) -> Self {
        let center = transform.transform_point3(self.center());
        let half_size = transform.abs().transform_vector3(self.half_size());
        Self::new(center, half_size)
    }

    /// The plane through the centre, across the thinnest side.
    pub fn flattest_plane(self) -> Vec4 {
        let normal = Vec3::AXES[self.half_size().min_position()];
        normal.extend(-normal.dot(self.center()))
    }

    pub fn corners(self) -> [DVec3; 8] {
        let pick = |bits: usize| BVec3::new(bits & 1 != 0, bits & 2 != 0, bits & 4 != 0);
        std::array::from_fn(|bits| Vec3::select(pick(bits), self.max, self.min).as_dvec3())
    }

    /// The least and the greatest value that `plane` takes in the box.
    pub fn extent(self, plane: DVec4) -> (f64, f64) {
        let middle = plane.dot(self.center().as_dvec3().extend(1.0));
        let radius = plane.truncate().abs().dot(self.half_size().as_dvec3());
        (middle - radius, middle + radius)
    }

    /// False only if the box lies wholly outside one of the planes.
    pub fn may_touch(self, planes: &[DVec4]) -> bool {
        planes.iter().all(|&plane| self.extent(plane).1 >= 0.0)
    }

    pub fn distance(self, point: Vec3) -> f32 {
        point.distance(point.max(self.min).min(self.max))
    }

    pub fn farthest(self, point: Vec3) -> f32 {
        ((point - self.center()).abs() + self.half_size()).length()
    }
}
