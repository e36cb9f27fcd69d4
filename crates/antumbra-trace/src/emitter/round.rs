//! A sun or a round lamp: a cone of directions, all of which count alike.

use std::f64::consts::TAU;

use antumbra_scene::{Light, LightKind};
use glam::{DVec2, DVec3, Vec3};

use crate::{Tracer, ray::Ray};

/// The cone from a point to a light.
pub struct Cone {
    origin: DVec3,
    /// The unit direction to the light's centre.
    pub axis: DVec3,
    /// One minus the cosine of the cone's half-angle, which keeps its precision in a narrow cone.
    versine: f64,
    /// A lamp's distance and radius.
    sphere: Option<(f64, f64)>,
}

impl Cone {
    /// The light from `origin`, unless that lies outside its range or cone.
    pub fn new(light: &Light, origin: DVec3) -> Option<Self> {
        let size = f64::from(light.size);
        let travel = light.direction.as_dvec3().normalize_or_zero();
        if light.kind == LightKind::Sun {
            return Some(Self {
                origin,
                axis: -travel,
                versine: 2.0 * (size / 4.0).sin().powi(2),
                sphere: None,
            });
        }
        let (axis, distance) = (light.position.as_dvec3() - origin).normalize_and_length();
        let in_range = light.range.is_none_or(|range| distance < f64::from(range));
        let in_cone = match light.kind {
            LightKind::Spot { outer_angle, .. } => -axis.dot(travel) > f64::from(outer_angle).cos(),
            _ => true,
        };
        let sine_squared = (size / distance).powi(2).min(1.0);
        let versine = sine_squared / (1.0 + (1.0 - sine_squared).sqrt());
        (in_range && in_cone).then_some(Self { origin, axis, versine, sphere: Some((distance, size)) })
    }

    /// The share of the cone's solid angle that is open to each colour, above the horizon of `normal`.
    pub fn visibility(
        &self,
        tracer: &Tracer,
        normal: DVec3,
        samples: impl ExactSizeIterator<Item = DVec2>,
    ) -> Vec3 {
        if normal.dot(self.axis) <= 0.0 {
            return Vec3::ZERO;
        }
        if self.versine == 0.0 {
            return tracer.transmittance(&self.ray(self.axis, 1.0));
        }
        let count = samples.len() as f32;
        let (tangent, bitangent) = self.axis.any_orthonormal_pair();
        let rays = samples.map(|sample| {
            let versine = sample.x * self.versine;
            let across = DVec2::from_angle(TAU * sample.y) * (versine * (2.0 - versine)).sqrt();
            self.ray(self.axis * (1.0 - versine) + tangent * across.x + bitangent * across.y, 1.0 - versine)
        });
        let above = rays.filter(|ray| normal.dot(ray.direction) > 0.0);
        above.fold(Vec3::ZERO, |sum, ray| sum + tracer.transmittance(&ray)) / count
    }

    /// The ray at `cosine` from the axis, which ends on the light's surface.
    fn ray(&self, direction: DVec3, cosine: f64) -> Ray {
        let end = self.sphere.map_or(f64::INFINITY, |(distance, radius)| {
            let half_chord =
                (radius * radius - distance * distance * (1.0 - cosine * cosine)).max(0.0).sqrt();
            // Stopping just short keeps a lamp that lies on a ceiling from being blocked by it.
            (distance * cosine - half_chord) * (1.0 - f64::from(f32::EPSILON))
        });
        Ray { origin: self.origin, direction, end }
    }
}
