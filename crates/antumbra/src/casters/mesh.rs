//! A mesh, as the host describes it.

use super::{Attribute, Cutout, MeshData, VertexIndex, VertexStream};
use crate::{
    error::{Error, require, within},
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

/// Triangles that can block light, with both of their sides. [`Caster`](crate::Caster)s place them.
#[derive(Clone, Debug)]
pub struct Mesh<'a> {
    pub(crate) stream: VertexStream,
    pub(crate) source: Source<'a>,
    pub(crate) bounds: Option<Bounds>,
    pub(crate) cutout: Option<Cutout>,
    pub(crate) deforming: bool,
    pub(crate) is_one_sided: bool,
    pub(crate) shader: Option<&'a str>,
    pub(crate) attributes: Vec<Attribute<'a>>,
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
        Self::from_bytes(stream, bytemuck::cast_slice(positions), 0, size_of::<[f32; 3]>(), indices)
    }

    /// As [`new`](Self::new), from interleaved `vertices` and 16- or 32-bit `indices`, as they lie. The first position
    /// is `offset` bytes in, and the next follows every `stride` bytes.
    pub fn from_bytes(
        stream: VertexStream,
        vertices: &'a [u8],
        offset: usize,
        stride: usize,
        indices: &'a [impl VertexIndex],
    ) -> Self {
        Self::from_source(stream, Source::Cpu(MeshData::new(vertices, offset, stride, indices)))
    }

    /// A mesh that exists only on the GPU, within the object-space box `[min, max]`. It is culled whole
    /// and casts plain depth.
    pub fn from_buffers(stream: VertexStream, indices: Indices, bounds: [[f32; 3]; 2]) -> Self {
        Self::from_source(stream, Source::Gpu(indices)).bounds(bounds)
    }

    fn from_source(stream: VertexStream, source: Source<'a>) -> Self {
        Self {
            stream,
            source,
            bounds: None,
            cutout: None,
            deforming: false,
            is_one_sided: false,
            shader: None,
            attributes: Vec::new(),
            bindings: None,
        }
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

    /// Whether a triangle casts only when its front faces the light. The front is the side from which its corners run
    /// counter-clockwise in object space, and a caster that mirrors the mesh keeps it. So a sky dome that faces inward
    /// lets the sun in. Default: `false`, and both sides cast.
    #[must_use]
    pub fn one_sided(self, is_one_sided: bool) -> Self {
        Self { is_one_sided, ..self }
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
    /// [`data`](crate::Caster::data)`: u32`. Give [`bounds`](Self::bounds) that hold the motion, here or
    /// [for each caster](crate::Caster::bounds). The mesh
    /// counts as changed in every frame, is culled whole and casts plain depth.
    #[must_use]
    pub fn vertex_shader(self, wgsl: &'a str) -> Self {
        Self { shader: Some(wgsl), ..self }
    }

    /// Adds the field `name` to the [`vertex_shader`](Self::vertex_shader)'s `AntumbraVertex`, such as a skin's joints
    /// or weights. Its type is what WGSL gives `format`: `vec4u` for `Uint16x4`. There is room for four, and up to two
    /// more where there is no cut-out.
    #[must_use]
    pub fn vertex_attribute(
        mut self,
        name: &'a str,
        format: wgpu::VertexFormat,
        stream: VertexStream,
    ) -> Self {
        self.attributes.push(Attribute { name, format, stream });
        self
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
        self.stream.validate("the positions", 12, vertices, gpu)?;
        self.cutout.iter().try_for_each(|cutout| cutout.validate(vertices, gpu))?;
        self.attributes.iter().try_for_each(|attribute| attribute.validate(vertices, gpu))?;
        let is_read = self.attributes.is_empty() || self.shader.is_some();
        require(is_read, "only a mesh with a `vertex_shader` reads further attributes")?;
        let of_cutout = |cutout: &Cutout| {
            usize::from(cutout.texture.is_some()) + usize::from(cutout.vertex_opacity.is_some())
        };
        let streams = 1 + self.cutout.as_ref().map_or(0, of_cutout) + self.attributes.len();
        // The list of casters takes one.
        within("streams of one mesh", streams as u64, u64::from(gpu.limits.max_vertex_buffers) - 1)?;
        let bounds = self.bounds.unwrap_or(own_bounds);
        bounds.validate("a mesh's bounds")?;
        Ok(bounds)
    }
}
