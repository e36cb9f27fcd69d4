//! Lights, as `KHR_lights_punctual` defines them, with a size added; and rectangles and a sky.

use glam::{Vec2, Vec3};

/// A sun, a lamp or a sky.
#[derive(Clone, Debug, PartialEq)]
pub struct Light {
    /// The name in the file, which may be empty.
    pub name: String,
    /// Its shape.
    pub kind: LightKind,
    /// Where a lamp stands. A sun or a sky ignores it.
    pub position: Vec3,
    /// The unit direction in which a sun's, a spot's or a rectangle's light travels; for a sky, straight down.
    pub direction: Vec3,
    /// Linear colour.
    pub color: Vec3,
    /// Lux for a sun, and for a sky on level ground; candela for a lamp, and for a rectangle straight ahead.
    pub intensity: f32,
    /// The distance past which a lamp gives no light.
    pub range: Option<f32>,
    /// A sun's angular diameter in radians, or a lamp's radius in world units. 0 gives hard shadows. A rectangle or a sky
    /// ignores it.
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
    /// A rectangle that shines from one face.
    Rect {
        /// The unit direction of its width, which lies in that face.
        right: Vec3,
        /// Its width and height.
        sides: Vec2,
    },
    /// Evenly bright above the horizon, and dark below.
    Sky,
}

impl LightKind {
    /// A rectangle that shines along the unit `direction`. Its width is level, or along X if it shines straight up or down.
    pub fn level_rect(direction: Vec3, sides: Vec2) -> Self {
        Self::Rect { right: direction.cross(Vec3::Y).try_normalize().unwrap_or(Vec3::X), sides }
    }

    /// `sun`, `point`, `spot`, `rect` or `sky`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Sun => "sun",
            Self::Point => "point",
            Self::Spot { .. } => "spot",
            Self::Rect { .. } => "rect",
            Self::Sky => "sky",
        }
    }

    /// Whether it stands somewhere, as all but a sun and a sky do.
    pub fn is_lamp(self) -> bool {
        !matches!(self, Self::Sun | Self::Sky)
    }
}

impl Light {
    /// A sky that suits the `others`: blue and weaker beside a sun, faint among lamps, and white alone.
    pub fn sky_among(others: &[Self]) -> Self {
        const BLUE: Vec3 = Vec3::new(0.68, 0.82, 1.0);
        let sun = others.iter().find(|light| light.kind == LightKind::Sun);
        // Lamps are taken to light what lies a third of their range away, or else two units.
        let lux = |lamp: &Self| lamp.intensity / lamp.range.map_or(2.0, |range| range / 3.0).powi(2);
        let (color, intensity) = match (sun, others.iter().map(lux).reduce(f32::max)) {
            (Some(sun), _) => (BLUE, 0.6 * sun.intensity),
            (None, Some(lux)) => (BLUE, 0.1 * lux),
            (None, None) => (Vec3::ONE, 3.0),
        };
        let (name, kind) = ("sky".into(), LightKind::Sky);
        Self {
            name,
            kind,
            position: Vec3::ZERO,
            direction: Vec3::NEG_Y,
            color,
            intensity,
            range: None,
            size: 0.0,
        }
    }

    /// Half of a rectangle's width and of its height, as vectors. For any other light they are zero.
    pub fn half_sides(&self) -> [Vec3; 2] {
        match self.kind {
            LightKind::Rect { right, sides } => {
                [right * sides.x / 2.0, right.cross(self.direction) * sides.y / 2.0]
            }
            _ => [Vec3::ZERO; 2],
        }
    }
}
