//! How a file's own coordinates relate to the scene's.

use glam::{DMat3, DMat4, DVec3, Vec3};

/// A model that is this many times its own size from zero has lost 8 of an `f32`'s 24 bits, and is moved.
const FAR: f64 = 256.0;
/// The most points that are looked at to find where a model is.
const SAMPLES: usize = 1024;

/// The axis of a file that points up.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Up {
    /// As in glTF and in the scene.
    #[default]
    Y,
    /// As in most CAD, robotics and survey files. The file's −Y becomes the scene's +Z, its front.
    Z,
}

/// Where a file's coordinates lie. By default they are the scene's.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct FileSpace {
    /// The point of the file that is the scene's zero. It is zero unless the model is far from there, or the
    /// file names an origin of its own.
    pub origin: DVec3,
    /// The file's axis that is the scene's +Y.
    pub up: Up,
}

impl FileSpace {
    /// The place in the scene of one of the file's points.
    pub fn to_scene(self, point: DVec3) -> Vec3 {
        self.turn(point - self.origin).as_vec3()
    }

    /// The place in the file of one of the scene's points. It prints with no more digits than the scene holds.
    pub fn to_file(self, point: Vec3) -> DVec3 {
        let widen = |number: f32| number.to_string().parse().unwrap_or(f64::NAN);
        self.origin + self.scene_from_file_axes().transpose() * DVec3::from(point.to_array().map(widen))
    }

    /// One of the file's directions, in the scene's axes.
    pub(crate) fn turn(self, direction: DVec3) -> DVec3 {
        self.scene_from_file_axes() * direction
    }

    pub(crate) fn scene_from_file(self) -> DMat4 {
        DMat4::from_mat3(self.scene_from_file_axes()) * DMat4::from_translation(-self.origin)
    }

    fn scene_from_file_axes(self) -> DMat3 {
        match self.up {
            Up::Y => DMat3::IDENTITY,
            Up::Z => DMat3::from_cols(DVec3::X, DVec3::NEG_Z, DVec3::Y),
        }
    }

    /// The space for a model of `count` points. Medians decide, so that a stray part at zero changes nothing.
    pub(crate) fn around(count: usize, points: impl Iterator<Item = DVec3>, up: Up) -> Self {
        let points: Vec<DVec3> = points.step_by(count / SAMPLES + 1).collect();
        let quantile = |tenths: usize, of: &dyn Fn(&DVec3) -> f64| {
            let mut values: Vec<f64> = points.iter().map(of).collect();
            values.sort_by(f64::total_cmp);
            values.get(values.len() * tenths / 10).copied().unwrap_or(0.0)
        };
        let middle = DVec3::from([0, 1, 2].map(|axis| quantile(5, &|point| point[axis])));
        let reach = quantile(8, &|&point| (point - middle).abs().max_element());
        if !middle.is_finite() || middle.abs().max_element() <= FAR * reach {
            return Self { origin: DVec3::ZERO, up };
        }
        // A multiple of a power of two is subtracted from single-precision numbers with no rounding.
        let step = reach.log2().ceil().exp2();
        Self { origin: if step.is_normal() { (middle / step).trunc() * step } else { middle }, up }
    }
}
