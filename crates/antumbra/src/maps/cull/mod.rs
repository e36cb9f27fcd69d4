//! Culls on the GPU, into one list and the indirect draws that read it.

mod room;

use bytemuck::{Pod, Zeroable};
pub(crate) use room::ListRoom;
use wgpu::BufferUsages;

use super::work::{Work, WorkBuffers};
use crate::{
    Error, Settings,
    casters::Casters,
    gpu::{Binding, Buffer, Gpu, Kernel},
    shader::Shader,
};

/// `Entry` in `entry.wgsl`.
#[repr(C)]
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
pub(crate) struct EntryRecord {
    pub part: u32,
    pub first: u32,
    pub end: u32,
}

/// `OwnDraw` in `cull.wgsl`.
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

#[derive(Debug)]
pub(crate) struct Kernels {
    cull: Kernel,
    allot: Kernel,
}

impl Kernels {
    pub fn new(gpu: &Gpu, settings: &Settings) -> Self {
        Self {
            cull: Kernel::new(gpu, Shader::Cull, settings),
            allot: Kernel::new(gpu, Shader::Allot, settings),
        }
    }
}

/// One view's buffers.
#[derive(Debug)]
pub(crate) struct Culling {
    pub list: Buffer,
    pub own_draws: Buffer,
    cull: Binding,
    allot: Binding,
}

impl Culling {
    pub fn new(gpu: &Gpu) -> Self {
        let storage = |label, more| Buffer::new(gpu, label, BufferUsages::STORAGE | more);
        Self {
            list: storage(
                "bytes of casters to draw, at 12 for each caster and map in range",
                BufferUsages::VERTEX,
            ),
            own_draws: storage("bytes of indirect draws", BufferUsages::INDIRECT | BufferUsages::COPY_SRC),
            cull: Binding::default(),
            allot: Binding::default(),
        }
    }

    pub fn upload(
        &mut self,
        gpu: &Gpu,
        kernels: &Kernels,
        work: &Work,
        buffers: &WorkBuffers,
        casters: &Casters,
    ) -> Result<(), Error> {
        self.list.reserve(gpu, usize::try_from(work.room.bytes()).unwrap_or(usize::MAX))?;
        self.own_draws.upload(gpu, &work.own_draws)?;
        let WorkBuffers { uniform, passes, draws, cells, .. } = buffers;
        let (leaves, parts, clusters) = (
            &casters.parts.leaves.buffer,
            &casters.parts.records.buffer,
            &casters.stores.pool.clusters.buffer,
        );
        let all = [uniform, leaves, parts, clusters, passes, cells, draws, &self.own_draws, &self.list];
        kernels.cull.bind(gpu, &mut self.cull, all);
        kernels.allot.bind(gpu, &mut self.allot, [uniform, passes, draws]);
        Ok(())
    }

    pub fn dispatch(&self, kernels: &Kernels, work: &Work, pass: &mut wgpu::ComputePass) {
        let jobs = work.jobs.len() as u32;
        let groups = [work.leaf_count.div_ceil(work.leaves_per_group()), work.most_maps, jobs];
        kernels.cull.dispatch(pass, &self.cull, groups);
        kernels.allot.dispatch(pass, &self.allot, [1, 1, jobs]);
        kernels.cull.dispatch(pass, &self.cull, groups);
    }

    pub fn bytes(&self) -> u64 {
        self.list.raw.size() + self.own_draws.raw.size()
    }
}
