//! The records of the fit's shaders, which say what each field means.

use bytemuck::{Pod, Zeroable};
use glam::{UVec2, Vec2, Vec4};

use crate::{camera::MAX_VOLUMES, records::FACES};

/// The most maps that one face has. A route has room for no more.
pub(super) const MAX_SLICES: usize = 4;

#[repr(C)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Pod, Zeroable)]
pub(crate) struct VolumeRecord {
    pub rect: Vec4,
    pub near: f32,
    pub far: f32,
    pub padding: [u32; 2],
}

#[repr(C)]
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
pub(crate) struct FitJobRecord {
    pub light: u32,
    pub follows_on: u32,
    pub is_pinned: u32,
    pub is_still: u32,
}

/// The head of `Screen`, which the jobs follow.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Pod, Zeroable)]
pub(crate) struct ScreenRecord {
    pub bin_scale: f32,
    pub bin_offset: f32,
    pub is_linear: u32,
    pub is_oblique: u32,
    pub tiles: UVec2,
    pub block_count: u32,
    pub volume_count: u32,
    pub coarse_tiles: UVec2,
    pub coarse_span: u32,
    pub padding: u32,
    pub volumes: [VolumeRecord; MAX_VOLUMES],
}

#[repr(C)]
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
pub(crate) struct BlockRecord {
    pub job: u32,
    pub place: u32,
}

#[repr(C)]
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
pub(crate) struct TileRecord {
    pub bins: UVec2,
    pub near: f32,
    pub far: f32,
    pub flat_patches: u32,
    pub padding: u32,
}

#[repr(C)]
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
pub(crate) struct BinRecord {
    pub keys: [u32; 4],
    pub weight: u32,
    pub farthest: u32,
}

#[repr(C)]
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
pub(crate) struct WindowRecord {
    pub center: Vec2,
    pub texel: Vec2,
    pub face: u32,
    pub start: f32,
    pub floor: f32,
    pub padding: u32,
}

#[repr(C)]
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
pub(crate) struct WindowsRecord {
    pub used: u32,
    pub padding: u32,
    pub slots: [WindowRecord; FACES * MAX_SLICES],
}
