//! How a pixel reads the maps: the WGSL given to the host, and the bind group behind it.
//!
//! A lookup runs through the files in this order: `receiver`, `incidence` (with a light), `site` (in a map),
//! a `bias`, and a kernel. Only the chosen parts are joined, so a shader pays for nothing else.

use wgpu::{ShaderStages, TextureSampleType, TextureViewDimension};

use crate::{
    Settings,
    gpu::{self, Binding, Buffer, Gpu, Resource},
    maps::formats::Textures,
};

/// The host's side of the bindings that `access/bound.wgsl` declares.
#[derive(Debug)]
pub(crate) struct Lookup {
    pub layout: wgpu::BindGroupLayout,
    stages: ShaderStages,
    types: Vec<wgpu::BindingType>,
    sampler: wgpu::Sampler,
}

impl Lookup {
    pub fn new(gpu: &Gpu, settings: &Settings, read: &[TextureSampleType]) -> Self {
        let textures =
            read.iter().map(|&sample_type| gpu::texture_type(sample_type, TextureViewDimension::D2Array));
        let sampler = wgpu::BindingType::Sampler(wgpu::SamplerBindingType::NonFiltering);
        let types: Vec<_> = [gpu::UNIFORM, gpu::STORAGE, sampler].into_iter().chain(textures).collect();
        let mut stages = ShaderStages::FRAGMENT | ShaderStages::COMPUTE;
        stages.set(ShaderStages::VERTEX, settings.vertex_stage);
        let layout = gpu.layout("antumbra", stages, &types);
        Self { layout, stages, types, sampler: gpu.device.create_sampler(&Default::default()) }
    }

    pub fn entries(&self, first_binding: u32) -> Vec<wgpu::BindGroupLayoutEntry> {
        gpu::layout_entries(self.stages, &self.types, first_binding)
    }

    /// Whether it reads just the records and one depth texture.
    pub fn can_be_hosted(&self) -> bool {
        self.types[3..] == [gpu::texture_type(TextureSampleType::Depth, TextureViewDimension::D2Array)]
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
