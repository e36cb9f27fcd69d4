//! The draws of meshes that cannot come from the pool, and of meshes' outlines.

use std::ops::Range;

use bytemuck::{Pod, Zeroable};

use super::{Pipelines, variant::Variant};
use crate::{
    Cutout, Error, Indices, Mesh, VertexStream,
    casters::{MeshData, Source, topology},
    error::within,
    gpu::{Author, Gpu, Resource, Verdict},
};

/// The head of `Topology` in `formats/silhouette.wgsl`, which the faces follow.
#[repr(C)]
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
pub(crate) struct TopologyRecord {
    pub first_word: u32,
    pub stride_words: u32,
}

/// Everything that one draw binds.
#[derive(Clone, Debug, Default)]
pub(crate) struct OwnDraw {
    /// `None` for an outline, which the format draws with its own.
    pub pipeline: Option<wgpu::RenderPipeline>,
    /// Multiplies a see-through mesh's colour into the tints, if shadows have colour.
    pub tint_pipeline: Option<wgpu::RenderPipeline>,
    /// A cut-out's or an outline's, as group 1.
    pub group: Option<wgpu::BindGroup>,
    pub host_group: Option<wgpu::BindGroup>,
    /// Each with the byte to bind it from.
    pub streams: Vec<(wgpu::Buffer, u64)>,
    pub indices: Option<(wgpu::Buffer, wgpu::IndexFormat)>,
    /// Of the indices, or else of the vertices.
    pub range: Range<u32>,
    verdicts: Vec<Verdict>,
    variant: Option<Variant>,
    pub(super) bytes: u64,
}

impl OwnDraw {
    pub fn body(gpu: &Gpu, pipelines: &mut Pipelines, mesh: &Mesh) -> Result<Self, Error> {
        let mut draw = Self::default();
        let mut bind = |stream: &VertexStream, bytes| {
            let (layout, start) = stream.bound(bytes);
            draw.streams.push((stream.buffer.clone(), start));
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
            tints: false,
            shader: mesh.shader.map(str::to_owned),
            bindings: mesh.bindings.as_ref().map(|(layout, _)| layout.clone()),
        };
        if let Some(cutout) = cutout {
            let (group, verdict) = gpu.checked(Author::Host, || bind_cutout(gpu, pipelines, cutout))?;
            draw.group = Some(group);
            draw.verdicts.push(verdict);
            draw.bytes += size_of_val(&cutout.record()) as u64;
        }
        draw.variant = Some(variant);
        draw.host_group = mesh.bindings.as_ref().map(|(_, group)| group.clone());
        Indices { buffer: draw.indices, range: draw.range } = match &mesh.source {
            Source::Gpu(indices) => indices.clone(),
            Source::Cpu(data) => {
                let indices = upload_indices(gpu, data)?;
                draw.bytes += indices.buffer.as_ref().map_or(0, |(buffer, _)| buffer.size());
                indices
            }
        };
        draw.remade(gpu, pipelines)
    }

    /// The same draw, with its pipeline from `pipelines`.
    pub(super) fn remade(&self, gpu: &Gpu, pipelines: &mut Pipelines) -> Result<Self, Error> {
        let mut draw = self.clone();
        if let Some(variant) = &self.variant {
            let (pipeline, verdict) = pipelines.for_mesh(gpu, variant)?;
            draw.pipeline = Some(pipeline);
            draw.verdicts.retain(|verdict| verdict.is_valid() != Ok(true));
            draw.verdicts.push(verdict);
            let tints = (variant.is_see_through && pipelines.settings.colored_shadows)
                .then(|| pipelines.for_mesh(gpu, &Variant { tints: true, ..variant.clone() }));
            let (pipeline, verdict) = tints.transpose()?.unzip();
            draw.tint_pipeline = pipeline;
            draw.verdicts.extend(verdict);
        }
        Ok(draw)
    }

    pub fn host_layout(&self) -> Option<&wgpu::BindGroupLayout> {
        self.variant.as_ref()?.bindings.as_ref()
    }

    /// Whether a mistake in it could not be seen on the CPU, so that it must wait for a browser's verdict.
    pub(super) fn waits(&self) -> bool {
        self.variant.as_ref().is_some_and(|variant| variant.shader.is_some())
    }

    /// `None` if the triangles' edges are not the mesh's outline, or cannot be bound. It then casts plain depth.
    pub fn outline(gpu: &Gpu, layout: &wgpu::BindGroupLayout, mesh: &Mesh) -> Option<Self> {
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
        Some(Self {
            bytes: topology.size(),
            group: Some(gpu.bind(layout, &[Resource::Buffer(buffer.clone()), Resource::Buffer(topology)])),
            range: 0..3 * faces.len() as u32,
            ..Self::default()
        })
    }

    /// `Ok(false)` until a browser has judged its pipeline and bindings.
    pub(super) fn is_valid(&self) -> Result<bool, Error> {
        self.verdicts.iter().try_fold(true, |all, verdict| Ok(verdict.is_valid()? && all))
    }
}

fn upload_indices(gpu: &Gpu, data: &MeshData) -> Result<Indices, Error> {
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
    Ok(Indices::new(&buffer, format, 0..count as u32))
}

fn bind_cutout(gpu: &Gpu, pipelines: &Pipelines, cutout: &Cutout) -> wgpu::BindGroup {
    let uniform = gpu.constant_buffer("antumbra cut-out", wgpu::BufferUsages::UNIFORM, &[cutout.record()]);
    let (view, sampler) = cutout
        .texture
        .as_ref()
        .map_or(pipelines.white.clone(), |(view, sampler, _)| (view.clone(), sampler.clone()));
    gpu.bind(
        &pipelines.cutout_layout,
        &[Resource::Buffer(uniform), Resource::Texture(view), Resource::Sampler(sampler)],
    )
}
