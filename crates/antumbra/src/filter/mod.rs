//! How a pixel reads the maps: the WGSL given to the host, and the bind group behind it.
//!
//! A lookup runs through the files in this order: `receiver`, `incidence` (with a light), `site` (in a map),
//! a `bias`, and a kernel. Only the chosen parts are joined, so a shader pays for nothing else.

use wgpu::{ShaderStages, TextureSampleType, TextureViewDimension};

use crate::{
    Filter, Settings,
    casters::{CasterBuffers, Casters, exact::Exact},
    gpu::{self, Bind, Binding, Buffer, Entry, Gpu, Table},
    maps::formats::{Description, Textures},
    shader::Slot,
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
    types: Vec<(Slot, wgpu::BindingType)>,
    sampler: wgpu::Sampler,
    is_exact: bool,
}

impl Lookup {
    pub fn new(gpu: &Gpu, settings: &Settings, read: &[TextureSampleType]) -> Self {
        let textures =
            read.iter().map(|&sample_type| gpu::texture_type(sample_type, TextureViewDimension::D2Array));
        let sampler = wgpu::BindingType::Sampler(wgpu::SamplerBindingType::NonFiltering);
        let is_exact = settings.filter == Filter::Exact;
        let mut types = vec![
            (Slot::Frame, gpu::UNIFORM),
            (Slot::Store, gpu::STORAGE),
            (Slot::Sampler, sampler),
            (Slot::Rows, gpu::TABLE),
        ];
        types.extend([Slot::Atlas, Slot::SecondTexture].into_iter().zip(textures));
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
        (frame, store, rows): (&Buffer, &Buffer, &Table),
        textures: &dyn Textures,
        (casters, buffers): (&Casters, &CasterBuffers),
    ) {
        let sampler = Entry::Sampler(self.sampler.clone());
        let mut entries = vec![
            frame.entry(),
            store.entry(),
            sampler,
            rows.entry(Slot::Rows),
            textures.maps().entry(Slot::Atlas),
        ];
        entries.extend(textures.second().map(|layers| layers.entry(Slot::SecondTexture)));
        if let Some(exact) = casters.stores.exact.as_ref().filter(|_| self.is_exact) {
            entries.extend(exact.entries().into_iter().chain([buffers.pool.entry()]));
        }
        binding.update(gpu, &self.layout, &Vec::from_iter(entries.iter().map(|entry| entry as &dyn Bind)));
    }
}
