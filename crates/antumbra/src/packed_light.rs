//! A light as the GPU holds it. `packed_light.wgsl` says what each field means, and unpacks it.

use bytemuck::{Pod, Zeroable};
use glam::{Vec2, Vec3, Vec4};

use crate::{
    geometry::Bounds,
    records::{LightRecord, SUN},
};

#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Pod, Zeroable)]
pub(crate) struct PackedLight {
    pub origin: Vec3,
    pub traits: u32,
    pub axis: Vec3,
    pub cos_cone: f32,
    pub right: Vec3,
    pub depth: f32,
    pub corner: Vec3,
    pub size: f32,
    pub first_node: u32,
    pub sheets: u32,
    pub layers: u32,
    pub span: f32,
    pub limit: f32,
    pub map_size: f32,
    pub cell: f32,
    pub first_cell_node: u32,
    pub search_radii: Vec4,
    pub widest_search: Vec2,
    pub range_or_slope: f32,
    pub shadow_distance: f32,
    pub half_sides: Vec2,
    pub first_shell: f32,
    pub siblings: u32,
}

impl PackedLight {
    /// `casters` is the box around them all, and is not empty.
    pub fn new(light: &LightRecord, casters: Bounds, any_see_through: bool) -> Self {
        let flags = [light.blends, light.is_soft, any_see_through, light.is_rect(), light.sky.is_some()]
            .map(u32::from);
        let traits = [light.kind, light.faces, light.map_count].into_iter().chain(flags);
        Self {
            origin: light.origin,
            traits: traits.zip(0..).map(|(value, number)| value << (4 * number)).sum(),
            axis: light.axis,
            cos_cone: light.cos_cone,
            right: light.right,
            depth: light.depth,
            range_or_slope: if light.kind == SUN { light.depth_slope } else { light.range },
            corner: Vec3::select(light.axis.cmpgt(Vec3::ZERO), casters.min, casters.max) - light.origin,
            size: light.size,
            first_node: light.first_node,
            sheets: light.sheets,
            layers: light.layers,
            span: light.span,
            limit: light.limit,
            map_size: light.map_size,
            cell: light.cell,
            first_cell_node: light.first_cell_node,
            search_radii: light.search.radii,
            widest_search: light.search.widest,
            first_shell: light.search.first_shell,
            shadow_distance: light.shadow_distance,
            half_sides: light.half_sides,
            siblings: light.second_sublight | light.sublights << 16,
        }
    }
}
