//! Sums a sky's many suns at each pixel.
//!
//! 1. `samples.wgsl` looks up the standing directions on a coarse grid. Each sample of a 2×2 block takes a quarter of them.
//! 2. `blur.wgsl` joins those quarters, among the samples that lie on one surface.
//! 3. `refinement.wgsl` takes their place while the view rests, and adds a round's directions at every pixel.
//! 4. `pages.wgsl` blends the two into the pixel's answer.

use glam::UVec2;
use wgpu::TextureFormat;

use crate::{
    Filter, Settings,
    light::sky::{REFINING, ROUNDS, STANDING},
    shader::Shaders,
};

pub(super) const SAMPLE_FORMAT: TextureFormat = TextureFormat::Rgba32Uint;
/// Of the light that arrives, and of all.
pub(super) const SUM_FORMAT: TextureFormat = TextureFormat::Rg16Float;
/// The grid has about this many samples, whatever the picture's size: the standing maps hold no more detail.
const SAMPLES: f32 = 640.0 * 360.0;

pub(super) fn define(shaders: &mut Shaders) {
    let strips = strips(&shaders.settings);
    shaders
        .define("SKY_STANDING", STANDING)
        .define("SKY_REFINING", REFINING)
        .define("SKY_ROUNDS", ROUNDS)
        .define("SKY_STRIPS", strips);
}

/// A GPU can turn to other work between draws, so the exact filter takes the picture in strips.
pub(crate) fn strips(settings: &Settings) -> u32 {
    if settings.filter == Filter::Exact { 256 } else { 1 }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct SkyGrid {
    pub(super) pixels: UVec2,
    /// From one sample to the next, in pixels.
    pub stride: u32,
}

impl SkyGrid {
    pub fn new(pixels: UVec2) -> Self {
        let stride = (pixels.as_vec2().element_product() / SAMPLES).sqrt().round() as u32;
        Self { pixels, stride: stride.max(1) }
    }

    pub(super) fn samples(self) -> UVec2 {
        self.pixels.map(|pixels| pixels.div_ceil(self.stride))
    }

    pub(super) fn bytes(self) -> u64 {
        let bytes = |format: TextureFormat| u64::from(format.block_copy_size(None).unwrap_or(0));
        2 * self.samples().as_u64vec2().element_product() * bytes(SAMPLE_FORMAT)
            + self.pixels.as_u64vec2().element_product() * bytes(SUM_FORMAT)
    }
}

#[derive(Debug)]
pub(crate) struct SkyTextures {
    pub samples: wgpu::TextureView,
    pub blurred: wgpu::TextureView,
    pub refined: wgpu::TextureView,
}
