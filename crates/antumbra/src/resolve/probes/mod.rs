//! Settles whole patches of 4×4 pixels before the filter runs.
//!
//! Most of a picture is flat, and far from any sharp shadow's edge. There one *probe* can stand for sixteen pixels. Under a
//! hard light it lies in the middle of its patch, and says "all lit" or "all dark". Under a soft one, probes lie on the
//! patches' corners and run the filter, and the pixels between them are interpolated.

use glam::UVec2;

use super::ResolveCapacity;
use crate::projection::fitted::{PATCH, TILE};

pub(crate) const FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::R8Uint;
/// On a side of a page, under a hard light and under a soft one.
const HARD: u32 = TILE / PATCH;
const SOFT: u32 = HARD + 1;

/// Of the texture, which holds both kinds side by side.
pub(super) fn size(capacity: &ResolveCapacity) -> UVec2 {
    if capacity.has_probes { capacity.page_grid() * UVec2::new(HARD + SOFT, SOFT) } else { UVec2::ONE }
}

/// The part of it that one kind takes: its left side, width and height.
pub(crate) fn viewport(capacity: &ResolveCapacity, is_soft: bool) -> [f32; 3] {
    let (left, side) = if is_soft { (HARD, SOFT) } else { (0, HARD) };
    let pages = capacity.page_grid();
    [left * pages.x, side * pages.x, side * pages.y].map(|texels| texels as f32)
}
