//! Finds, on the GPU, what each map can keep of the last frame.
//!
//! 1. `compare.wgsl` finds the maps that stayed, or moved by whole cells.
//! 2. `touch.wgsl` marks the cells under changed casters as stale.
//! 3. `settle.wgsl` lists the stale cells, and says how deep each cell needs casters.
//! 4. `save.wgsl` and `restore.wgsl` scroll the maps that moved, and `clear.wgsl` clears the stale cells.

use super::work::Work;
use crate::{
    gpu::{self, Gpu, Kernel, RenderPipeline, depth_test},
    shader::{Shader, Shaders, Slot},
};

const TOUCH_THREADS: u32 = 64;
/// The most changes that one dispatch can take.
pub(crate) const MAX_CHANGES: usize = (gpu::MOST_GROUPS * TOUCH_THREADS) as usize;
/// Columns and rows of the texels that a workgroup saves.
const SAVE_THREADS: u32 = 64;
const SAVE_ROWS: u32 = 8;
/// Cells on a side of the square that a workgroup settles.
const SETTLE_SIDE: u32 = 8;

pub(super) fn define(shaders: &mut Shaders) {
    shaders
        .define("TOUCH_THREADS", TOUCH_THREADS)
        .define("SAVE_THREADS", SAVE_THREADS)
        .define("SAVE_ROWS", SAVE_ROWS)
        .define("SETTLE_SIDE", SETTLE_SIDE);
}

/// For each map.
pub(crate) fn touch_groups(work: &Work) -> u32 {
    (work.changes.len() as u32).div_ceil(TOUCH_THREADS)
}

/// For each map: a square of them.
pub(crate) fn settle_groups(work: &Work) -> u32 {
    work.most_cells.div_ceil(SETTLE_SIDE).pow(2)
}

pub(crate) fn save_groups(work: &Work) -> [u32; 3] {
    [work.scroll_side.div_ceil(SAVE_THREADS), work.scroll_side.div_ceil(SAVE_ROWS), work.scroll_slots]
}

#[derive(Debug)]
pub(crate) struct Pipelines {
    pub compare: Kernel,
    pub settle: Kernel,
    /// Only where maps can be redrawn in part.
    pub patching: Option<Patching>,
}

#[derive(Debug)]
pub(crate) struct Patching {
    pub touch: Kernel,
    pub save: Kernel,
    /// Group 1 of the other two.
    pub layout: wgpu::BindGroupLayout,
    pub restore: wgpu::RenderPipeline,
    pub clear: wgpu::RenderPipeline,
}

impl Pipelines {
    pub fn new(gpu: &Gpu, shaders: &Shaders, map_layout: &wgpu::BindGroupLayout, patches: bool) -> Self {
        let kernel = |file| Kernel::new(gpu, shaders, Shader::File(file));
        let patching = patches.then(|| {
            let types = [(Slot::ClearRects, gpu::STORAGE), (Slot::Saved, gpu::STORAGE)];
            let layout = gpu.layout("antumbra patches", wgpu::ShaderStages::VERTEX_FRAGMENT, &types);
            let pipeline = |file, fragment| {
                gpu.render_pipeline(&RenderPipeline {
                    label: file,
                    source: &shaders.source(Shader::File(file)),
                    groups: &[Some(map_layout), Some(&layout)],
                    fragment,
                    depth: Some(depth_test(wgpu::CompareFunction::Always)),
                    ..Default::default()
                })
            };
            Patching {
                touch: kernel("maps/refresh/touch"),
                save: kernel("maps/refresh/save"),
                restore: pipeline("maps/refresh/restore", Some("fragment")),
                clear: pipeline("maps/refresh/clear", None),
                layout,
            }
        });
        Self { compare: kernel("maps/refresh/compare"), settle: kernel("maps/refresh/settle"), patching }
    }
}
