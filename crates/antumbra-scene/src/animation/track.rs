//! Keyframes for one property of one node, interpolated as in appendix C of the glTF 2.0 specification.

use std::array::from_fn;

use glam::{Quat, Vec3, Vec4};

use super::{Node, Transform};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Property {
    Translation,
    Rotation,
    Scale,
    Weights,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Interpolation {
    Step,
    Linear,
    Cubic,
}

impl Interpolation {
    /// A cubic key is an incoming tangent, a value and an outgoing tangent.
    pub fn values_per_key(self) -> usize {
        if self == Self::Cubic { 3 } else { 1 }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Track {
    pub node: usize,
    pub property: Property,
    pub interpolation: Interpolation,
    /// In seconds, sorted, and at least one.
    pub times: Vec<f32>,
    /// The components of each value of each key.
    pub values: Vec<f32>,
}

/// A moment between two keys, which are the same key outside the track's times.
#[derive(Clone, Copy)]
struct Between {
    before: usize,
    after: usize,
    /// From 0 at the key before to 1 at the key after.
    share: f32,
}

impl Track {
    /// Sets the node's property to its value at `seconds`.
    pub fn apply(&self, seconds: f32, node: &mut Node) {
        let moment = self.between(seconds);
        let vector = || Vec3::from(from_fn::<_, 3, _>(|lane| self.sample(moment, lane)));
        let (mut scale, mut rotation, mut translation) = node.transform.parts();
        match self.property {
            Property::Translation => translation = vector().as_dvec3(),
            Property::Scale => scale = vector(),
            Property::Rotation => rotation = self.rotation(moment),
            Property::Weights => {
                for (lane, weight) in node.weights.iter_mut().enumerate() {
                    *weight = self.sample(moment, lane);
                }
                return;
            }
        }
        node.transform = Transform::Parts { translation, rotation, scale };
    }

    fn between(&self, seconds: f32) -> Between {
        let passed = self.times.partition_point(|&time| time <= seconds);
        let (before, after) = (passed.saturating_sub(1), passed.min(self.times.len() - 1));
        let span = self.times[after] - self.times[before];
        Between { before, after, share: if span > 0.0 { (seconds - self.times[before]) / span } else { 0.0 } }
    }

    /// One component of the track's `index`th value.
    fn stored(&self, index: usize, lane: usize) -> f32 {
        let width = self.values.len() / (self.times.len() * self.interpolation.values_per_key());
        self.values[index * width + lane]
    }

    fn sample(&self, Between { before, after, share: t }: Between, lane: usize) -> f32 {
        let at = |index| self.stored(index, lane);
        match self.interpolation {
            Interpolation::Step => at(before),
            Interpolation::Linear => at(before) + (at(after) - at(before)) * t,
            Interpolation::Cubic => {
                // A Hermite spline. Tangents are per second, so the span scales them.
                let span = self.times[after] - self.times[before];
                let (start, leaving) = (at(3 * before + 1), at(3 * before + 2) * span);
                let (arriving, end) = (at(3 * after) * span, at(3 * after + 1));
                let s = 1.0 - t;
                s * s * ((1.0 + 2.0 * t) * start + t * leaving)
                    + t * t * ((1.0 + 2.0 * s) * end - s * arriving)
            }
        }
    }

    fn rotation(&self, moment: Between) -> Quat {
        let unit = |xyzw: [f32; 4]| Quat::from_vec4(Vec4::from(xyzw).normalize_or(Vec4::W));
        if self.interpolation != Interpolation::Linear {
            return unit(from_fn(|lane| self.sample(moment, lane)));
        }
        let key = |index| unit(from_fn(|lane| self.stored(index, lane)));
        key(moment.before).slerp(key(moment.after), moment.share).normalize()
    }
}
