//! Room for a view's records, behind its clusters in a buffer that Bevy binds.
//!
//! Bevy builds and uploads a view's `ViewClusterBindings` afresh in every frame, and the records of a soft light run
//! to megabytes. So longer lists are kept here, and stand in for Bevy's while a frame is drawn. It relies on these:
//! - The first list has 32 bytes for each cluster, and Bevy neither reads nor writes past the last of them.
//! - The second, of 4-byte indices, may be longer than Bevy asked for.
//! - Both are made in `PrepareResources`, bound in `PrepareBindGroups`, and first used in `Core3dSystems::Prepass`.

use antumbra::{Error, wgpu};
use bevy::{
    pbr::ViewClusterBindings,
    render::renderer::{RenderDevice, RenderQueue},
};

const CLUSTER_BYTES: u64 = 32;
const INDEX_BYTES: u64 = 4;
const COPY_GROUPS: u32 = 64;

/// One view's longer lists.
pub(crate) struct Room {
    /// Ours between frames, and Bevy's while ours are lent.
    held: ViewClusterBindings,
    copier: wgpu::ComputePipeline,
}

/// A [`Room`] for one frame.
pub(crate) struct Lent {
    /// Where the records go.
    pub buffer: wgpu::Buffer,
    pub offset: u64,
    copier: wgpu::ComputePipeline,
    copies: [wgpu::BindGroup; 2],
}

impl Room {
    pub fn new(device: &wgpu::Device) -> Self {
        let copier = device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
            label: Some("antumbra clusters"),
            layout: None,
            module: &device.create_shader_module(wgpu::include_wgsl!("clusters.wgsl")),
            entry_point: None,
            compilation_options: Default::default(),
            cache: None,
        });
        Self { held: empty_lists(), copier }
    }

    /// Puts lists with `record_bytes` to spare in the place of `lists`, until they are [taken back](Self::take_back).
    pub fn lend(
        &mut self,
        (device, queue): (&RenderDevice, &RenderQueue),
        lists: &mut ViewClusterBindings,
        record_bytes: u64,
    ) -> Result<Lent, Error> {
        let missing = || Error::Invalid("Bevy has made no lists of clusters".into());
        let bevys = buffers(lists).ok_or_else(missing)?;
        let offset = bevys[0].size();
        let needed = [offset + record_bytes, bevys[1].size()];
        let suits = |buffer: &wgpu::Buffer, needed: u64| (needed..=8 * needed).contains(&buffer.size());
        if !buffers(&self.held).is_some_and(|ours| suits(&ours[0], needed[0]) && suits(&ours[1], needed[1])) {
            self.held = lists_for((device, queue), needed)?;
        }
        let ours = buffers(&self.held).ok_or_else(missing)?;
        let copies = [0, 1].map(|list| {
            let entries = [(0, &bevys[list]), (1, &ours[list])].map(|(binding, buffer)| {
                wgpu::BindGroupEntry { binding, resource: buffer.as_entire_binding() }
            });
            device.wgpu_device().create_bind_group(&wgpu::BindGroupDescriptor {
                label: Some("antumbra clusters"),
                layout: &self.copier.get_bind_group_layout(0),
                entries: &entries,
            })
        });
        std::mem::swap(&mut self.held, lists);
        let [buffer, _] = ours;
        Ok(Lent { buffer, offset, copier: self.copier.clone(), copies })
    }

    pub fn take_back(&mut self, lists: &mut ViewClusterBindings) {
        std::mem::swap(&mut self.held, lists);
    }
}

impl Lent {
    /// Gives the lists what Bevy wrote to its own: the clusters if the CPU finds them, and else zeros to count from.
    pub fn fill(&self, encoder: &mut wgpu::CommandEncoder) {
        let mut pass = encoder.begin_compute_pass(&wgpu::ComputePassDescriptor {
            label: Some("antumbra clusters"),
            timestamp_writes: None,
        });
        pass.set_pipeline(&self.copier);
        for copy in &self.copies {
            pass.set_bind_group(0, copy, &[]);
            pass.dispatch_workgroups(COPY_GROUPS, 1, 1);
        }
    }
}

fn empty_lists() -> ViewClusterBindings {
    ViewClusterBindings::new(wgpu::BufferBindingType::Storage { read_only: false })
}

/// Half as long again as is `needed`, since the needs change as the camera moves.
fn lists_for(
    (device, queue): (&RenderDevice, &RenderQueue),
    needed: [u64; 2],
) -> Result<ViewClusterBindings, Error> {
    let limits = device.limits();
    let most =
        limits.max_storage_buffer_binding_size.min(limits.max_buffer_size) / CLUSTER_BYTES * CLUSTER_BYTES;
    if needed[0] > most {
        return Err(Error::Invalid(format!(
            "its records take {} bytes of a buffer that can hold {most}: lower the memory budget",
            needed[0]
        )));
    }
    let [clusters, indices] = needed.map(|needed| (needed + needed / 2).min(most));
    let mut lists = empty_lists();
    lists.reserve_clusters(clusters.div_ceil(CLUSTER_BYTES) as usize);
    lists.reserve_indices(indices.div_ceil(INDEX_BYTES) as usize);
    lists.write_buffers(device, queue);
    Ok(lists)
}

fn buffers(lists: &ViewClusterBindings) -> Option<[wgpu::Buffer; 2]> {
    match (lists.offsets_and_counts_binding()?, lists.clusterable_object_index_lists_binding()?) {
        (wgpu::BindingResource::Buffer(clusters), wgpu::BindingResource::Buffer(indices)) => {
            Some([clusters.buffer.clone(), indices.buffer.clone()])
        }
        _ => None,
    }
}
