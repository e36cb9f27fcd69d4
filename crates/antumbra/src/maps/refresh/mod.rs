//! Finds, on the GPU, what each map can keep of the last frame.
//!
//! 1. `compare.wgsl` finds the maps that stayed, or moved by whole cells.
//! 2. `touch.wgsl` marks the cells under changed casters as stale.
//! 3. `settle.wgsl` lists the stale cells, and says how deep each cell needs casters.
//! 4. `save.wgsl` and `restore.wgsl` scroll the maps that moved, and `clear.wgsl` clears the stale cells.

mod records;

use std::mem::offset_of;

pub(crate) use records::*;

use super::work::{DrawsRecord, Work, WorkBuffers};
use crate::{
    Error, Settings,
    gpu::{self, Binding, Buffer, Gpu, Kernel, Layers, RenderPipeline, Resource, depth_test},
    shader::Shader,
    statistics::Ledger,
};

pub(crate) const TOUCH_THREADS: u32 = 64;
/// The most changes that one dispatch can take.
pub(crate) const MAX_CHANGES: usize = (gpu::MOST_GROUPS * TOUCH_THREADS) as usize;
/// Workgroups that share the rows of a map that is saved.
pub(crate) const SAVE_GROUPS: u32 = 256;

#[derive(Debug)]
pub(crate) struct Pipelines {
    compare: Kernel,
    settle: Kernel,
    /// Only where maps can be redrawn in part.
    patching: Option<Patching>,
}

#[derive(Debug)]
struct Patching {
    touch: Kernel,
    save: Kernel,
    layout: wgpu::BindGroupLayout,
    restore: wgpu::RenderPipeline,
    clear: wgpu::RenderPipeline,
}

impl Pipelines {
    pub fn new(gpu: &Gpu, settings: &Settings, map_layout: &wgpu::BindGroupLayout, patches: bool) -> Self {
        let kernel = |shader| Kernel::new(gpu, shader, settings);
        let patching = patches.then(|| {
            let layout =
                gpu.layout("antumbra patches", wgpu::ShaderStages::VERTEX_FRAGMENT, &[gpu::STORAGE; 2]);
            let pipeline = |shader: Shader, fragment| {
                gpu.render_pipeline(&RenderPipeline {
                    label: shader.root(),
                    source: &shader.source(settings),
                    groups: &[Some(map_layout), Some(&layout)],
                    fragment,
                    depth: Some(depth_test(wgpu::CompareFunction::Always)),
                    ..Default::default()
                })
            };
            let (restore, clear) =
                (pipeline(Shader::Restore, Some("fragment")), pipeline(Shader::Clear, None));
            Patching { touch: kernel(Shader::Touch), save: kernel(Shader::Save), layout, restore, clear }
        });
        Self { compare: kernel(Shader::Compare), settle: kernel(Shader::Settle), patching }
    }
}

/// What refreshing reads outside itself.
pub(crate) struct Inputs<'a> {
    pub work: &'a Work,
    pub buffers: &'a WorkBuffers,
    pub frame: &'a Buffer,
    pub maps: &'a Buffer,
    pub atlas: &'a Layers,
}

#[derive(Debug, Default)]
struct Bindings {
    compare: Binding,
    touch: Binding,
    settle: Binding,
    save: Binding,
    patches: Binding,
}

/// One view's buffers.
#[derive(Debug)]
pub(crate) struct Refresh {
    changes: Buffer,
    runs: Buffer,
    saved: Buffer,
    bindings: Bindings,
}

impl Refresh {
    pub fn new(gpu: &Gpu) -> Self {
        Self {
            changes: Buffer::storage(gpu, "bytes of changes"),
            runs: Buffer::storage(gpu, "bytes of cells to clear"),
            saved: Buffer::storage(gpu, "bytes of maps that scroll"),
            bindings: Bindings::default(),
        }
    }

    pub fn upload(&mut self, gpu: &Gpu, pipelines: &Pipelines, inputs: &Inputs) -> Result<(), Error> {
        let Inputs { work, frame, maps, atlas, buffers } = *inputs;
        let WorkBuffers { uniform, passes, draws, wanted, cells } = buffers;
        if !work.wipes {
            self.changes.upload(gpu, &work.changes)?;
            self.runs.reserve(gpu, work.most_runs * size_of::<RunRecord>())?;
        }
        let texels = (work.scroll_slots * work.scroll_side.pow(2)) as usize;
        self.saved.reserve(gpu, size_of::<SavedRecord>() + texels * size_of::<f32>())?;

        let Self { changes, runs, saved, bindings } = self;
        pipelines.compare.bind(gpu, &mut bindings.compare, [uniform, frame, maps, passes, draws, saved]);
        pipelines.settle.bind(gpu, &mut bindings.settle, [uniform, wanted, passes, cells, draws, runs]);
        if let Some(patching) = &pipelines.patching {
            patching.touch.bind(gpu, &mut bindings.touch, [uniform, changes, passes, cells]);
            let atlas = Resource::Texture(atlas.array.clone());
            bindings.save.update(gpu, &patching.save.layout, &[atlas, saved.resource()]);
            bindings.patches.update(gpu, &patching.layout, &[runs.resource(), saved.resource()]);
        }
        Ok(())
    }

    /// Goes before the compute pass.
    pub fn reset(&self, work: &Work, encoder: &mut wgpu::CommandEncoder) {
        if work.scroll_slots > 0 {
            encoder.clear_buffer(&self.saved.raw, 0, Some(size_of::<SavedRecord>() as u64));
        }
    }

    pub fn dispatch(&self, pipelines: &Pipelines, work: &Work, pass: &mut wgpu::ComputePass) {
        let (maps, jobs) = (work.most_maps, work.jobs.len() as u32);
        pipelines.compare.dispatch(pass, &self.bindings.compare, [1, 1, jobs]);
        if let Some(patching) = pipelines.patching.as_ref().filter(|_| !work.wipes) {
            let groups = (work.changes.len() as u32).div_ceil(TOUCH_THREADS);
            patching.touch.dispatch(pass, &self.bindings.touch, [groups, maps, jobs]);
            patching.save.dispatch(pass, &self.bindings.save, [SAVE_GROUPS, work.scroll_slots, 1]);
        }
        pipelines.settle.dispatch(pass, &self.bindings.settle, [1, maps, jobs]);
    }

    /// Scrolls and clears within a whole layer. Some map of that layer must be bound.
    pub fn patch(
        &self,
        pipelines: &Pipelines,
        work: &Work,
        draws: &Buffer,
        pass: &mut wgpu::RenderPass,
        ledger: &Ledger,
    ) {
        let Some(patching) = &pipelines.patching else { return };
        pass.set_bind_group(1, self.bindings.patches.group(), &[]);
        if work.scroll_slots > 0 {
            pass.set_pipeline(&patching.restore);
            pass.draw(0..6 * work.scroll_slots, 0..1);
            ledger.count_draw();
        }
        pass.set_pipeline(&patching.clear);
        pass.draw_indirect(&draws.raw, offset_of!(DrawsRecord, vertex_count) as u64);
        ledger.count_draw();
    }

    pub fn bytes(&self) -> u64 {
        self.changes.raw.size() + self.runs.raw.size() + self.saved.raw.size()
    }
}
