//! The records of `run.wgsl` and `scroll.wgsl`, which say what each field means.

use bytemuck::{Pod, Zeroable};
use glam::{IVec2, Vec4};

/// The most maps that scroll in one frame, each through a copy of its own. Any other that moved is redrawn.
pub(crate) const MAX_SCROLLS: usize = 2;

#[repr(C)]
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
pub(crate) struct RunRecord {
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
