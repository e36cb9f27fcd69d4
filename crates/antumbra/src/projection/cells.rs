//! The grid of cells over each map, by which it is culled, cached and scrolled. `cells.wgsl` has the GPU's side.

use bytemuck::{Pod, Zeroable};

/// Texels on a side of a cell, and the most cells on a side of a map, past which the cells grow.
pub(super) const CELL: u32 = 16;
pub(super) const MOST_CELLS: u32 = 128;
/// Lamps that take turns cache nothing, and need cells only to cull by.
pub(super) const CELL_IN_TURNS: u32 = 4 * CELL;
/// How many of those there are for each of the smallest.
pub(crate) const IN_TURNS: f64 = (CELL * CELL) as f64 / (CELL_IN_TURNS * CELL_IN_TURNS) as f64;
/// A map of fewer cells than this would waste too much of itself by moving in whole cells.
pub(super) const SCROLLING_CELLS: u32 = 16;
/// Of the pyramid over a map's cells.
pub(super) const LEVELS: u32 = 5;
/// As [`nodes_per_map`] has it, for a large map of the smallest cells.
pub(crate) const NODES_PER_TEXEL: f64 = 4.0 / 3.0 / (CELL * CELL) as f64;

/// `CellNode`, which says what each field means.
#[repr(C)]
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
pub(crate) struct CellNodeRecord {
    pub wanted: u32,
    pub is_stale: u32,
    pub deepest: u32,
    pub shallowest: u32,
}

/// As in `cell_grid`, for so many cells on a side.
pub(crate) fn nodes_per_map(side: u32) -> u32 {
    (0..LEVELS).map(|level| side.div_ceil(1 << level).pow(2)).sum()
}
