//! A light's own frame: its origin, axes, faces and depth. Every projection starts from it.

use glam::{DVec3, DVec4, Vec3};

use super::{LayoutInputs, Rows};
use crate::{
    Light, Projection, Settings, Storage,
    geometry::Bounds,
    light::Shape,
    records::{HUGE, LAMP, LightRecord, SUN},
};

/// A wider spot gets a cube: at 55° one map's texels are already three times as wide in its middle as at its rim.
const WIDEST_SINGLE_FACE: f32 = 55.0 * std::f32::consts::PI / 180.0;

/// A sun's origin follows the camera in steps of this many of its finest lengths: 8 km for a near plane at 0.1 m. A step
/// draws all its maps again, and within one a float still holds a fraction of a texel.
const ORIGIN_GRID: f64 = 32_768.0;

/// The frame of `light`. Its numbers move in coarse steps, so that a moving caster seldom
/// changes them and the maps stay cached.
pub(super) fn of(light: &Light, inputs: &LayoutInputs) -> LightRecord {
    let casters = if inputs.casters.is_empty() { Bounds::around([light.position]) } else { inputs.casters };
    let axis = light.direction;
    let right = match light.shape {
        Shape::Rect { right, .. } => right,
        _ => axis.cross(Vec3::Y).try_normalize().unwrap_or(Vec3::X),
    };
    let axes = LightRecord {
        axis,
        right,
        up: right.cross(axis),
        cos_cone: -2.0,
        layers: light.layers,
        shadow_distance: light.shadow_distance.min(inputs.shadow_distance),
        faces: 1,
        sky: if let Shape::SkyDirection(purpose) = light.shape { Some(purpose) } else { None },
        ..Default::default()
    };
    let finest = step_up(inputs.eye.finest_length() as f32, 0.5);
    if light.is_sun() {
        let sun = LightRecord { kind: SUN, size: (light.size / 2.0).tan(), range: HUGE, limit: HUGE, ..axes };
        let Settings { projection, storage, .. } = inputs.settings;
        let has_floors =
            matches!(projection, Projection::Auto | Projection::Cascades) && *storage == Storage::Depth;
        let (origin, span) = if has_floors {
            let grid = f64::from(finest) * ORIGIN_GRID;
            let origin = ((inputs.eye.position / grid).round() * grid).as_vec3();
            (origin, step_up(inputs.with_strays.union(casters).farthest(origin), 0.5))
        } else {
            let span = step_up(1.125 * casters.half_size().length(), 1.0);
            ((casters.center() * 8.0 / span).round() * span / 8.0, span)
        };
        // Floats are finest near 0, so room for a stray far toward the sun costs the others nothing.
        let has_strays = inputs.with_strays != inputs.casters;
        let room =
            if has_strays { step_up(inputs.with_strays.farthest(origin), 0.25).max(span) } else { span };
        // From 0 behind the casters to ½ before them; the other half is room for w to fall below 1.
        return LightRecord {
            origin,
            span,
            depth_slope: -1.0 / (4.0 * room),
            depth: span / (4.0 * room),
            ..sun
        };
    }
    let span = step_up(casters.farthest(light.position), 2.0).min(light.range);
    let lamp = LightRecord {
        kind: LAMP,
        origin: light.position,
        size: light.size,
        range: light.range.min(HUGE),
        // Depth is near / w. In floats that is equally precise at any distance, so near can be tiny.
        depth: (span / 262_144.0).min(finest / 256.0).max(light.near),
        span,
        limit: 1.0,
        faces: 6,
        ..axes
    };
    match light.shape {
        Shape::Spot { half_angle } => spot(lamp, half_angle),
        Shape::Rect { half_sides, .. } => {
            let size = (4.0 / std::f32::consts::PI * half_sides.x).sqrt() * half_sides.y.sqrt();
            LightRecord { half_sides, size, cos_cone: 0.0, ..lamp }
        }
        _ => lamp,
    }
}

fn spot(lamp: LightRecord, half_angle: f32) -> LightRecord {
    // One degree more, for the pixels that straddle the cone's rim.
    let cos_cone = (half_angle + 0.0175).min(std::f32::consts::PI).cos();
    if half_angle > WIDEST_SINGLE_FACE {
        return LightRecord { cos_cone, ..lamp };
    }
    LightRecord { cos_cone, limit: half_angle.tan(), faces: 1, ..lamp }
}

/// Rounds up to one of `steps` values in each doubling.
pub(super) fn step_up(value: f32, steps: f32) -> f32 {
    ((value.max(1e-18).log2() * steps).ceil() / steps).exp2()
}

/// One face, unframed: a sun's x and y are in world units, a lamp's are tangents. The faces look along
/// +axis, −axis, +right, −right, +up and −up, as in `fitted/regions.wgsl`.
pub(super) fn face(light: &LightRecord, face: usize) -> Rows {
    let axes = [light.right, light.up, light.axis].map(|axis| axis.as_dvec3().extend(0.0));
    let [x, y, w] = [0, 1, 2].map(|turn| axes[(face / 2 + turn) % 3]);
    let w = if face.is_multiple_of(2) { w } else { -w };
    Rows { x, y, w: if light.kind == SUN { DVec4::W } else { w } }
}

/// A box around everything that a lamp can light.
pub(super) fn reach(light: &LightRecord) -> Bounds {
    let range = light.range.min(1e18);
    Bounds { min: light.origin - range, max: light.origin + range }
}

/// The greatest distance that a sun's ray can travel among `casters`.
pub(super) fn longest_ray(light: &LightRecord, casters: Bounds) -> f64 {
    let along: DVec3 =
        (2.0 * casters.half_size()).as_dvec3() / light.axis.abs().max(Vec3::splat(1e-6)).as_dvec3();
    along.min_element().max(0.0)
}
