//! The library's own copy of all rigid, opaque meshes, from which one draw fills a map.
//!
//! The positions lie in a texture, since one binding of a buffer holds only 128 MiB. A copy stays on the CPU to
//! fill a larger texture from, because the library submits no commands of its own.

use std::ops::Range;

use bytemuck::{Pod, Zeroable};
use glam::{Vec3, Vec4};

use super::{
    levels::LevelTable,
    quads::{CLUSTER_QUADS, Quad},
};
use crate::{
    Error,
    geometry::Bounds,
    gpu::{Bind, Buffer, Entry, Gpu, Mirror, Ranges, largest_binding, version},
    shader::Slot,
};

pub(crate) const CLUSTER_VERTICES: usize = 4 * CLUSTER_QUADS;
pub(crate) const CLUSTER_TRIANGLES: u32 = 2 * CLUSTER_QUADS as u32;
/// Texels in a row of the texture, and the most rows in a layer.
pub(crate) const POOL_WIDTH: u32 = 1024;
pub(crate) const POOL_HEIGHT: u32 = 2048;

/// `Cluster` in `maps/cull/clusters.wgsl`: its object-space box.
#[repr(C)]
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
pub(crate) struct ClusterRecord {
    pub center: Vec3,
    pub counts: u32,
    pub half_size: Vec3,
    /// Of its level. The GPU reads it from the positions' `w`.
    pub error: f32,
}

#[derive(Debug, Default)]
pub(crate) struct Pool {
    ranges: Ranges,
    positions: Vec<Vec3>,
    /// Rows of the texture, counted on through its layers.
    unsent: Vec<Range<u32>>,
    clusters: Mirror<ClusterRecord>,
    pub(super) levels: LevelTable,
}

impl Pool {
    /// Whether the device's limits leave room for a mesh of so many triangles.
    pub fn has_room(&self, gpu: &Gpu, triangles: usize) -> bool {
        let clusters = self.ranges.end() as usize + triangles.div_ceil(CLUSTER_QUADS);
        (clusters * size_of::<ClusterRecord>()) as u64 <= largest_binding(&gpu.limits)
    }

    /// Simplified levels may fill the pool until it has this many clusters, which leaves half of its room to the meshes.
    pub fn room_for_levels(gpu: &Gpu) -> usize {
        (largest_binding(&gpu.limits) / 2) as usize / size_of::<ClusterRecord>()
    }

    /// With any holes between them.
    pub(super) fn cluster_count(&self) -> u32 {
        self.ranges.end()
    }

    /// With the empty ones that pad the last cluster.
    pub(super) fn quads(&self, clusters: Range<u32>) -> &[Quad] {
        &self.positions.as_chunks().0
            [clusters.start as usize * CLUSTER_QUADS..clusters.end as usize * CLUSTER_QUADS]
    }

    /// Returns the clusters that hold `quads`, which stray up to `error` from their mesh.
    pub(super) fn add(&mut self, quads: &[Quad], error: f32) -> Range<u32> {
        let range = self.ranges.take(quads.len().div_ceil(CLUSTER_QUADS) as u32);
        let texels = range.start as usize * CLUSTER_VERTICES..range.end as usize * CLUSTER_VERTICES;
        let rows =
            (texels.start / POOL_WIDTH as usize) as u32..texels.end.div_ceil(POOL_WIDTH as usize) as u32;
        self.positions.resize(self.positions.len().max((rows.end * POOL_WIDTH) as usize), Vec3::ZERO);
        let (used, spare) = self.positions[texels].split_at_mut(4 * quads.len());
        used.copy_from_slice(quads.as_flattened());
        spare.fill(used[0]);
        match self.unsent.last_mut() {
            Some(last) if (last.start..=last.end).contains(&rows.start) => last.end = last.end.max(rows.end),
            _ => self.unsent.push(rows),
        }

        for (index, quads) in range.clone().zip(quads.chunks(CLUSTER_QUADS)) {
            let bounds = Bounds::around(quads.as_flattened().iter().copied());
            let triangles: u32 = quads.iter().map(|quad| 1 + u32::from(quad[2] != quad[3])).sum();
            let counts = triangles << 8 | quads.len() as u32;
            let record =
                ClusterRecord { center: bounds.center(), counts, half_size: bounds.half_size(), error };
            self.clusters.set(index as usize, record);
        }
        range
    }

