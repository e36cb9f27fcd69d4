//! How a pixel reads the maps: the WGSL given to the host, and the bind group behind it.
//!
//! A lookup runs through the files in this order: `receiver`, `incidence` (with a light), `site` (in a map),
//! a `bias`, and a kernel. Only the chosen parts are joined, so a shader pays for nothing else.

use wgpu::{ShaderStages, TextureSampleType, TextureViewDimension};

use crate::{
    Filter, Settings,
    casters::{Casters, exact::Exact},
    gpu::{self, Binding, Buffer, Gpu, Resource, Table},
    maps::formats::{Description, Textures},
};

/// Whether a lookup reads just the records and one depth texture.
pub(crate) fn can_be_hosted(settings: &Settings) -> bool {
    Description::of(settings).read == [TextureSampleType::Depth] && settings.filter != Filter::Exact
}

/// The host's side of the bindings that `access/bound.wgsl` declares.
#[derive(Debug)]
pub(crate) struct Lookup {
    pub layout: wgpu::BindGroupLayout,
    stages: ShaderStages,
    types: Vec<wgpu::BindingType>,
    sampler: wgpu::Sampler,
    is_exact: bool,
}

impl Lookup {
    pub fn new(gpu: &Gpu, settings: &Settings, read: &[TextureSampleType]) -> Self {
        let textures =
            read.iter().map(|&sample_type| gpu::texture_type(sample_type, TextureViewDimension::D2Array));
        let sampler = wgpu::BindingType::Sampler(wgpu::SamplerBindingType::NonFiltering);
        let is_exact = settings.filter == Filter::Exact;
        let mut types: Vec<_> =
            [gpu::UNIFORM, gpu::STORAGE, sampler, gpu::TABLE].into_iter().chain(textures).collect();
        types.extend(is_exact.then_some(Exact::BINDINGS).into_iter().flatten());
        let mut stages = ShaderStages::FRAGMENT | ShaderStages::COMPUTE;
        stages.set(ShaderStages::VERTEX, settings.vertex_stage);
        let layout = gpu.layout("antumbra", stages, &types);
        Self { layout, stages, types, is_exact, sampler: gpu.device.create_sampler(&Default::default()) }
    }

    pub fn entries(&self, first_binding: u32) -> Vec<wgpu::BindGroupLayoutEntry> {
        gpu::layout_entries(self.stages, &self.types, first_binding)
    }

    pub fn bind(
        &self,
        gpu: &Gpu,
        binding: &mut Binding,
        (frame, store, maps): (&Buffer, &Buffer, &Table),
        textures: &dyn Textures,
        casters: &Casters,
    ) {
        let mut resources = vec![
            frame.resource(),
            store.resource(),
            Resource::Sampler(self.sampler.clone()),
            maps.resource(),
        ];
        let read = [Some(textures.maps()), textures.second()].into_iter().flatten();
        resources.extend(read.map(|layers| Resource::Texture(layers.array.clone())));
        if let Some(exact) = casters.stores.exact.as_ref().filter(|_| self.is_exact) {
            resources.extend(exact.resources(&casters.stores.pool));
        }
        binding.update(gpu, &self.layout, &resources);
    }
}
