//! How a pixel reads the maps: the WGSL given to the host, and the bind group behind it.
//!
//! A lookup runs through the files in this order: `receiver`, `incidence` (with a light), `site` (in a map),
//! a `bias`, and a kernel. Only the chosen parts are joined, so a shader pays for nothing else.

use wgpu::{ShaderStages, TextureSampleType, TextureViewDimension};

use crate::{
    gpu::{self, Binding, Buffer, Gpu, Resource},
    maps::formats::Textures,
};

/// The host's side of the bindings that `bindings.wgsl` declares.
#[derive(Debug)]
pub(crate) struct Lookup {
    pub layout: wgpu::BindGroupLayout,
    sampler: wgpu::Sampler,
}

impl Lookup {
    pub fn new(gpu: &Gpu, read: &[TextureSampleType]) -> Self {
        let textures =
            read.iter().map(|&sample_type| gpu::texture_type(sample_type, TextureViewDimension::D2Array));
        let sampler = wgpu::BindingType::Sampler(wgpu::SamplerBindingType::NonFiltering);
        let types: Vec<_> = [gpu::UNIFORM, gpu::STORAGE, sampler].into_iter().chain(textures).collect();
        let layout = gpu.layout("antumbra", ShaderStages::FRAGMENT | ShaderStages::COMPUTE, &types);
        Self { layout, sampler: gpu.device.create_sampler(&Default::default()) }
    }

    pub fn bind(
        &self,
        gpu: &Gpu,
        binding: &mut Binding,
        frame: &Buffer,
        maps: &Buffer,
        textures: &dyn Textures,
    ) {
        let second = textures.second();
        let [first, last] = [textures.maps(), second.unwrap_or(textures.maps())]
            .map(|layers| Resource::Texture(layers.array.clone()));
        let resources =
            [frame.resource(), maps.resource(), Resource::Sampler(self.sampler.clone()), first, last];
        binding.update(gpu, &self.layout, &resources[..4 + usize::from(second.is_some())]);
    }
}
