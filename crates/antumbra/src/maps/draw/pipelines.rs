//! The casters' render pipelines, all made before the first frame or when a mesh is added.

use std::collections::HashMap;

use wgpu::{BlendFactor, ShaderStages, TextureSampleType, TextureViewDimension};

use super::variant::Variant;
use crate::{
    Bias, Error, Settings,
    casters::pool::CLUSTER_VERTICES,
    gpu::{self, Author, Gpu, RenderPipeline, Verdict, depth_test, version},
    maps::{cull::EntryRecord, formats::TINT},
    shader::{Shader, Vertices},
};

/// Clusters in one instance of the pool's draw. GPUs start small instances slowly, and the last one is padded.
pub(crate) const BLOCK_CLUSTERS: u32 = 8;
pub(crate) const CLUSTER_TRIANGLES: u32 = CLUSTER_VERTICES as u32 / 2;

/// The list as a vertex buffer, from which each instance takes its part.
pub(crate) fn listed_parts() -> version::VertexBuffer<'static> {
    const PART: &[wgpu::VertexAttribute] = &wgpu::vertex_attr_array![0 => Uint32];
    version::vertex_buffer(size_of::<EntryRecord>() as u64, wgpu::VertexStepMode::Instance, PART)
}

#[derive(Debug)]
pub(crate) struct Pipelines {
    pub(super) settings: Settings,
    color: Option<wgpu::TextureFormat>,
    /// Of `place.wgsl`.
    pub map_layout: wgpu::BindGroupLayout,
    pub(super) pool_layout: wgpu::BindGroupLayout,
    pub(super) cutout_layout: wgpu::BindGroupLayout,
    pub(super) pooled: wgpu::RenderPipeline,
    /// The quads of one block.
    pub(super) block_indices: wgpu::Buffer,
    pub(super) white: (wgpu::TextureView, wgpu::Sampler),
    meshes: HashMap<Variant, (wgpu::RenderPipeline, Verdict)>,
}

impl Pipelines {
    /// `color` is the target that casters are drawn into, beside depth.
    pub fn new(gpu: &Gpu, settings: &Settings, color: Option<wgpu::TextureFormat>) -> Self {
        let texture =
            |filterable, dimension| gpu::texture_type(TextureSampleType::Float { filterable }, dimension);
        let sampler = wgpu::BindingType::Sampler(wgpu::SamplerBindingType::Filtering);
        let map = gpu::buffer_type(wgpu::BufferBindingType::Uniform, true);
        let map_layout = gpu.layout("antumbra map", ShaderStages::VERTEX_FRAGMENT, &[map, gpu::STORAGE]);
        let pool = [gpu::STORAGE, texture(false, TextureViewDimension::D2Array)];
        let pool_layout = gpu.layout("antumbra pool", ShaderStages::VERTEX, &pool);
        let cutout = [gpu::UNIFORM, texture(true, TextureViewDimension::D2), sampler];

        let shader = Shader::caster(Vertices::Pooled, color.is_some());
        let pooled = gpu.render_pipeline(&RenderPipeline {
            label: "antumbra pool",
            source: &shader.source(settings),
            groups: &[Some(&map_layout), Some(&pool_layout)],
            fragment: color.map(|_| "antumbra_fragment"),
            color,
            depth: Some(caster_depth(settings)),
            ..Default::default()
        });
        let quads = (0..BLOCK_CLUSTERS as u16 * CLUSTER_VERTICES as u16).step_by(4);
        let indices: Vec<_> = quads.map(|first| [0, 1, 2, 2, 1, 3].map(|corner| first + corner)).collect();
        Self {
            settings: *settings,
            color,
            cutout_layout: gpu.layout("antumbra cut-out", ShaderStages::VERTEX_FRAGMENT, &cutout),
            block_indices: gpu.constant_buffer("antumbra block", wgpu::BufferUsages::INDEX, &indices),
            white: gpu.white_texel(),
            meshes: HashMap::new(),
            map_layout,
            pool_layout,
            pooled,
        }
    }

    pub(super) fn for_mesh(
        &mut self,
        gpu: &Gpu,
        variant: &Variant,
    ) -> Result<(wgpu::RenderPipeline, Verdict), Error> {
        if let Some(made) = self.meshes.get(variant) {
            return Ok(made.clone());
        }
        let without_color = variant.is_cut_out.then_some("antumbra_depth_fragment");
        let fragment = self.color.map_or(without_color, |_| Some("antumbra_fragment"));
        let attributes = variant.streams();
        let streams = attributes
            .iter()
            .map(|(stride, all)| version::vertex_buffer(*stride, wgpu::VertexStepMode::Vertex, all));
        let mut pipeline = RenderPipeline {
            label: "antumbra casters",
            source: &variant.source(&self.settings, self.color.is_some()),
            groups: &[
                Some(&self.map_layout),
                variant.is_cut_out.then_some(&self.cutout_layout),
                variant.bindings.as_ref(),
            ],
            buffers: &std::iter::once(listed_parts()).chain(streams).collect::<Vec<_>>(),
            fragment,
            color: self.color,
            depth: Some(caster_depth(&self.settings)),
            ..Default::default()
        };
        if variant.tints {
            let color = wgpu::BlendComponent {
                src_factor: BlendFactor::Zero,
                dst_factor: BlendFactor::Src,
                ..Default::default()
            };
            pipeline.blend = Some(wgpu::BlendState { color, alpha: color });
            (pipeline.fragment, pipeline.color) = (Some("antumbra_tint_fragment"), Some(TINT));
            pipeline.depth.iter_mut().for_each(|depth| depth.depth_write_enabled = Some(false));
        }
        let author = if variant.shader.is_some() || variant.bindings.is_some() {
            Author::Host
        } else {
            Author::Library
        };
        let made = gpu
            .checked(author, || gpu.render_pipeline(&pipeline))
            .map_err(|error| gpu.explained(error, pipeline.source))?;
        self.meshes.insert(variant.clone(), made.clone());
        Ok(made)
    }

    pub fn bytes(&self) -> u64 {
        self.block_indices.size()
    }
}

fn caster_depth(settings: &Settings) -> wgpu::DepthStencilState {
    let mut depth = depth_test(wgpu::CompareFunction::Greater);
    if let Bias::Slope(texels) = settings.bias {
        // The rasteriser takes the steeper axis's slope, and a diagonal tap sees both.
        depth.bias.slope_scale = -texels.unwrap_or(2.0 * settings.comparison_radius());
    }
    depth
}
