//! A light as one point sees it, and how much of that is open.

mod round;

use std::{f64::consts::TAU, iter::Sum};

use antumbra_scene::{Light, LightKind};
use glam::{DVec2, DVec3, Vec3};
use round::Cone;

use crate::{Tracer, ray::Ray};

pub enum Emitter {
    Round(Cone),
    Rect { origin: DVec3, to_center: DVec3, half_sides: [DVec3; 2] },
    Sky { origin: DVec3, up: DVec3 },
}

/// What some rays brought of each colour, and what they would have brought with nothing in their way.
#[derive(Clone, Copy, Default)]
pub struct Gathered {
    arrived: Vec3,
    sent: f32,
}

impl Gathered {
    /// For a point that the light does not reach.
    pub const DARK: Self = Self { arrived: Vec3::ZERO, sent: 1.0 };

    pub fn visibility(self) -> Vec3 {
        if self.sent > 0.0 { self.arrived / self.sent } else { Vec3::ZERO }
    }
}

impl Sum for Gathered {
    fn sum<I: Iterator<Item = Self>>(all: I) -> Self {
        all.fold(Self::default(), |sum, more| Self {
            arrived: sum.arrived + more.arrived,
            sent: sum.sent + more.sent,
        })
    }
}

impl Emitter {
    /// The light from `origin`, unless that lies outside its range or cone, or behind it.
    pub fn new(light: &Light, origin: DVec3) -> Option<Self> {
        let (to_center, travel) = (light.position.as_dvec3() - origin, light.direction.as_dvec3());
        match light.kind {
            LightKind::Sky => Some(Self::Sky { origin, up: -travel.normalize() }),
            LightKind::Rect { .. } => {
                let in_range = light.range.is_none_or(|range| to_center.length() < f64::from(range));
                let half_sides = light.half_sides().map(Vec3::as_dvec3);
                (in_range && to_center.dot(travel) < 0.0).then_some(Self::Rect {
                    origin,
                    to_center,
                    half_sides,
                })
            }
            _ => Cone::new(light, origin).map(Self::Round),
        }
    }

    /// The cosine at which its centre meets a surface; for a sky, the share of it that the surface faces.
    pub fn facing(&self, normal: DVec3) -> f64 {
        match self {
            Self::Round(cone) => cone.axis.dot(normal),
            Self::Rect { to_center, .. } => to_center.normalize().dot(normal),
            Self::Sky { up, .. } => (1.0 + up.dot(normal)) / 2.0,
        }
    }

    /// A rectangle's and a sky's rays count by their irradiance, so what lies below the horizon of `normal` is no part of them.
    pub fn gather(
        &self,
        tracer: &Tracer,
        normal: DVec3,
        samples: impl ExactSizeIterator<Item = DVec2>,
    ) -> Gathered {
        let count = samples.len() as f64;
        let trace = |ray: Ray, weight: f64| match (weight / count) as f32 {
            sent if sent > 0.0 => Gathered { arrived: sent * tracer.transmittance(&ray), sent },
            _ => Gathered::default(),
        };
        match *self {
            Self::Round(ref cone) => {
                Gathered { arrived: cone.visibility(tracer, normal, samples), sent: 1.0 }
            }
            Self::Rect { origin, to_center, half_sides: [width, height] } => {
                let to_point = |sample: DVec2| {
                    let way = to_center + width * (2.0 * sample.x - 1.0) + height * (2.0 * sample.y - 1.0);
                    let (direction, distance) = way.normalize_and_length();
                    // The rectangle's own cosine is the same height for all its points, over the distance.
                    let weight = normal.dot(direction) * (to_center.length() / distance).powi(3);
                    trace(Ray { origin, direction, end: distance * (1.0 - f64::from(f32::EPSILON)) }, weight)
                };
                samples.map(to_point).sum()
            }
            Self::Sky { origin, up } => {
                let ray =
                    |sample| Ray { origin, direction: toward_sky(normal, up, sample), end: f64::INFINITY };
                samples.map(|sample| trace(ray(sample), self.facing(normal) - 1e-9)).sum()
            }
        }
    }
}

/// Spreads the unit square over the sky above a surface's horizon, by irradiance.
///
/// Seen along the normal, that sky is half of the unit disc and half of an ellipse, and its irradiance is even there (Nusselt's
/// analogue). So each chord of the disc is shortened to end at the ellipse.
fn toward_sky(normal: DVec3, up: DVec3, sample: DVec2) -> DVec3 {
    let rise = up.reject_from_normalized(normal);
    // On level ground that is only rounding, and may point along the normal.
    let uphill = if rise.length() > 1e-6 { rise.normalize() } else { normal.any_orthonormal_vector() };
    let in_disc = DVec2::from_angle(TAU * sample.y) * sample.x.sqrt();
    let (half_chord, kept) = ((1.0 - in_disc.y * in_disc.y).sqrt(), (1.0 + up.dot(normal)) / 2.0);
    let point = DVec2::new(half_chord + (in_disc.x - half_chord) * kept, in_disc.y);
    uphill * point.x
        + normal.cross(uphill) * point.y
        + normal * (1.0 - point.length_squared()).max(0.0).sqrt()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ground_that_is_level_but_for_rounding_sees_the_same_sky() {
        let sample = DVec2::new(0.36, 0.2);
        for height in [1.0_f64.next_down(), 1.0, 1.0_f64.next_up()] {
            let way = toward_sky(DVec3::Y * height, DVec3::Y, sample);
            assert!(way.is_normalized() && (way.y - 0.8).abs() < 1e-9, "at {height}: {way}");
        }
    }
}