    pub(super) fn remove(&mut self, clusters: Range<u32>) {
        self.ranges.give_back(clusters);
    }

    /// The object-space box around some clusters.
    pub fn bounds(&self, clusters: Range<u32>) -> Bounds {
        let records = self.clusters[clusters.start as usize..clusters.end as usize].iter();
        records.map(|record| Bounds::new(record.center, record.half_size)).fold(Bounds::EMPTY, Bounds::union)
    }

    pub(super) fn upload(
        &mut self,
        gpu: &Gpu,
        clusters: &mut Buffer,
        texture: &mut PoolTexture,
    ) -> Result<(), Error> {
        self.clusters.upload(gpu, clusters)?;
        let rows = (self.positions.len() / POOL_WIDTH as usize) as u32;
        let size = texture.0.texture().size();
        let room = size.height * size.depth_or_array_layers;
        if rows > room {
            *texture = PoolTexture::new(gpu, rows.max(room + room / 2));
            self.unsent.clear();
            self.unsent.push(0..rows);
        }
        for mut rows in std::mem::take(&mut self.unsent) {
            while !rows.is_empty() {
                let end = rows.end.min((rows.start + 1).next_multiple_of(POOL_HEIGHT));
                write(gpu, texture.0.texture(), &self.texels(rows.start..end), rows.start..end);
                rows.start = end;
            }
        }
        Ok(())
    }

    fn texels(&self, rows: Range<u32>) -> Vec<Vec4> {
        let texels = (rows.start * POOL_WIDTH) as usize..(rows.end * POOL_WIDTH) as usize;
        let clusters =
            self.positions[texels.clone()].chunks(CLUSTER_VERTICES).zip(texels.start / CLUSTER_VERTICES..);
        let with_error = |(positions, cluster): (&[Vec3], usize)| {
            let error = self.clusters.get(cluster).map_or(0.0, |cluster| cluster.error);
            std::array::from_fn::<_, CLUSTER_VERTICES, _>(|vertex| positions[vertex].extend(error))
        };
        clusters.flat_map(with_error).collect()
    }
}

/// The positions, on the GPU.
#[derive(Debug)]
pub(crate) struct PoolTexture(wgpu::TextureView);

impl PoolTexture {
    pub(super) fn new(gpu: &Gpu, rows: u32) -> Self {
        let size = [POOL_WIDTH, rows.min(POOL_HEIGHT), rows.div_ceil(POOL_HEIGHT)];
        let usage = wgpu::TextureUsages::TEXTURE_BINDING | wgpu::TextureUsages::COPY_DST;
        let descriptor = version::texture(wgpu::TextureFormat::Rgba32Float, size, usage);
        let texture = gpu
            .device
            .create_texture(&wgpu::TextureDescriptor { label: Some("antumbra pool"), ..descriptor });
        let dimension = Some(wgpu::TextureViewDimension::D2Array);
        Self(texture.create_view(&wgpu::TextureViewDescriptor { dimension, ..Default::default() }))
    }

    pub(super) fn bytes(&self) -> u64 {
        let texture = self.0.texture();
        texture.format().theoretical_memory_footprint(texture.size())
    }
}

impl Bind for PoolTexture {
    fn entry(&self) -> Entry {
        Entry::Texture(Slot::Pool, self.0.clone())
    }
}

/// Sends rows that lie in one layer.
fn write(gpu: &Gpu, texture: &wgpu::Texture, texels: &[Vec4], rows: Range<u32>) {
    let origin = wgpu::Origin3d { x: 0, y: rows.start % POOL_HEIGHT, z: rows.start / POOL_HEIGHT };
    let bytes_per_row = Some(POOL_WIDTH * size_of::<Vec4>() as u32);
    gpu.queue.write_texture(
        wgpu::TexelCopyTextureInfo { origin, ..texture.as_image_copy() },
        bytemuck::cast_slice(texels),
        wgpu::TexelCopyBufferLayout { bytes_per_row, ..Default::default() },
        wgpu::Extent3d { width: POOL_WIDTH, height: rows.len() as u32, depth_or_array_layers: 1 },
    );
}
