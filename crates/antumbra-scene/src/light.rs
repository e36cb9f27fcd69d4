//! Lights, as `KHR_lights_punctual` defines them, with a size added.

use glam::Vec3;

/// A sun, spot light or point light.
#[derive(Clone, Debug, PartialEq)]
pub struct Light {
    /// The name in the file, which may be empty.
    pub name: String,
    /// Its shape.
    pub kind: LightKind,
    /// Where a lamp stands. A sun ignores it.
    pub position: Vec3,
    /// The unit direction in which a sun's or a spot's light travels.
    pub direction: Vec3,
    /// Linear colour.
    pub color: Vec3,
    /// Lux for a sun, candela for a lamp.
    pub intensity: f32,
    /// The distance past which a lamp gives no light.
    pub range: Option<f32>,
    /// A sun's angular diameter in radians, or a lamp's radius in world units. 0 gives hard shadows.
    pub size: f32,
}

/// The shape of a light.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum LightKind {
    /// Parallel rays.
    Sun,
    /// A lamp that shines every way.
    Point,
    /// A lamp that shines into a cone.
    Spot {
        /// The half-angle at which the light starts to fade, in radians.
        inner_angle: f32,
        /// The half-angle at which it ends, in radians; at most π/2.
        outer_angle: f32,
    },
}

impl LightKind {
    /// `sun`, `point` or `spot`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Sun => "sun",
            Self::Point => "point",
            Self::Spot { .. } => "spot",
        }
    }
}
