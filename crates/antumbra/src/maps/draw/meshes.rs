//! Makes what a mesh needs for a draw of its own.

use bytemuck::{Pod, Zeroable};

use super::Pipelines;
use crate::{
    Cutout, Error, Indices, Mesh, VertexStream,
    casters::{CutoutRecord, MeshData, Outline, Source, Streamed, Variant, topology},
    error::within,
    gpu::{self, Author, Entry, Gpu},
    shader::Slot,
};

/// The head of `Topology` in `formats/silhouette.wgsl`, which the faces follow.
#[repr(C)]
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
pub(crate) struct TopologyRecord {
    pub first_word: u32,
    pub stride_words: u32,
}

impl Pipelines {
    pub fn streamed(&mut self, gpu: &Gpu, mesh: &Mesh) -> Result<Streamed, Error> {
        let mut streams = Vec::new();
        let mut bind = |stream: &VertexStream, bytes| {
            let (layout, start) = stream.bound(bytes);
            streams.push((stream.buffer.clone(), start));
            layout
        };
        let cutout = mesh.cutout.as_ref();
        let variant = Variant {
            positions: bind(&mesh.stream, 12),
            uvs: cutout.and_then(|cutout| cutout.texture.as_ref()).map(|(_, _, uvs)| bind(uvs, 8)),
            opacities: cutout.and_then(|cutout| cutout.vertex_opacity.as_ref()).map(|stream| bind(stream, 4)),
            attributes: (mesh.attributes.iter())
                .map(|more| (more.name.to_owned(), more.format, bind(&more.stream, more.format.size())))
                .collect(),
            is_cut_out: cutout.is_some(),
            is_see_through: cutout.is_some_and(Cutout::is_see_through),
            is_one_sided: mesh.is_one_sided,
            shader: mesh.shader.map(str::to_owned),
            bindings: mesh.bindings.as_ref().map(|(layout, _)| layout.clone()),
        };
        let bind_cutout = |cutout: &Cutout| {
            let [record, texture, sampler] = cutout.entries(gpu, &self.white);
            gpu.checked(Author::Host, || gpu.bind(&self.cutout_layout, &[&record, &texture, &sampler]))
        };
        let (indices, index_bytes) = match &mesh.source {
            Source::Gpu(indices) => (indices.clone(), 0),
            Source::Cpu(data) => upload_indices(gpu, data)?,
        };
        Ok(Streamed {
            cutout: cutout.map(bind_cutout).transpose()?,
            pipelines: self.for_mesh(gpu, &variant)?,
            host_group: mesh.bindings.as_ref().map(|(_, group)| group.clone()),
            bytes: index_bytes + cutout.map_or(0, |_| size_of::<CutoutRecord>() as u64),
            variant,
            streams,
            indices,
        })
    }

    /// A draw that was made for another technique, with pipelines of this one.
    pub fn adopt(&mut self, gpu: &Gpu, streamed: &Streamed) -> Result<Streamed, Error> {
        Ok(Streamed { pipelines: self.for_mesh(gpu, &streamed.variant)?, ..streamed.clone() })
    }
}

/// Of a mesh's positions and faces.
pub(crate) fn topology_layout(gpu: &Gpu) -> wgpu::BindGroupLayout {
    let types = [(Slot::HostVertices, gpu::STORAGE), (Slot::Topology, gpu::STORAGE)];
    gpu.layout("antumbra topology", wgpu::ShaderStages::VERTEX, &types)
}

/// `None` if the triangles' edges are not the mesh's outline, or cannot be bound. It then casts plain depth.
pub(crate) fn outline(gpu: &Gpu, mesh: &Mesh) -> Option<Outline> {
    let data = mesh.data().filter(|_| mesh.cutout.is_none() && mesh.shader.is_none())?;
    let VertexStream { buffer, offset, stride } = &mesh.stream;
    let largest = buffer.size().max(((data.triangles().len() + 1) * size_of::<topology::Face>()) as u64);
    let bindable = buffer.usage().contains(wgpu::BufferUsages::STORAGE)
        && buffer.size() % 4 == 0
        && largest <= gpu.limits.max_storage_buffer_binding_size;
    if !bindable {
        return None;
    }
    let positions: Vec<_> = (0..data.vertex_count() as u32).map(|index| data.position(index)).collect();
    let faces = topology::build(&positions, &data.triangles().collect::<Vec<_>>(), !mesh.deforming);
    if faces.is_empty() {
        return None;
    }
    let head = TopologyRecord { first_word: (offset / 4) as u32, stride_words: (stride / 4) as u32 };
    let bytes = [bytemuck::bytes_of(&head), bytemuck::cast_slice(&faces)].concat();
    let topology = gpu.constant_buffer("antumbra topology", wgpu::BufferUsages::STORAGE, &bytes);
    let vertices = Entry::Buffer(Slot::HostVertices, buffer.clone());
    Some(Outline {
        bytes: topology.size(),
        group: gpu.bind(&topology_layout(gpu), &[&vertices, &Entry::Buffer(Slot::Topology, topology)]),
        vertices: 3 * faces.len() as u32,
    })
}

/// Also returns their bytes.
fn upload_indices(gpu: &Gpu, data: &MeshData) -> Result<(Indices, u64), Error> {
    let (count, usage) = (data.indices().len(), wgpu::BufferUsages::INDEX);
    within("bytes of one mesh's indices", 4 * count as u64, gpu.limits.max_buffer_size)?;
    let (buffer, format) = if data.vertex_count() < usize::from(u16::MAX) {
        let short: Vec<u16> = data.indices().map(|index| index as u16).collect();
        (gpu.constant_buffer("antumbra indices", usage, &short), wgpu::IndexFormat::Uint16)
    } else {
        (
            gpu.constant_buffer("antumbra indices", usage, &data.indices().collect::<Vec<_>>()),
            wgpu::IndexFormat::Uint32,
        )
    };
    Ok((Indices::new(&buffer, format, 0..count as u32), buffer.size()))
}
