//! The records that the CPU and the shaders share. `records.wgsl` declares them and says what each field means.

use bytemuck::{Pod, Zeroable};
use glam::{Vec2, Vec3, Vec4};

pub(crate) use crate::shader::HUGE;
use crate::{MAX_LIGHTS, light::sky, packed_light::PackedLight, shader::Shaders};

/// The most maps that one light has. A map's *slot* is its light's index times this, plus its own.
pub(crate) const MAPS_PER_LIGHT: usize = 8;

/// The sides of a cube.
pub(crate) const FACES: usize = 6;

/// On a side of a map, which has a bit for each.
const DITHER_BLOCKS: u32 = 16;

pub(crate) const SUN: u32 = 1;
pub(crate) const LAMP: u32 = 2;

/// Where a record holds each field, in rows of 16 bytes.
macro_rules! define_rows {
    ($shaders:ident, $record:ty: $($name:literal = $field:ident,)*) => {
        $($shaders.define($name, std::mem::offset_of!($record, $field) / $crate::records::ROW_BYTES);)*
    };
}

pub(crate) use define_rows;

pub(crate) const ROW_BYTES: usize = 16;

pub(crate) fn define(shaders: &mut Shaders) {
    shaders
        .define("ANTUMBRA_SUN", SUN)
        .define("ANTUMBRA_MAX_LIGHTS", MAX_LIGHTS)
        .define("ANTUMBRA_LIGHT_RECORDS", MAX_LIGHTS + 1)
        .define("ANTUMBRA_MAPS_PER_LIGHT", MAPS_PER_LIGHT)
        .define("ANTUMBRA_DITHER_BLOCKS", DITHER_BLOCKS)
        .define("ANTUMBRA_FACES", FACES)
        .define("ANTUMBRA_FRAME_ROWS", size_of::<FrameRecord>() / ROW_BYTES)
        .define("ANTUMBRA_LIGHT_ROWS", size_of::<PackedLight>() / ROW_BYTES)
        .define("ANTUMBRA_MAPS_ROWS", size_of::<MapsRecord>() / ROW_BYTES)
        .define("ANTUMBRA_MAP_ROWS", size_of::<MapRecord>() / ROW_BYTES);
    define_rows! { shaders, FrameRecord:
        "ANTUMBRA_EYE_ROW" = eye,
        "ANTUMBRA_FORWARD_ROW" = forward,
        "ANTUMBRA_ATLAS_TEXEL_ROW" = atlas_texel,
        "ANTUMBRA_BLENDED_MIN_ROW" = blended_min,
        "ANTUMBRA_BLENDED_MAX_ROW" = blended_max,
    }
    define_rows! { shaders, PackedLight:
        "ANTUMBRA_ORIGIN_ROW" = origin,
        "ANTUMBRA_AXIS_ROW" = axis,
        "ANTUMBRA_RIGHT_ROW" = right,
        "ANTUMBRA_CORNER_ROW" = corner,
        "ANTUMBRA_FIRST_NODE_ROW" = first_node,
        "ANTUMBRA_LIMIT_ROW" = limit,
        "ANTUMBRA_SEARCH_ROW" = search_radii,
        "ANTUMBRA_WIDEST_ROW" = widest_search,
        "ANTUMBRA_HALF_SIDES_ROW" = half_sides,
    }
    define_rows! { shaders, MapsRecord:
        "ANTUMBRA_ROUTES_ROW" = routes,
        "ANTUMBRA_FIRST_MAP_ROW" = maps,
    }
    define_rows! { shaders, MapRecord:
        "ANTUMBRA_X_ROW" = x,
        "ANTUMBRA_Y_ROW" = y,
        "ANTUMBRA_W_ROW" = w,
        "ANTUMBRA_TILE_ROW" = tile,
        "ANTUMBRA_DEPTH_ROW" = depth,
        "ANTUMBRA_DITHERED_ROW" = dithered,
    }
}

/// `AntumbraLight`, which the GPU gets as a [`PackedLight`].
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct LightRecord {
    pub origin: Vec3,
    pub kind: u32,
    pub axis: Vec3,
    pub size: f32,
    pub right: Vec3,
    pub range: f32,
    pub up: Vec3,
    pub cos_cone: f32,
    /// The row of depth is the axis times this slope, and then `depth`.
    pub depth_slope: f32,
    pub depth: f32,
    pub span: f32,
    pub limit: f32,
    pub blends: bool,
    pub faces: u32,
    pub map_size: f32,
    pub map_count: u32,
    pub cell: f32,
    pub first_cell_node: u32,
    pub first_node: u32,
    pub is_soft: bool,
    pub layers: u32,
    pub sheets: u32,
    pub shadow_distance: f32,
    pub search: SearchRecord,
    pub half_sides: Vec2,
    pub sublights: u32,
    pub second_sublight: u32,
    pub sky: Option<sky::Purpose>,
}

/// `AntumbraSearch`.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct SearchRecord {
    pub radii: Vec4,
    pub widest: Vec2,
    pub first_shell: f32,
}

impl LightRecord {
    pub fn is_rect(&self) -> bool {
        self.half_sides != Vec2::ZERO
    }

    /// Cells on a side of one map.
    pub fn cells(&self) -> u32 {
        (self.map_size / self.cell).ceil() as u32
    }
}

#[repr(C)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Pod, Zeroable)]
pub(crate) struct MapRecord {
    pub x: Vec4,
    pub y: Vec4,
    pub w: Vec4,
    pub tile: Vec4,
    pub depth: f32,
    pub padding: [u32; 3],
    pub dithered: [u32; 8],
}

#[repr(C)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Pod, Zeroable)]
pub(crate) struct MapsRecord {
    pub routes: [Vec4; FACES],
    pub maps: [MapRecord; MAPS_PER_LIGHT],
}

/// The head of `AntumbraFrame`, which the lights follow.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Pod, Zeroable)]
pub(crate) struct FrameRecord {
    pub eye: Vec3,
    pub far_depth: f32,
    pub forward: Vec3,
    pub light_count: u32,
    pub casters_min: Vec3,
    pub depth_step: f32,
    pub casters_max: Vec3,
    pub stamp: u32,
    pub atlas_texel: Vec2,
    pub serial: u32,
    pub number: u32,
    pub blended_min: Vec3,
    pub shadow_distance: f32,
    pub blended_max: Vec4,
    pub viewport: Vec4,
    pub blur_plane: Vec4,
    pub ray_origin: [Vec4; 3],
    pub ray_direction: [Vec4; 3],
    pub distance_from_depth: [Vec4; 2],
}

pub(crate) const FRAME_BYTES: usize = size_of::<FrameRecord>() + (MAX_LIGHTS + 1) * size_of::<PackedLight>();
