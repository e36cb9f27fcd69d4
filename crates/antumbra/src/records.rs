//! The records that the CPU and the shaders share. `records.wgsl` declares them and says what each field means.

use bytemuck::{Pod, Zeroable};
use glam::{Vec2, Vec3, Vec4};

use crate::{MAX_LIGHTS, packed_light::PackedLight};

/// The most maps that one light has. A map's *slot* is its light's index times this, plus its own.
pub(crate) const MAPS_PER_LIGHT: usize = 8;

/// The sides of a cube.
pub(crate) const FACES: usize = 6;

pub(crate) const SUN: u32 = 1;
pub(crate) const LAMP: u32 = 2;

/// Stands for no limit. WGSL may assume that numbers are finite, so this leaves room to add and to scale.
pub(crate) const HUGE: f32 = 1e30;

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
    pub first_cell: u32,
    pub first_node: u32,
    pub is_soft: bool,
    pub layers: u32,
    pub sheets: u32,
}

impl LightRecord {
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
    pub padding: u32,
    pub atlas_texel: Vec2,
    pub serial: u32,
    pub number: u32,
    pub blended_min: Vec4,
    pub blended_max: Vec4,
    pub viewport: Vec4,
    pub blur_plane: Vec4,
    pub ray_origin: [Vec4; 3],
    pub ray_direction: [Vec4; 3],
    pub distance_from_depth: [Vec4; 2],
}

pub(crate) const FRAME_BYTES: usize = size_of::<FrameRecord>() + (MAX_LIGHTS + 1) * size_of::<PackedLight>();
