//! Lights, as far as their shadows need them.

mod rect;
mod set;
pub(crate) mod sky;
mod store;

use glam::{Vec2, Vec3};
pub(crate) use set::LightSet;
pub(crate) use store::{AreaLights, Lights, Sublight};

use crate::error::{Error, require};

/// The most lights that one [`Shadows`](crate::Shadows) holds. A [rectangle](Light::rect) counts as 4, and a
/// [sky](Light::sky) as 40.
pub const MAX_LIGHTS: usize = 256;

/// Where light comes from. Colour and intensity stay with the host.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Light {
    pub(crate) shape: Shape,
    pub(crate) position: Vec3,
    pub(crate) direction: Vec3,
    pub(crate) range: f32,
    pub(crate) size: f32,
    pub(crate) layers: u32,
    pub(crate) near: f32,
    pub(crate) shadow_distance: f32,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Shape {
    Sun,
    Point,
    Spot {
        half_angle: f32,
    },
    Rect {
        right: Vec3,
        half_sides: Vec2,
    },
    Sky,
    /// One of the suns that stand for a sky.
    SkyDirection(sky::Purpose),
}

impl Light {
    /// Parallel light that travels along `direction`, which need not have unit length.
    pub fn sun(direction: impl Into<[f32; 3]>) -> Self {
        Self { shape: Shape::Sun, direction: direction.into().into(), ..Self::point(Vec3::ZERO) }
    }

    /// A lamp at `position` that shines every way.
    pub fn point(position: impl Into<[f32; 3]>) -> Self {
        let position = position.into().into();
        Self {
            shape: Shape::Point,
            position,
            direction: Vec3::Z,
            range: f32::INFINITY,
            size: 0.0,
            layers: !0,
            near: 0.0,
            shadow_distance: f32::INFINITY,
        }
    }

    /// A lamp that shines along `direction`, out to `half_angle` radians (above 0, at most π) from it.
    pub fn spot(position: impl Into<[f32; 3]>, direction: impl Into<[f32; 3]>, half_angle: f32) -> Self {
        Self {
            shape: Shape::Spot { half_angle },
            direction: direction.into().into(),
            ..Self::point(position)
        }
    }

    /// A rectangle around `position` that shines from one face, along `direction`. Its `sides` are its width and its
    /// height in world units. The width lies along `right`, or as nearly so as the face allows.
    ///
    /// Its visibility is the share of its irradiance that arrives, so the host multiplies its own area lighting by it. The
    /// classic filters treat it as a lamp of the same area.
    pub fn rect(
        position: impl Into<[f32; 3]>,
        direction: impl Into<[f32; 3]>,
        right: impl Into<[f32; 3]>,
        sides: impl Into<[f32; 2]>,
    ) -> Self {
        let shape = Shape::Rect { right: right.into().into(), half_sides: Vec2::from(sides.into()) / 2.0 };
        Self { shape, direction: direction.into().into(), ..Self::point(position) }
    }

    /// A sky that is evenly bright on the side of `up`, and dark on the other, unless it is given a
    /// [map](crate::Shadows::set_sky_brightness). There can be one in a [`Shadows`](crate::Shadows).
    ///
    /// Its visibility is the share of its irradiance that arrives, so the host multiplies its ambient or environment light
    /// by it. It is refined while the view [rests](crate::Shadows::is_settled).
    pub fn sky(up: impl Into<[f32; 3]>) -> Self {
        Self { shape: Shape::Sky, direction: -Vec3::from(up.into()), ..Self::point(Vec3::ZERO) }
    }

    /// The distance, in world units, past which a lamp gives no light. By default there is none; a sun
    /// or a sky ignores it. A range makes a lamp cheaper, and lets a distant one take fewer texels.
    #[must_use]
    pub fn range(self, range: f32) -> Self {
        Self { range, ..self }
    }

    /// A sun's angular diameter in radians (below π/2), or a lamp's radius in world units. The default, 0,
    /// gives hard shadows. A rectangle or a sky ignores it.
    #[must_use]
    pub fn size(self, size: f32) -> Self {
        Self { size, ..self }
    }

    /// A caster blocks this light only if their layers share a bit. By default every bit is set.
    #[must_use]
    pub fn layers(self, layers: u32) -> Self {
        Self { layers, ..self }
    }

    /// What lies within this distance of a lamp, in world units, casts no shadow from it, so that it can shine through
    /// its own bulb. Maps measure it along their axes, which spares the corners of a cube too. A sun ignores it.
    /// Default: 0.
    #[must_use]
    pub fn near(self, near: f32) -> Self {
        Self { near, ..self }
    }

    /// As [`Camera::shadow_distance`](crate::Camera::shadow_distance), for this light in every view. The lesser of the
    /// two counts. By default there is none.
    #[must_use]
    pub fn shadow_distance(self, shadow_distance: f32) -> Self {
        Self { shadow_distance, ..self }
    }

    pub(crate) fn is_sun(&self) -> bool {
        matches!(self.shape, Shape::Sun | Shape::SkyDirection(_))
    }

    pub(crate) fn is_sky(&self) -> bool {
        self.shape == Shape::Sky
    }

    /// The light with a unit direction, or what is wrong with it.
    pub(crate) fn checked(self) -> Result<Self, Error> {
        let Self { position, direction, range, size, near, shadow_distance, .. } = self;
        let unit = direction.as_dvec3().normalize_or_zero().as_vec3();
        require(position.is_finite(), format_args!("a light's position must be finite, not {position}"))?;
        require(unit != Vec3::ZERO, format_args!("a light needs a direction, and {direction} is none"))?;
        require(range > 0.0, format_args!("a light's range must be above 0, not {range}"))?;
        require(
            size.is_finite() && size >= 0.0,
            format_args!("a light's size must be 0 or more, not {size}"),
        )?;
        require(
            near.is_finite() && near >= 0.0,
            format_args!("a light's near distance must be 0 or more, not {near}"),
        )?;
        require(
            shadow_distance > 0.0,
            format_args!("a shadow distance must be above 0, not {shadow_distance}"),
        )?;
        match self.shape {
            Shape::Sun => require(
                size < std::f32::consts::FRAC_PI_2,
                format_args!("a sun's diameter must be below π/2 radians (90°), not {size}"),
            )?,
            Shape::Spot { half_angle } => require(
                half_angle > 0.0 && half_angle <= std::f32::consts::PI,
                format_args!("a spot's half-angle must be above 0 and at most π radians, not {half_angle}"),
            )?,
            Shape::Rect { right, half_sides } => {
                return Ok(Self { direction: unit, shape: rect::checked(unit, right, half_sides)?, ..self });
            }
            Shape::Point | Shape::Sky | Shape::SkyDirection(_) => {}
        }
        Ok(Self { direction: unit, ..self })
    }
}
