//! Works out each light's visibility at the pixels of the depth buffer, so that the host's shader only reads it.
//!
//! The screen is cut into *tiles* of 16×16 pixels. A light's answers for one tile are a *block*, and only the tiles that
//! it reaches get one. Blocks lie in the *pages* of one texture, and the *directory* leads from a light and a tile to the
//! block. A page holds one block; or, when pages are short, several coarser ones.
//!
//! 1. `split.wgsl`, with multisampling, finds the pixels that show two surfaces. Their tiles get a second block.
//! 2. `list.wgsl` fills the directory, and lists each light's blocks.
//! 3. `pack.wgsl` deals the pages out.
//! 4. `probes` settles the patches of pixels that are plainly lit, dark or smooth.
//! 5. `filter.wgsl` runs the technique's filter for each other texel of the pages, in one draw for each light.
//!
//! A sky has [passes of its own](sky) in place of the last two. `read.wgsl` is the host's call.

mod pipelines;
pub(crate) mod probes;
mod records;
pub(crate) mod sky;
mod storage;

#[cfg(test)]
pub(crate) use pipelines::passes;
pub(crate) use pipelines::{HostLayout, ResolvePipelines, class_of};
pub(crate) use records::*;
pub(crate) use storage::{ResolveCapacity, ResolveStorage};

use crate::{
    Filter, Settings,
    projection::fitted::TILE,
    records::{ROW_BYTES, define_rows},
    shader::Shaders,
};

pub(crate) const LIST_THREADS: u32 = 64;
/// Pixels on a side of a workgroup of `split.wgsl`.
pub(crate) const SPLIT_SIDE: u32 = 8;
/// At this coarsening, a block is one texel.
const MOST_COARSENING: u32 = TILE.ilog2();
/// Lamps have the last this many ranks, so that all are coarsened once before any is twice.
pub(crate) const RANKS_PER_STEP: u32 = 8;
/// A sun has the rank 0, and so stays two steps finer than the lamps.
pub(crate) const LAST_RANK: u32 = 3 * RANKS_PER_STEP - 1;
const PRESSURES: u32 = 64;
/// A GPU can turn to other work between draws, so the exact filter takes only this many pages in one.
const EXACT_PAGES_PER_DRAW: u32 = 64;

pub(crate) fn pages_per_draw(settings: &Settings) -> u32 {
    if settings.filter == Filter::Exact { EXACT_PAGES_PER_DRAW } else { 1 << 24 }
}

/// What one texel of a page holds.
pub(crate) fn answer_format(settings: &Settings) -> wgpu::TextureFormat {
    match settings.filter {
        Filter::Blur => wgpu::TextureFormat::Rg32Uint,
        _ if settings.colored_shadows => wgpu::TextureFormat::R32Uint,
        _ => wgpu::TextureFormat::R8Uint,
    }
}

pub(crate) fn answer_bytes(settings: &Settings) -> u32 {
    answer_format(settings).block_copy_size(None).unwrap_or(1)
}

pub(crate) fn define(shaders: &mut Shaders) {
    sky::define(shaders);
    let settings = shaders.settings;
    shaders
        .define("ANTUMBRA_TILE", TILE)
        .define("LIST_THREADS", LIST_THREADS)
        .define("SPLIT_SIDE", SPLIT_SIDE)
        .define("MOST_COARSENING", MOST_COARSENING)
        .define("RANKS_PER_STEP", RANKS_PER_STEP)
        .define("LAST_RANK", LAST_RANK)
        .define("PRESSURES", PRESSURES)
        .define("PAGES_PER_DRAW", pages_per_draw(&settings))
        .define("IS_EXACT", settings.filter == Filter::Exact)
        .define("HAS_PROBES", settings.has_probes())
        .define("HAS_BLUR", settings.filter == Filter::Blur)
        .define("ANTUMBRA_RESULT_ROWS", size_of::<ResultRecord>() / ROW_BYTES)
        .define("ANTUMBRA_REACH_ROWS", size_of::<ReachRecord>() / ROW_BYTES);
    define_rows! { shaders, ResultRecord:
        "ANTUMBRA_RESULT_EYE_ROW" = eye,
        "ANTUMBRA_RESULT_FORWARD_ROW" = forward,
        "ANTUMBRA_RESULT_ORIGIN_ROW" = origin,
        "ANTUMBRA_RESULT_BLUR_ROW" = has_blur,
        "ANTUMBRA_RESULT_PAGES_ROW" = pages,
    }
    define_rows! { shaders, ReachRecord:
        "ANTUMBRA_REACH_POSITION_ROW" = position,
        "ANTUMBRA_REACH_AXIS_ROW" = axis,
        "ANTUMBRA_REACH_RANGE_ROW" = range,
        "ANTUMBRA_REACH_HEIGHT_ROW" = least_height,
    }
}
