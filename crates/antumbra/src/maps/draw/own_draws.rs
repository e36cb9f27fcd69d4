//! The draws of meshes that cannot come from the pool, and of meshes' outlines.

use std::{ops::Range, sync::Arc};

use bytemuck::{Pod, Zeroable};
use wgpu::util::DeviceExt;

use super::{Pipelines, pipelines::Variant};
use crate::{
    Cutout, Error, Indices, Mesh, MeshId, VertexStream,
    casters::{MeshData, Source, topology},
    error::within,
    gpu::{Author, Gpu, Resource, Verdict, version},
    handle::{Arena, Key},
};

/// `AntumbraCutout` in `cutout.wgsl`.
#[repr(C)]
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
pub(crate) struct CutoutRecord {
    pub opacity: f32,
    pub cutoff: f32,
    pub padding: [u32; 2],
}

/// The head of `Topology` in `formats/silhouette.wgsl`, which the faces follow.
#[repr(C)]
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
pub(crate) struct TopologyRecord {
    pub first_word: u32,
    pub stride_words: u32,
}

/// Everything that one draw binds.
#[derive(Debug, Default)]
pub(crate) struct OwnDraw {
    /// `None` for an outline, which the format draws with its own.
    pub pipeline: Option<wgpu::RenderPipeline>,
    /// A cut-out's or an outline's, as group 1.
    pub group: Option<wgpu::BindGroup>,
    pub host_group: Option<wgpu::BindGroup>,
    /// Each with the byte to bind it from.
    pub streams: Vec<(wgpu::Buffer, u64)>,
    pub indices: Option<(wgpu::Buffer, wgpu::IndexFormat)>,
    /// Of the indices, or else of the vertices.
    pub range: Range<u32>,
    verdicts: Vec<Verdict>,
    /// Whether a mistake in it could not be seen on the CPU, so that it must wait for a browser's verdict.
    waits: bool,
    bytes: u64,
}

impl OwnDraw {
    pub fn body(gpu: &Gpu, pipelines: &mut Pipelines, mesh: &Mesh) -> Result<Self, Error> {
        let mut draw = Self { waits: mesh.shader.is_some(), ..Self::default() };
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
            is_cut_out: cutout.is_some(),
            shader: mesh.shader.map(str::to_owned),
            bindings: mesh.bindings.as_ref().map(|(layout, _)| layout.clone()),
        };
        if let Some(cutout) = cutout {
            let (group, verdict) = gpu.checked(Author::Host, || bind_cutout(gpu, pipelines, cutout))?;
            draw.group = Some(group);
            draw.verdicts.push(verdict);
            draw.bytes += size_of::<CutoutRecord>() as u64;
        }
        let (pipeline, verdict) = pipelines.for_mesh(gpu, variant)?;
        draw.pipeline = Some(pipeline);
        draw.verdicts.push(verdict);
        draw.host_group = mesh.bindings.as_ref().map(|(_, group)| group.clone());
        Indices { buffer: draw.indices, range: draw.range } = match &mesh.source {
            Source::Gpu(indices) => indices.clone(),
            Source::Cpu(data) => {
                let indices = upload_indices(gpu, data)?;
                draw.bytes += indices.buffer.as_ref().map_or(0, |(buffer, _)| buffer.size());
                indices
            }
        };
        Ok(draw)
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
    fn is_valid(&self) -> Result<bool, Error> {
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
    let cutoff = cutout.cutoff.map_or(-1.0, |cutoff| cutoff.max(0.0));
    let record = CutoutRecord { opacity: cutout.opacity, cutoff, padding: [0; 2] };
    let uniform = gpu.constant_buffer("antumbra cut-out", wgpu::BufferUsages::UNIFORM, &[record]);
    let (view, sampler) = cutout
        .texture
        .as_ref()
        .map_or(pipelines.white.clone(), |(view, sampler, _)| (view.clone(), sampler.clone()));
    gpu.bind(
        &pipelines.cutout_layout,
        &[Resource::Buffer(uniform), Resource::Texture(view), Resource::Sampler(sampler)],
    )
}

/// What a cut-out with no texture reads.
pub(super) fn white_texel(gpu: &Gpu) -> (wgpu::TextureView, wgpu::Sampler) {
    let descriptor =
        version::texture(wgpu::TextureFormat::Rgba8Unorm, [1; 3], wgpu::TextureUsages::TEXTURE_BINDING);
    let texture = gpu.device.create_texture_with_data(&gpu.queue, &descriptor, Default::default(), &[255; 4]);
    (texture.create_view(&Default::default()), gpu.device.create_sampler(&Default::default()))
}

#[derive(Debug)]
struct Registered {
    draw: Arc<OwnDraw>,
    /// `None` only while its mesh is being added.
    mesh: Option<MeshId>,
    is_judged: bool,
}

/// All of them, by number.
#[derive(Debug)]
pub(crate) struct OwnDraws {
    draws: Arena<Registered>,
    unjudged: Vec<Key>,
    bytes: u64,
}

impl Default for OwnDraws {
    fn default() -> Self {
        Self { draws: Arena::new("mesh"), unjudged: Vec::new(), bytes: 0 }
    }
}

impl OwnDraws {
    /// `add_mesh` is given the draws' numbers, and returns the mesh that they belong to.
    #[cfg_attr(target_family = "wasm", allow(clippy::arc_with_non_send_sync))]
    pub fn add(
        &mut self,
        draws: impl Iterator<Item = OwnDraw>,
        add_mesh: impl FnOnce(Vec<u32>) -> MeshId,
    ) -> MeshId {
        let first = self.unjudged.len();
        for draw in draws {
            self.bytes += draw.bytes;
            self.unjudged.push(self.draws.insert(Registered {
                draw: Arc::new(draw),
                mesh: None,
                is_judged: false,
            }));
        }
        let mesh = add_mesh(self.unjudged[first..].iter().map(|key| key.slot).collect());
        for &key in &self.unjudged[first..] {
            self.draws.get_mut(key).into_iter().for_each(|registered| registered.mesh = Some(mesh));
        }
        mesh
    }

    pub fn remove(&mut self, number: u32) {
        self.bytes -= self.draws.remove_at(number).map_or(0, |registered| registered.draw.bytes);
        self.unjudged.retain(|key| key.slot != number);
    }

    /// Notes the verdicts that have come, and returns a mesh that was refused.
    pub fn hear_verdicts(&mut self) -> Option<(MeshId, Error)> {
        let mut refused = None;
        self.unjudged.retain(|&key| {
            let Ok(registered) = self.draws.get_mut(key) else { return false };
            match registered.draw.is_valid() {
                Ok(is_valid) => registered.is_judged = is_valid,
                Err(error) => refused = registered.mesh.map(|mesh| (mesh, error)),
            }
            !registered.is_judged
        });
        refused
    }

    /// A draw that may be issued, and its mesh.
    pub fn ready(&self, number: u32) -> Option<(&Arc<OwnDraw>, MeshId)> {
        let Registered { draw, mesh, is_judged } = self.draws.at(number)?;
        Some((draw, (*mesh)?)).filter(|_| *is_judged || !draw.waits)
    }

    pub fn numbers(&self) -> Range<u32> {
        0..self.draws.slot_count() as u32
    }

    pub fn len(&self) -> usize {
        self.draws.len()
    }

    pub fn bytes(&self) -> u64 {
        self.bytes
    }
}
