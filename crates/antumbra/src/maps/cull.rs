//! The compute pass that decides what each map redraws, and fills its indirect draws.

use glam::Vec4;
use wgpu::BufferUsages;

use super::{Batches, Pipelines};
use crate::{
    Error, Settings,
    casters::{Change, InstanceRecord, MAX_CHANGES},
    gpu::{Binding, Buffer, Gpu, Kernel, Resource, in_rows},
    projection::fitted::MAX_CELLS,
    records::MAPS_PER_LIGHT,
    shader::Shader,
};

/// The size of `AntumbraPass`, which is also a multiple of any device's alignment for dynamic offsets.
pub(super) const PASS_BYTES: u32 = 256;

#[derive(Debug)]
pub(crate) struct Kernels {
    refresh: Kernel,
    cull: Kernel,
}

impl Kernels {
    pub fn new(gpu: &Gpu, settings: &Settings) -> Self {
        let [refresh, cull] =
            [Shader::Refresh, Shader::Cull].map(|shader| Kernel::new(gpu, shader, settings));
        Self { refresh, cull }
    }
}

/// One view's buffers.
#[derive(Debug)]
pub(crate) struct Culling {
    /// For each cell of each fitted map, how deep its receivers lie, and how deep its texels are complete.
    pub wanted: Buffer,
    complete: Buffer,
    passes: Buffer,
    changes: Buffer,
    jobs: Buffer,
    workgroups: Buffer,
    candidates: Buffer,
    /// The frame's counters, and then its indirect draws.
    pub draws: Buffer,
    pub(super) lists: Buffer,
    pub(super) instances: Option<wgpu::Buffer>,
    pub(super) pass_binding: Binding,
    bindings: [Binding; 2],
    job_list: Vec<[u32; 2]>,
}

impl Culling {
    pub fn new(gpu: &Gpu) -> Self {
        let storage = |label, more| Buffer::new(gpu, label, BufferUsages::STORAGE | more);
        let plain = |label| storage(label, BufferUsages::empty());
        Self {
            wanted: plain("bytes of receiver grids"),
            complete: plain("bytes of cached grids"),
            passes: storage("bytes of map records", BufferUsages::UNIFORM),
            changes: Buffer::new(gpu, "bytes of changes", BufferUsages::UNIFORM),
            jobs: plain("bytes of maps to draw"),
            workgroups: plain("bytes of culling jobs"),
            candidates: plain("bytes of casters to cull, at 36 for each caster and light"),
            draws: storage("bytes of indirect draws", BufferUsages::INDIRECT | BufferUsages::COPY_SRC),
            lists: storage("bytes of casters to draw, at 64 for each caster and map", BufferUsages::VERTEX),
            instances: None,
            pass_binding: Binding::default(),
            bindings: Default::default(),
            job_list: Vec::new(),
        }
    }

    /// Makes room for the maps of `lights` lights. True if what the GPU remembered of them was lost.
    pub fn reserve(&mut self, gpu: &Gpu, lights: usize, fitted: bool) -> Result<bool, Error> {
        let slots = lights * MAPS_PER_LIGHT;
        let grids = if fitted { slots * MAX_CELLS.pow(2) as usize * size_of::<u32>() } else { 0 };
        self.wanted.reserve(gpu, grids)?;
        Ok(self.complete.reserve(gpu, grids)? | self.passes.reserve(gpu, slots * PASS_BYTES as usize)?)
    }

    /// `shared` are the buffers of the frame, the maps and the casters' instances.
    pub fn upload(
        &mut self,
        gpu: &Gpu,
        (kernels, pipelines): (&Kernels, &Pipelines),
        shared: [&Buffer; 3],
        batches: &mut Batches,
        changes: &[Change],
    ) -> Result<(), Error> {
        self.draws.upload(gpu, &batches.draws)?;
        if batches.is_empty() {
            return Ok(());
        }
        let mut boxes = [Vec4::ZERO; 1 + 2 * MAX_CHANGES];
        boxes[0].x = f32::from_bits(changes.len() as u32);
        for (change, pair) in changes.iter().zip(boxes[1..].chunks_mut(2)) {
            pair.copy_from_slice(&[
                change.bounds.center().extend(0.0),
                change.bounds.half_size().extend(0.0),
            ]);
        }
        self.changes.upload(gpu, &boxes)?;
        self.job_list.clear();
        self.job_list.extend(batches.maps.iter().map(|map| [map.job.slot, map.job.lost.into()]));
        self.jobs.upload(gpu, &self.job_list)?;
        let [columns, rows] = in_rows(batches.workgroups.len());
        batches.workgroups.resize((columns * rows) as usize, [0; 5]);
        self.workgroups.upload(gpu, &batches.workgroups)?;
        self.candidates.upload(gpu, &batches.candidates)?;
        self.lists.reserve(gpu, batches.listed * size_of::<InstanceRecord>())?;

        let [frame, maps, instances] = shared;
        self.instances = Some(instances.raw.clone());
        let refresh =
            [frame, &self.changes, &self.jobs, maps, &self.passes, &self.wanted, &self.complete, &self.draws];
        let cull = [
            &self.workgroups,
            &self.candidates,
            instances,
            &self.passes,
            &self.wanted,
            &self.draws,
            &self.lists,
        ];
        self.bindings[0].update(gpu, &kernels.refresh.layout, &refresh.map(Buffer::resource));
        self.bindings[1].update(gpu, &kernels.cull.layout, &cull.map(Buffer::resource));
        self.pass_binding.update(
            gpu,
            &pipelines.pass_layout,
            &[Resource::Window(self.passes.raw.clone(), PASS_BYTES.into())],
        );
        Ok(())
    }

    pub fn encode(&self, kernels: &Kernels, batches: &Batches, encoder: &mut wgpu::CommandEncoder) {
        if !batches.is_empty() {
            let mut pass = encoder.begin_compute_pass(&wgpu::ComputePassDescriptor {
                label: Some("antumbra cull"),
                timestamp_writes: None,
            });
            kernels.refresh.dispatch(&mut pass, &self.bindings[0], [batches.maps.len() as u32, 1]);
            kernels.cull.dispatch(&mut pass, &self.bindings[1], in_rows(batches.workgroups.len()));
        }
    }

    pub fn bytes(&self) -> u64 {
        let Self { wanted, complete, passes, changes, jobs, workgroups, candidates, draws, lists, .. } = self;
        [wanted, complete, passes, changes, jobs, workgroups, candidates, draws, lists]
            .iter()
            .map(|buffer| buffer.raw.size())
            .sum()
    }
}
