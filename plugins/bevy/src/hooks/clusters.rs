//! Room for a view's records, behind its clusters in a buffer that Bevy binds.
//!
//! Bevy builds and uploads a view's `ViewClusterBindings` afresh in every frame, and the records of a soft light run
//! to megabytes. So longer lists are kept here, and stand in for Bevy's while a frame is drawn. It relies on these:
//! - The first list has 32 bytes for each cluster, and Bevy neither reads nor writes past the last of them.
//! - The second, of 4-byte indices, may be longer than Bevy asked for.
//! - Both are made in `PrepareResources`, bound in `PrepareBindGroups`, and first used in `Core3dSystems::Prepass`.

use antumbra::{
    Error, LightId,
    wgpu::{self, util::DeviceExt},
};
use bevy::{
    pbr::ViewClusterBindings,
    render::renderer::{RenderDevice, RenderQueue},
};

use super::kernel::Kernel;
use crate::SkyShadows;

const CLUSTER_BYTES: u64 = 32;
const INDEX_BYTES: u64 = 4;
/// A row before the records, which `lookup/fetch.wgsl` explains.
const HEAD_BYTES: u64 = 16;
const COPY_GROUPS: u32 = 64;
/// Texels on a side of a workgroup of `atlas.wgsl`.
const ATLAS_GROUP: u32 = 8;

/// One view's longer lists.
pub(crate) struct Room {
    /// Ours between frames, and Bevy's while ours are lent.
    held: ViewClusterBindings,
    copier: Kernel,
    atlas_copier: Option<Kernel>,
}

/// What follows the clusters.
#[derive(Clone, Copy)]
pub(crate) enum Contents<'a> {
    /// Only that the camera shows no shadows.
    Off,
    /// The library's records, and then a copy of the `atlas` if that has no binding.
    Records { bytes: u64, atlas: Option<&'a wgpu::TextureView>, sky: Option<(LightId, SkyShadows)> },
}

impl Contents<'_> {
    /// The head's first word.
    fn traits(self) -> u32 {
        match self {
            Self::Off => 1,
            Self::Records { sky: None, .. } => 0,
            Self::Records { sky: Some((id, SkyShadows { bounced })), .. } => {
                let strength = (1.0 - bounced.clamp(0.0, 1.0)) * f32::from(u16::MAX);
                id.index() << 1 | (strength.round() as u32) << 16
            }
        }
    }
}

/// A [`Room`] for one frame.
#[derive(Clone)]
pub(crate) struct Lent {
    pub buffer: wgpu::Buffer,
    /// Where the records go.
    pub records: u64,
    head: [u32; 4],
    copier: Kernel,
    copies: [wgpu::BindGroup; 2],
    atlas_copy: Option<(Kernel, wgpu::BindGroup, wgpu::Extent3d)>,
}

impl Room {
    pub fn new(device: &wgpu::Device) -> Self {
        Self {
            held: empty_lists(),
            copier: Kernel::new(device, wgpu::include_wgsl!("clusters.wgsl")),
            atlas_copier: None,
        }
    }

    /// Puts lists with room for `contents` in the place of `lists`, until they are [taken back](Self::take_back).
    pub fn lend(
        &mut self,
        (device, queue): (&RenderDevice, &RenderQueue),
        lists: &mut ViewClusterBindings,
        contents: Contents,
    ) -> Result<Lent, Error> {
        let missing = || Error::Invalid("Bevy has made no lists of clusters".into());
        let bevys = buffers(lists).ok_or_else(missing)?;
        let (start, records) = (bevys[0].size(), bevys[0].size() + HEAD_BYTES);
        let (end, atlas) = match contents {
            Contents::Off => (records, None),
            Contents::Records { bytes, atlas, .. } => (records + bytes, atlas),
        };
        let size = atlas.map(|atlas| atlas.texture().size());
        let texels = size
            .map_or(0, |size| u64::from(size.width * size.height) * u64::from(size.depth_or_array_layers));
        let needed = [end + texels * size_of::<f32>() as u64, bevys[1].size()];
        let suits = |buffer: &wgpu::Buffer, needed: u64| (needed..=8 * needed).contains(&buffer.size());
        if !buffers(&self.held).is_some_and(|ours| suits(&ours[0], needed[0]) && suits(&ours[1], needed[1])) {
            self.held = lists_for((device, queue), needed)?;
        }
        let (ours, device) = (buffers(&self.held).ok_or_else(missing)?, device.wgpu_device());
        let copies = [0, 1].map(|list| {
            self.copier.bind(device, [bevys[list].as_entire_binding(), ours[list].as_entire_binding()])
        });
        let [buffer, _] = ours;

        let traits = contents.traits();
        let head = size.map_or([traits, 0, 0, 0], |size| [traits, (end / 4) as u32, size.width, size.height]);
        queue.write_buffer(&buffer, start, bytemuck::cast_slice(&head));
        let atlas_copy = atlas.zip(size).map(|(atlas, size)| {
            let kernel = self
                .atlas_copier
                .get_or_insert_with(|| Kernel::new(device, wgpu::include_wgsl!("atlas.wgsl")));
            let usage = wgpu::BufferUsages::UNIFORM;
            let descriptor = wgpu::util::BufferInitDescriptor {
                label: None,
                contents: bytemuck::cast_slice(&head),
                usage,
            };
            let head = device.create_buffer_init(&descriptor);
            let resources = [
                wgpu::BindingResource::TextureView(atlas),
                buffer.as_entire_binding(),
                head.as_entire_binding(),
            ];
            (kernel.clone(), kernel.bind(device, resources), size)
        });
        std::mem::swap(&mut self.held, lists);
        Ok(Lent { buffer, records, head, copier: self.copier.clone(), copies, atlas_copy })
    }

    pub fn take_back(&mut self, lists: &mut ViewClusterBindings) {
        std::mem::swap(&mut self.held, lists);
    }

    pub fn free(&mut self) {
        self.held = empty_lists();
    }
}

impl Lent {
    /// Whether all lies where it lies in `other`.
    pub fn is_as(&self, other: &Self) -> bool {
        (&self.buffer, self.records, self.head) == (&other.buffer, other.records, other.head)
    }

    /// Gives the lists what Bevy wrote to its own: the clusters if the CPU finds them, and else zeros to count from.
    pub fn fill(&self, encoder: &mut wgpu::CommandEncoder) {
        self.copier.run(encoder, &self.copies, [COPY_GROUPS, 1, 1]);
    }

    pub fn copy_atlas(&self, encoder: &mut wgpu::CommandEncoder) {
        if let Some((kernel, group, size)) = &self.atlas_copy {
            let groups = [
                size.width.div_ceil(ATLAS_GROUP),
                size.height.div_ceil(ATLAS_GROUP),
                size.depth_or_array_layers,
            ];
            kernel.run(encoder, std::slice::from_ref(group), groups);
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
