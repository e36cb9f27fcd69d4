//! Materials and their textures.

use std::sync::LazyLock;

use glam::{Vec3, Vec4};

/// The part of glTF's metallic-roughness model that shows shadows well.
#[derive(Clone, Debug, PartialEq)]
pub struct Material {
    /// Linear colour and opacity, which multiply the texture's and the vertices'.
    pub base_color: Vec4,
    /// Index into [`Scene::textures`](crate::Scene::textures).
    pub texture: Option<usize>,
    /// From 0 to 1.
    pub metallic: f32,
    /// From 0 to 1.
    pub roughness: f32,
    /// Linear colour given off, where 1 is about the brightness of lit white.
    pub emissive: Vec3,
    /// Index into [`Scene::textures`](crate::Scene::textures) of a texture that multiplies `emissive`. It is read
    /// at the same coordinates as `texture`.
    pub emissive_texture: Option<usize>,
    /// What opacity means.
    pub alpha: AlphaMode,
    /// From 0 to 1. Above 0 the material is thin glass: where its opacity is `a`, it lets through
    /// `1 - a + a * transmission * base colour`.
    pub transmission: f32,
    /// Index into [`Scene::textures`](crate::Scene::textures) of a grey, opaque texture that multiplies
    /// `transmission`. It is read at the same coordinates as `texture`.
    pub transmission_texture: Option<usize>,
    /// If false, a triangle is seen only from its front, and stops only the light that strikes its front.
    /// From the front its corners run anticlockwise in object space, so a [mirrored](crate::Instance::is_mirrored)
    /// instance keeps its outside out.
    pub double_sided: bool,
}

impl Material {
    /// Whether it has any [`transmission`](Self::transmission).
    pub fn is_glass(&self) -> bool {
        self.transmission > 0.0
    }

    /// Whether it can stop a part of a ray's light: it is glass, or it blends.
    pub fn is_see_through(&self) -> bool {
        self.is_glass() || self.alpha == AlphaMode::Blend
    }
}

impl Default for Material {
    fn default() -> Self {
        Self {
            base_color: Vec4::new(0.8, 0.8, 0.8, 1.0),
            texture: None,
            metallic: 0.0,
            roughness: 0.9,
            emissive: Vec3::ZERO,
            emissive_texture: None,
            alpha: AlphaMode::Opaque,
            transmission: 0.0,
            transmission_texture: None,
            double_sided: true,
        }
    }
}

/// What a material's opacity means.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum AlphaMode {
    /// It is ignored.
    Opaque,
    /// The surface exists where opacity is at least this cutoff.
    Mask(f32),
    /// The surface stops that share of the light.
    Blend,
}

/// An image, and how it is read.
#[derive(Clone, Debug, PartialEq)]
pub struct Texture {
    /// Width and height in texels, each at least 1.
    pub size: [u32; 2],
    /// sRGB colour and linear opacity, row by row from the top.
    pub texels: Vec<[u8; 4]>,
    /// How coordinates outside 0..1 are read, along u and along v.
    pub wrap: [Wrap; 2],
    /// Whether the nearest texel is read alone, instead of a blend of four.
    pub nearest: bool,
}

impl Texture {
    /// A texture that is read with bilinear filtering.
    pub fn new(size: [u32; 2], texels: Vec<[u8; 4]>, wrap: [Wrap; 2]) -> Self {
        Self { size, texels, wrap, nearest: false }
    }

    /// The byte that stands for a linear value from 0 to 1 in a texel's colour.
    pub fn encode(linear: f32) -> u8 {
        let encoded =
            if linear <= 0.003_130_8 { linear * 12.92 } else { 1.055 * linear.powf(1.0 / 2.4) - 0.055 };
        (encoded * 255.0).round() as u8
    }

    /// The inverse of [`encode`](Self::encode).
    #[inline]
    pub fn decode(byte: u8) -> f32 {
        static LINEAR: LazyLock<[f32; 256]> = LazyLock::new(|| {
            std::array::from_fn(|byte| match byte as f32 / 255.0 {
                dark @ ..=0.04045 => dark / 12.92,
                bright => ((bright + 0.055) / 1.055).powf(2.4),
            })
        });
        LINEAR[usize::from(byte)]
    }
}

/// How a texture continues past its edge.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Wrap {
    /// It tiles.
    Repeat,
    /// It tiles, every other copy mirrored.
    Mirror,
    /// The edge texel continues.
    Clamp,
}
