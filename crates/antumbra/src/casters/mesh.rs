//! A mesh, as the host describes it.

use super::{MeshData, VertexStream};
use crate::{
    error::{Error, require},
    geometry::Bounds,
    gpu::Gpu,
};

/// Which vertices make a mesh's triangles, three at a time.
#[derive(Clone, Debug)]
pub struct Indices {
    pub(crate) buffer: Option<(wgpu::Buffer, wgpu::IndexFormat)>,
    pub(crate) range: std::ops::Range<u32>,
}

impl Indices {
    /// The indices `range` of a buffer of the host's, which needs the usage `INDEX`.
    pub fn new(buffer: &wgpu::Buffer, format: wgpu::IndexFormat, range: std::ops::Range<u32>) -> Self {
        Self { buffer: Some((buffer.clone(), format)), range }
    }

    /// No index buffer: the vertices `range`, in order.
    pub fn sequential(range: std::ops::Range<u32>) -> Self {
        Self { buffer: None, range }
    }
}

/// Where a mesh lets light through. Its opacity is the product of the parts given.
#[derive(Clone, Debug)]
pub struct Cutout {
    pub(crate) cutoff: Option<f32>,
    pub(crate) opacity: f32,
    pub(crate) texture: Option<(wgpu::TextureView, wgpu::Sampler, VertexStream)>,
    pub(crate) vertex_opacity: Option<VertexStream>,
}

impl Cutout {
    /// The mesh blocks light where its opacity is at least `cutoff`: leaves, fences.
    pub fn mask(cutoff: f32) -> Self {
        Self { cutoff: Some(cutoff), ..Self::blend() }
    }

    /// The mesh blocks the share of the light that its opacity says, as a dither of 4×4 texels, which
    /// the default filter smooths.
    pub fn blend() -> Self {
        Self { cutoff: None, opacity: 1.0, texture: None, vertex_opacity: None }
    }

    /// A factor for the whole mesh. Default: 1.
    #[must_use]
    pub fn opacity(self, opacity: f32) -> Self {
        Self { opacity, ..self }
    }

    /// The alpha of a filterable 2D texture, at two floats a vertex. Its finest level is read, so that
    /// leaves keep their coverage at any distance.
    #[must_use]
    pub fn texture(self, view: &wgpu::TextureView, sampler: &wgpu::Sampler, uvs: VertexStream) -> Self {
        Self { texture: Some((view.clone(), sampler.clone(), uvs)), ..self }
    }

    /// One float a vertex.
    #[must_use]
    pub fn vertex_opacity(self, stream: VertexStream) -> Self {
        Self { vertex_opacity: Some(stream), ..self }
    }
}

/// Triangles that can block light, with both of their sides. [`Caster`](crate::Caster)s place them.
#[derive(Clone, Debug)]
pub struct Mesh<'a> {
    pub(crate) stream: VertexStream,
    pub(crate) source: Source<'a>,
    pub(crate) bounds: Option<Bounds>,
    pub(crate) cutout: Option<Cutout>,
    pub(crate) deforming: bool,
    pub(crate) shader: Option<&'a str>,
    pub(crate) bindings: Option<(wgpu::BindGroupLayout, wgpu::BindGroup)>,
}

#[derive(Clone, Debug)]
pub(crate) enum Source<'a> {
    Cpu(MeshData<'a>),
    Gpu(Indices),
}

impl<'a> Mesh<'a> {
    /// A mesh drawn from `stream`, three floats a vertex. The same `positions`, and three `indices` for each
    /// triangle, are read once. If it is rigid and opaque the library keeps a copy, and draws all such meshes at once.
    ///
    /// The silhouette filters also need the usage `STORAGE` on the stream's buffer; without it the mesh
    /// casts plain depth.
    pub fn new(stream: VertexStream, positions: &'a [[f32; 3]], indices: &'a [u32]) -> Self {
        Self::from_source(stream, Source::Cpu(MeshData { positions, indices }))
    }

    /// A mesh that exists only on the GPU, within the object-space box `[min, max]`. It is culled whole
    /// and casts plain depth.
    pub fn from_buffers(stream: VertexStream, indices: Indices, bounds: [[f32; 3]; 2]) -> Self {
        Self::from_source(stream, Source::Gpu(indices)).bounds(bounds)
    }

