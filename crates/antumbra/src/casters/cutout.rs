//! Where a mesh lets light through.

use bytemuck::{Pod, Zeroable};
use glam::{Vec2, Vec3};

use super::VertexStream;
use crate::{
    error::{Error, require},
    gpu::{Entry, Gpu},
    shader::Slot,
};

/// `AntumbraCutout` in `cutout.wgsl`.
#[repr(C)]
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
pub(crate) struct CutoutRecord {
    pub u: Vec3,
    pub opacity: f32,
    pub v: Vec3,
    pub cutoff: f32,
    pub transmission: Vec3,
    pub padding: u32,
}

/// Where a mesh lets light through. Its opacity is the product of the parts given.
#[derive(Clone, Debug)]
pub struct Cutout {
    pub(crate) cutoff: Option<f32>,
    pub(crate) opacity: f32,
    transmission: Vec3,
    pub(crate) texture: Option<(wgpu::TextureView, wgpu::Sampler, VertexStream)>,
    pub(crate) uv_transform: [Vec2; 3],
    pub(crate) vertex_opacity: Option<VertexStream>,
}

impl Cutout {
    /// The mesh blocks light where its opacity is at least `cutoff`: leaves, fences.
    pub fn mask(cutoff: f32) -> Self {
        Self { cutoff: Some(cutoff), ..Self::blend() }
    }

    /// The mesh blocks the share of the light that its opacity says. Without
    /// [`colored_shadows`](crate::Settings::colored_shadows) that is a dither of 4×4 texels, which the default filter
    /// smooths.
    pub fn blend() -> Self {
        let uv_transform = [Vec2::X, Vec2::Y, Vec2::ZERO];
        Self {
            cutoff: None,
            opacity: 1.0,
            transmission: Vec3::ZERO,
            texture: None,
            uv_transform,
            vertex_opacity: None,
        }
    }

    /// A factor for the whole mesh. Default: 1.
    #[must_use]
    pub fn opacity(self, opacity: f32) -> Self {
        Self { opacity, ..self }
    }

    /// Makes the mesh glass: where it is there, it lets through this share of red, green and blue, each from 0 to 1,
    /// times its [`texture`](Self::texture)'s colour. Without [`colored_shadows`](crate::Settings::colored_shadows) it
    /// casts the mean of the three, as a dither. Default: none.
    #[must_use]
    pub fn transmission(self, color: [f32; 3]) -> Self {
        Self { transmission: color.into(), ..self }
    }

    /// The alpha of a filterable 2D texture, at two floats a vertex. Its finest level is read, so that
    /// leaves keep their coverage at any distance.
    #[must_use]
    pub fn texture(self, view: &wgpu::TextureView, sampler: &wgpu::Sampler, uvs: VertexStream) -> Self {
        Self { texture: Some((view.clone(), sampler.clone(), uvs)), ..self }
    }

    /// The columns of an affine transform: the texture is read at `u * columns[0] + v * columns[1] + columns[2]`.
    /// Default: the identity.
    #[must_use]
    pub fn uv_transform(self, columns: [[f32; 2]; 3]) -> Self {
        Self { uv_transform: columns.map(Vec2::from), ..self }
    }

    /// One float a vertex.
    #[must_use]
    pub fn vertex_opacity(self, stream: VertexStream) -> Self {
        Self { vertex_opacity: Some(stream), ..self }
    }

    /// Whether it can stop a part of a ray's light.
    pub(crate) fn is_see_through(&self) -> bool {
        self.cutoff.is_none() || self.transmission != Vec3::ZERO
    }

    /// Its numbers in a new buffer, and its texture and sampler, or else `white`.
    pub(crate) fn entries(&self, gpu: &Gpu, white: &(wgpu::TextureView, wgpu::Sampler)) -> [Entry; 3] {
        let record = gpu.constant_buffer("antumbra cut-out", wgpu::BufferUsages::UNIFORM, &[self.record()]);
        let (view, sampler) =
            self.texture.as_ref().map_or((&white.0, &white.1), |(view, sampler, _)| (view, sampler));
        [
            Entry::Buffer(Slot::Cutout, record),
            Entry::Texture(Slot::CutoutTexture, view.clone()),
            Entry::Sampler(sampler.clone()),
        ]
    }

    fn record(&self) -> CutoutRecord {
        let [u, v] = [0, 1].map(|row| self.uv_transform.map(|column| column[row]).into());
        let cutoff = self.cutoff.map_or(-1.0, |cutoff| cutoff.max(0.0));
        CutoutRecord { u, opacity: self.opacity, v, cutoff, transmission: self.transmission, padding: 0 }
    }

    pub(super) fn validate(&self, vertices: u64, gpu: &Gpu) -> Result<(), Error> {
        let finite = self.opacity.is_finite() && self.cutoff.is_none_or(f32::is_finite);
        require(finite, "a cut-out's opacity and cutoff must be finite")?;
        require(
            self.uv_transform.iter().all(|column| column.is_finite()),
            "a cut-out's UV transform must be finite",
        )?;
        require(
            self.transmission.to_array().iter().all(|share| (0.0..=1.0).contains(share)),
            format_args!("a cut-out's transmission must be from 0 to 1, not {}", self.transmission),
        )?;
        if let Some((_, _, uvs)) = &self.texture {
            uvs.validate("the texture coordinates", 8, vertices, gpu)?;
        }
        self.vertex_opacity.iter().try_for_each(|stream| stream.validate("the opacities", 4, vertices, gpu))
    }
}
