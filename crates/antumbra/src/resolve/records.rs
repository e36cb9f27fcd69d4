//! The records of the resolve's shaders, which say what each field means.

use bytemuck::{Pod, Zeroable};
use glam::{UVec2, Vec3};

#[repr(C)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Pod, Zeroable)]
pub(crate) struct ReachRecord {
    pub position: Vec3,
    pub is_lamp: f32,
    pub axis: Vec3,
    pub cos_cone: f32,
    pub range: f32,
    pub first_tile: u32,
    pub tiles: u32,
    pub first_entry: u32,
    pub least_height: f32,
    pub first_page: u32,
    pub coarsening: u32,
    pub blocks: u32,
    pub rank: u32,
    pub sky_stride: u32,
    pub sky_rounds: u32,
    pub padding: u32,
}

impl ReachRecord {
    pub fn tile_count(&self) -> u32 {
        (self.tiles & 0xffff) * (self.tiles >> 16)
    }
}

/// The head of `AntumbraResult`, which the lights follow.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Pod, Zeroable)]
pub(crate) struct ResultRecord {
    pub eye: Vec3,
    pub light_count: u32,
    pub forward: Vec3,
    pub surfaces: u32,
    pub origin: UVec2,
    pub row_bits: u32,
    pub color_bits: u32,
    pub has_blur: u32,
    pub answer_bytes: u32,
    pub splits_width: u32,
    pub entries: u32,
    pub pages: u32,
    pub takes_turns: u32,
    pub first_splits: u32,
    pub first_pages: u32,
    pub sample_places: [u8; 16],
}

/// The head of `Tallies`, which a word for each light and then one for each tile follow.
#[repr(C)]
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
pub(crate) struct TalliesRecord {
    pub unfinished: u32,
}

/// Of an `AntumbraResult` with so many lights, and the empty one.
pub(crate) const fn result_bytes(lights: usize) -> usize {
    size_of::<ResultRecord>() + (lights + 1) * size_of::<ReachRecord>()
}