    fn from_source(stream: VertexStream, source: Source<'a>) -> Self {
        Self { stream, source, bounds: None, cutout: None, deforming: false, shader: None, bindings: None }
    }

    /// The object-space box `[min, max]` that holds the mesh however it bends. Default: its positions'.
    #[must_use]
    pub fn bounds(self, [min, max]: [[f32; 3]; 2]) -> Self {
        Self { bounds: Some(Bounds { min: min.into(), max: max.into() }), ..self }
    }

    /// Lets light through parts of the mesh. By default it is opaque.
    #[must_use]
    pub fn cutout(self, cutout: Cutout) -> Self {
        Self { cutout: Some(cutout), ..self }
    }

    /// Whether the host rewrites the positions in the stream, calling
    /// [`Shadows::update_mesh`](crate::Shadows::update_mesh) each time. Default: `false`.
    #[must_use]
    pub fn deforming(self, deforming: bool) -> Self {
        Self { deforming, ..self }
    }

    /// Moves each vertex with the host's WGSL, which defines
    /// `fn antumbra_deform(vertex: AntumbraVertex) -> vec3f` and returns an object-space position.
    ///
    /// `AntumbraVertex` has `position: vec3f`, `index: u32`, `world_from_object: mat4x4f` and the caster's
    /// [`data`](crate::Caster::data)`: u32`. Give [`bounds`](Self::bounds) that hold the motion. The mesh
    /// counts as changed in every frame, is culled whole and casts plain depth.
    #[must_use]
    pub fn vertex_shader(self, wgsl: &'a str) -> Self {
        Self { shader: Some(wgsl), ..self }
    }

    /// What the [`vertex_shader`](Self::vertex_shader) reads, as its `@group(2)`, with no dynamic offsets.
    #[must_use]
    pub fn vertex_bindings(self, layout: &wgpu::BindGroupLayout, group: &wgpu::BindGroup) -> Self {
        Self { bindings: Some((layout.clone(), group.clone())), ..self }
    }

    pub(crate) fn data(&self) -> Option<&MeshData<'a>> {
        match &self.source {
            Source::Cpu(data) => Some(data),
            Source::Gpu(_) => None,
        }
    }

    /// Whether the CPU's positions are the ones that are drawn, for good.
    pub(crate) fn is_rigid(&self) -> bool {
        self.data().is_some() && !self.deforming && self.shader.is_none()
    }

    /// Checks everything that can be checked on the CPU, and returns the mesh's bounds.
    pub(crate) fn validate(&self, gpu: &Gpu) -> Result<Bounds, Error> {
        let (count, vertices, own_bounds) = match &self.source {
            Source::Cpu(data) => {
                let (vertices, bounds) = data.validate()?;
                (data.indices().len(), vertices, bounds)
            }
            Source::Gpu(Indices { buffer: None, range }) => (range.len(), range.end.into(), Bounds::EMPTY),
            Source::Gpu(Indices { buffer: Some((buffer, format)), range }) => {
                let usable = buffer.usage().contains(wgpu::BufferUsages::INDEX);
                require(usable, "the index buffer needs the usage INDEX")?;
                let held = buffer.size() / format.byte_size() as u64;
                require(
                    u64::from(range.end) <= held,
                    format_args!("indices {range:?} are past a buffer of {held}"),
                )?;
                (range.len(), 1, Bounds::EMPTY)
            }
        };
        require(
            count > 0 && count % 3 == 0,
            format_args!("a mesh needs three indices a triangle, and has {count}"),
        )?;
        self.stream.validate("the positions", 3, vertices, gpu)?;
        if let Some(cutout) = &self.cutout {
            let finite = cutout.opacity.is_finite() && cutout.cutoff.is_none_or(f32::is_finite);
            require(finite, "a cut-out's opacity and cutoff must be finite")?;
            if let Some((_, _, uvs)) = &cutout.texture {
                uvs.validate("the texture coordinates", 2, vertices, gpu)?;
            }
            if let Some(opacities) = &cutout.vertex_opacity {
                opacities.validate("the opacities", 1, vertices, gpu)?;
            }
        }
        let bounds = self.bounds.unwrap_or(own_bounds);
        bounds.validate("a mesh's bounds")?;
        Ok(bounds)
    }
}
