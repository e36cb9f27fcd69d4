//! A mesh made ready to draw.

use super::{
    Cluster, Indices, Mesh, VertexStream, clusters,
    mesh::Source,
    topology::{self, Face},
};
use crate::{
    error::{Error, within},
    geometry::Bounds,
    gpu::{Gpu, Resource, Verdict},
    maps::{Pipelines, Variant},
};

/// Everything that a draw of one mesh binds.
#[derive(Debug)]
pub(crate) struct Geometry {
    pub pipeline: wgpu::RenderPipeline,
    /// Positions first, then the cut-out's streams, each with the byte to bind it from.
    pub streams: Vec<(wgpu::Buffer, u64)>,
    verdicts: Vec<Verdict>,
    pub indices: Indices,
    /// Empty where the mesh is culled whole.
    pub clusters: Vec<Cluster>,
    pub cutout: Option<wgpu::BindGroup>,
    pub host_bindings: Option<wgpu::BindGroup>,
    pub silhouette: Option<Silhouette>,
    /// Whether the host's vertex shader may move it in any frame.
    pub restless: bool,
    /// Whether it is drawn as a dither.
    pub blended: bool,
    /// GPU memory that the library made for it.
    pub bytes: u64,
}

/// The topology-aware mesh, bound beside the host's positions.
#[derive(Debug)]
pub(crate) struct Silhouette {
    pub group: wgpu::BindGroup,
    pub faces: u32,
}

impl Geometry {
    /// The geometry and its object-space bounds.
    pub(super) fn new(gpu: &Gpu, pipelines: &mut Pipelines, mesh: Mesh) -> Result<(Self, Bounds), Error> {
        let bounds = mesh.validate(gpu)?;
        let uvs = mesh.cutout.as_ref().and_then(|cutout| cutout.texture.as_ref()).map(|(_, _, uvs)| uvs);
        let opacities = mesh.cutout.as_ref().and_then(|cutout| cutout.vertex_opacity.as_ref());
        let streams = [(Some(&mesh.stream), 12), (uvs, 8), (opacities, 4)]
            .map(|(stream, bytes)| stream.map(|stream| (stream, stream.bound(bytes))));
        let variant = Variant {
            streams: streams.map(|stream| stream.map(|(_, (layout, _))| layout)),
            cutout: mesh.cutout.is_some(),
            shader: mesh.shader.map(str::to_owned),
            bindings: mesh.bindings.as_ref().map(|(layout, _)| layout.clone()),
        };
        let (cutout, bound) =
            mesh.cutout.as_ref().map(|cutout| pipelines.bind_cutout(gpu, cutout)).transpose()?.unzip();
        let (pipeline, compiled) = pipelines.for_mesh(gpu, variant)?;
        let mut geometry = Self {
            pipeline,
            verdicts: bound.into_iter().chain([compiled]).collect(),
            streams: streams
                .into_iter()
                .flatten()
                .map(|(stream, (_, start))| (stream.buffer.clone(), start))
                .collect(),
            indices: Indices::sequential(0..0),
            clusters: Vec::new(),
            bytes: if cutout.is_some() { Pipelines::CUTOUT_BYTES } else { 0 },
            cutout,
            host_bindings: mesh.bindings.as_ref().map(|(_, group)| group.clone()),
            silhouette: None,
            blended: mesh.cutout.as_ref().is_some_and(|cutout| cutout.cutoff.is_none()),
            restless: mesh.shader.is_some(),
        };
        match mesh.source {
            Source::Gpu(ref indices) => geometry.indices = indices.clone(),
            Source::Cpu { positions, indices } => {
                within(
                    "bytes of one mesh's indices",
                    size_of_val(indices) as u64,
                    gpu.limits.max_buffer_size,
                )?;
                let triangles = indices.as_chunks().0;
                geometry.index(gpu, &mesh, positions, triangles);
                if let Some(layout) = pipelines.topology_layout() {
                    geometry.find_topology(gpu, layout, &mesh, positions, triangles);
                }
            }
        }
        Ok((geometry, bounds))
    }

    /// `Ok(false)` until a browser has judged its pipeline and bindings.
    pub(super) fn is_valid(&self) -> Result<bool, Error> {
        self.verdicts.iter().try_fold(true, |all, verdict| Ok(verdict.is_valid()? && all))
    }

    /// Makes the library's own index buffer, in the order of the clusters.
    fn index(&mut self, gpu: &Gpu, mesh: &Mesh, positions: &[[f32; 3]], triangles: &[[u32; 3]]) {
        let rigid = !mesh.deforming && mesh.shader.is_none();
        // Where only positions matter, welding leaves fewer vertices to transform: a third, if flat-shaded.
        let mut triangles = if rigid && self.streams.len() == 1 {
            topology::weld(positions, triangles)
        } else {
            triangles.to_vec()
        };
        if rigid {
            self.clusters = clusters::build(positions, &mut triangles);
        }
        let (indices, usage) = (triangles.as_flattened(), wgpu::BufferUsages::INDEX);
        let (buffer, format) = if positions.len() < usize::from(u16::MAX) {
            let short: Vec<u16> = indices.iter().map(|&index| index as u16).collect();
            (gpu.constant_buffer("antumbra indices", usage, &short), wgpu::IndexFormat::Uint16)
        } else {
            (gpu.constant_buffer("antumbra indices", usage, indices), wgpu::IndexFormat::Uint32)
        };
        self.bytes += buffer.size();
        self.indices = Indices::new(&buffer, format, 0..indices.len() as u32);
    }

    /// Leaves the mesh casting plain depth if its triangles' edges are not its outline, or cannot be bound.
    fn find_topology(
        &mut self,
        gpu: &Gpu,
        layout: &wgpu::BindGroupLayout,
        mesh: &Mesh,
        positions: &[[f32; 3]],
        triangles: &[[u32; 3]],
    ) {
        let VertexStream { buffer, offset, stride } = &mesh.stream;
        let largest = buffer.size().max(((triangles.len() + 1) * size_of::<Face>()) as u64);
        let bindable = buffer.usage().contains(wgpu::BufferUsages::STORAGE)
            && buffer.size() % 4 == 0
            && largest <= gpu.limits.max_storage_buffer_binding_size;
        if mesh.cutout.is_some() || mesh.shader.is_some() || !bindable {
            return;
        }
        let faces = topology::build(positions, triangles, !mesh.deforming);
        if faces.is_empty() {
            return;
        }
        let words = [&[(offset / 4) as u32, (stride / 4) as u32], bytemuck::cast_slice(&faces)].concat();
        let topology = gpu.constant_buffer("antumbra topology", wgpu::BufferUsages::STORAGE, &words);
        self.bytes += topology.size();
        let group = gpu.bind(layout, &[Resource::Buffer(buffer.clone()), Resource::Buffer(topology)]);
        self.silhouette = Some(Silhouette { group, faces: faces.len() as u32 });
    }
}
