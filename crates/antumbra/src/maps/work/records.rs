//! The records that the maps' kernels share. The WGSL struct of each one's name says what its fields mean.

use bytemuck::{Pod, Zeroable};
use glam::{IVec2, Vec2, Vec3, Vec4};

/// The distance between two passes, which suits any device's alignment for dynamic offsets.
pub(crate) const PASS_BYTES: usize = 256;
/// The pool has a draw for the meshes whose both sides cast, and then one for those that are one-sided.
pub(crate) const SIDES: usize = 2;
/// The most maps that scroll in one frame, each through a copy of its own. Any other that moved is redrawn.
pub(crate) const MAX_SCROLLS: usize = 2;

#[repr(C)]
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
pub(crate) struct ListRecord {
    pub first: u32,
    pub entries: u32,
    pub long_entries: u32,
    pub shift: u32,
    pub short_vertices: u32,
    pub padding: [u32; 3],
}

#[repr(C)]
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
pub(crate) struct PassRecord {
    pub rows: [Vec4; 4],
    pub origin: Vec3,
    pub kind: u32,
    pub axis: Vec3,
    pub span: f32,
    pub tile: Vec4,
    pub scroll: IVec2,
    pub atlas_texel: Vec2,
    pub cell: f32,
    pub cells: u32,
    pub first_cell_node: u32,
    pub parity: u32,
    pub is_kept: u32,
    pub range: f32,
    pub serial: u32,
    pub first_node: u32,
    pub lists: [ListRecord; SIDES],
    pub padding: [u32; 8],
}

const _: () = assert!(size_of::<PassRecord>() == PASS_BYTES);

#[repr(C)]
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
pub(crate) struct JobRecord {
    pub light: u32,
    pub maps: u32,
    pub redrawn: u32,
    pub layers: u32,
    pub map_count: u32,
    pub first_own_draw: u32,
    pub batches: u32,
    pub may_scroll: u32,
}

/// The head of `Work`, which the jobs follow.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
pub(crate) struct WorkRecord {
    pub is_fitted: u32,
    pub clears_cells: u32,
    pub scroll_slots: u32,
    pub change_count: u32,
    pub leaf_count: u32,
    pub candidate_room: u32,
    pub coarse_shift: u32,
    pub first_fine: u32,
    pub fine_room: u32,
    pub padding: [u32; 3],
}

#[repr(C)]
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
pub(crate) struct PoolDrawRecord {
    pub index_count: u32,
    pub instance_count: u32,
    pub first_index: u32,
    pub base_vertex: u32,
    pub first_instance: u32,
    pub fine_entries: u32,
    pub coarse_entries: u32,
    pub listed: u32,
    pub short_entries: u32,
    pub short_quads: u32,
    pub short_listed: u32,
    pub triangles: u32,
}

#[repr(C)]
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
pub(crate) struct MapDrawRecord {
    pub pool: [PoolDrawRecord; SIDES],
    pub texels: u32,
    pub is_changed: u32,
    pub dithered: [u32; 8],
}

/// The head of `Counters`, which the maps' draws follow.
#[repr(C)]
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
pub(crate) struct CountersRecord {
    pub vertex_count: u32,
    pub instance_count: u32,
    pub first_vertex: u32,
    pub first_instance: u32,
    pub scrolls: u32,
    pub candidates: u32,
    pub fine_blocks: u32,
    pub coarse_entries: u32,
    pub is_repeated: u32,
}

#[repr(C)]
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
pub(crate) struct ClearRectRecord {
    pub first: u32,
    pub end: u32,
    pub layer: u32,
}

#[repr(C)]
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
pub(crate) struct ScrollRecord {
    pub tile: Vec4,
    pub by: IVec2,
    pub first: u32,
    pub padding: u32,
}

/// The head of `Saved`, which the texels follow.
#[repr(C)]
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
pub(crate) struct SavedRecord {
    pub scrolls: [ScrollRecord; MAX_SCROLLS],
}

#[repr(C)]
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
pub(crate) struct CandidateRecord {
    pub part: u32,
    pub draw: u32,
    pub needed: u32,
}

#[repr(C)]
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
pub(crate) struct EntryRecord {
    pub part: u32,
    pub first: u32,
    pub end: u32,
}

#[repr(C)]
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
pub(crate) struct OwnDrawRecord {
    pub index_count: u32,
    pub instance_count: u32,
    pub first_index: u32,
    pub base_vertex: u32,
    pub first_instance: u32,
    pub number: u32,
    pub first_entry: u32,
    pub room: u32,
}
