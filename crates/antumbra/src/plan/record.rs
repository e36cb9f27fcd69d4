//! A frame's uniform records.

use glam::{DVec3, UVec2, Vec2, Vec3, Vec4, Vec4Swizzles};

use super::{Capacity, Sight, World};
use crate::{
    geometry::Bounds,
    packed_light::PackedLight,
    projection::LayoutInputs,
    records::{FrameRecord, LightRecord},
};

pub(super) fn frame(
    world: World,
    inputs: &LayoutInputs,
    sight: &Sight,
    capacity: Capacity,
    serial: u32,
) -> FrameRecord {
    let eye = inputs.eye;
    // A pixel shows what lies at its own place less the jitter.
    let jitter = Vec2::from(sight.jitter).as_dvec2();
    let rows = |[center, x, y]: [DVec3; 3]| {
        [center - x * jitter.x - y * jitter.y, x, y].map(|row| row.as_vec3().extend(0.0))
    };
    let [width, height, _] = capacity.atlas;
    let (all, blended) = (finite(inputs.casters), finite(see_through(world)));
    FrameRecord {
        eye: eye.position.as_vec3(),
        far_depth: if eye.reversed { 0.0 } else { 1.0 },
        forward: eye.forward.as_vec3(),
        light_count: world.lights.index_count() as u32,
        casters_min: all.min,
        casters_max: all.max,
        blended_min: blended.min,
        shadow_distance: sight.shadow_distance,
        blended_max: blended.max.extend(0.0),
        depth_step: sight.depth.map_or(0.0, |depth| depth.step),
        atlas_texel: 1.0 / UVec2::new(width, height).as_vec2(),
        viewport: Vec4::from((UVec2::from(sight.origin).as_vec2(), UVec2::from(eye.size).as_vec2())),
        blur_plane: world.casters.blur_plane(),
        ray_origin: rows(eye.ray_origin),
        ray_direction: rows(eye.ray_direction),
        distance_from_depth: eye
            .distance_from_depth
            .map(|row| row.with_w(row.w - row.xy().dot(jitter)).as_vec4()),
        serial,
        stamp: serial,
        number: sight.frame,
    }
}

pub(super) fn lights(world: World, inputs: &LayoutInputs, lights: &[LightRecord]) -> Vec<PackedLight> {
    let (all, any_see_through) = (finite(inputs.casters), !see_through(world).is_empty());
    lights.iter().map(|light| PackedLight::new(light, all, any_see_through)).collect()
}

fn see_through(world: World) -> Bounds {
    world.casters.parts.tree.summary().see_through
}

fn finite(bounds: Bounds) -> Bounds {
    if bounds.is_empty() { Bounds::around([Vec3::ZERO]) } else { bounds }
}
