//! A rectangle as two or four parts, each with maps of its own: one centre cannot see what the ends see.

use glam::{Vec2, Vec3};

use super::{Light, Shape};
use crate::error::{Error, require};

pub(super) const MOST_SUBLIGHTS: u32 = 4;
/// A rectangle that is this many times as long as it is wide hides little from its own halves. Against the ray tracer, quarters
/// gain nothing under a tube, and halve the error behind a window.
const THIN: f32 = 8.0;
/// The sine of the least angle between a rectangle's direction and the `right` that it is given.
const LEAST_ROLL_SINE: f64 = 1e-4;

/// Its shape, with a unit `right` that lies in its face.
pub(super) fn checked(direction: Vec3, right: Vec3, half_sides: Vec2) -> Result<Shape, Error> {
    let Vec2 { x: width, y: height } = 2.0 * half_sides;
    require(
        half_sides.is_finite() && half_sides.min_element() > 0.0,
        format_args!("a rectangle's sides must be finite and above 0, not {width} and {height}"),
    )?;
    let in_face = right.as_dvec3().normalize_or_zero().reject_from(direction.as_dvec3());
    require(
        in_face.length() > LEAST_ROLL_SINE,
        format_args!("a rectangle's width must lie across its direction {direction}, and {right} does not"),
    )?;
    Ok(Shape::Rect { right: in_face.normalize().as_vec3(), half_sides })
}

/// The rectangle `light`, cut across its longer side; and unless it is thin, each half likewise.
pub(super) fn parts(light: &Light) -> Vec<Light> {
    let is_thin = |half_sides: Vec2| half_sides.max_element() > THIN * half_sides.min_element();
    match light.shape {
        Shape::Rect { half_sides, .. } if is_thin(half_sides) => halves(light).into(),
        _ => halves(light).iter().flat_map(halves).collect(),
    }
}

fn halves(light: &Light) -> [Light; 2] {
    let Shape::Rect { right, half_sides } = light.shape else { return [*light; 2] };
    let (along, scale) = match half_sides.x >= half_sides.y {
        true => (right, Vec2::new(0.5, 1.0)),
        false => (right.cross(light.direction), Vec2::new(1.0, 0.5)),
    };
    let step = half_sides.max_element() / 2.0;
    [-step, step].map(|offset| Light {
        shape: Shape::Rect { right, half_sides: half_sides * scale },
        position: light.position + along * offset,
        // The range is measured from the whole rectangle's centre.
        range: light.range + step,
        ..*light
    })
}
