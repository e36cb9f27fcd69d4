//! The casters' render pipelines, all made before the first frame or when a mesh is added.

use std::{collections::HashMap, sync::Arc};

use wgpu::{BlendFactor, ShaderStages, TextureSampleType, TextureViewDimension};

use super::TINT;
use crate::{
    Bias, Error, Settings,
    casters::{MeshPipelines, Variant, pool::CLUSTER_VERTICES},
    gpu::{self, Author, Gpu, RenderPipeline, depth_test, version},
    maps::work::{BLOCK_CLUSTERS, EntryRecord, SIDES},
    shader::{Shader, Shaders, Slot, Vertices},
};

/// Pipelines that no mesh uses are kept for the next that may, until there are this many.
const MOST_IDLE: usize = 16;

/// The list as a vertex buffer, from which each instance takes its part.
pub(crate) fn listed_parts() -> version::VertexBuffer<'static> {
    const PART: &[wgpu::VertexAttribute] = &wgpu::vertex_attr_array![0 => Uint32];
    version::vertex_buffer(size_of::<EntryRecord>() as u64, wgpu::VertexStepMode::Instance, PART)
}

/// Of `peeled.wgsl`.
pub(crate) fn peel_layout(gpu: &Gpu) -> wgpu::BindGroupLayout {
    let depth = gpu::texture_type(TextureSampleType::Depth, TextureViewDimension::D2);
    gpu.layout("antumbra nearer panes", ShaderStages::FRAGMENT, &[(Slot::Atlas, depth)])
}

#[derive(Debug)]
pub(crate) struct Pipelines {
    pub(super) shaders: Shaders,
    color: Option<wgpu::TextureFormat>,
    /// Of `place.wgsl`.
    pub map_layout: wgpu::BindGroupLayout,
    pub pool_layout: wgpu::BindGroupLayout,
    pub(super) cutout_layout: wgpu::BindGroupLayout,
    pub(super) pooled: [wgpu::RenderPipeline; SIDES],
    /// The quads of one block.
    pub(super) block_indices: wgpu::Buffer,
    pub(super) white: (wgpu::TextureView, wgpu::Sampler),
    meshes: HashMap<Variant, Arc<MeshPipelines>>,
}

impl Pipelines {
    /// `color` is the target that casters are drawn into, beside depth.
    pub fn new(gpu: &Gpu, shaders: &Shaders, color: Option<wgpu::TextureFormat>) -> Self {
        let texture =
            |filterable, dimension| gpu::texture_type(TextureSampleType::Float { filterable }, dimension);
        let sampler = wgpu::BindingType::Sampler(wgpu::SamplerBindingType::Filtering);
        let map = gpu::buffer_type(wgpu::BufferBindingType::Uniform, true);
        let map = [(Slot::Passes, map), (Slot::Parts, gpu::STORAGE)];
        let map_layout = gpu.layout("antumbra map", ShaderStages::VERTEX_FRAGMENT, &map);
        let pool = [(Slot::List, gpu::STORAGE), (Slot::Pool, texture(false, TextureViewDimension::D2Array))];
        let pool_layout = gpu.layout("antumbra pool", ShaderStages::VERTEX, &pool);
        let cutout = [
            (Slot::Cutout, gpu::UNIFORM),
            (Slot::CutoutTexture, texture(true, TextureViewDimension::D2)),
            (Slot::Sampler, sampler),
        ];

        let pooled = [false, true].map(|is_one_sided| {
            gpu.render_pipeline(&RenderPipeline {
                label: "antumbra pool",
                source: &shaders.source(Shader::caster(Vertices::Pooled, color.is_some(), is_one_sided)),
                groups: &[Some(&map_layout), Some(&pool_layout)],
                cull: is_one_sided.then_some(wgpu::Face::Back),
                fragment: color.map(|_| "antumbra_fragment"),
                color,
                depth: Some(caster_depth(&shaders.settings)),
                ..Default::default()
            })
        });
        let quads = (0..BLOCK_CLUSTERS as u16 * CLUSTER_VERTICES as u16).step_by(4);
        let indices: Vec<_> = quads.map(|first| [0, 1, 2, 2, 1, 3].map(|corner| first + corner)).collect();
        Self {
            shaders: shaders.clone(),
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

    #[cfg_attr(target_family = "wasm", allow(clippy::arc_with_non_send_sync))]
    pub(super) fn for_mesh(&mut self, gpu: &Gpu, variant: &Variant) -> Result<Arc<MeshPipelines>, Error> {
        if let Some(made) = self.meshes.get(variant) {
            return Ok(made.clone());
        }
        let is_idle = |made: &Arc<MeshPipelines>| Arc::strong_count(made) == 1;
        if self.meshes.values().filter(|made| is_idle(made)).count() >= MOST_IDLE {
            self.meshes.retain(|_, made| !is_idle(made));
        }
        let made = Arc::new(self.compile(gpu, variant)?);
        self.meshes.insert(variant.clone(), made.clone());
        Ok(made)
    }

    fn compile(&self, gpu: &Gpu, variant: &Variant) -> Result<MeshPipelines, Error> {
        let without_color = (variant.is_cut_out || variant.is_one_sided).then_some("antumbra_depth_fragment");
        let peel =
            (variant.is_see_through && self.shaders.settings.colored_shadows).then(|| peel_layout(gpu));
        let fragment = self.color.map_or(without_color, |_| Some("antumbra_fragment"));
        let attributes = variant.streams();
        let streams = attributes
            .iter()
            .map(|(stride, all)| version::vertex_buffer(*stride, wgpu::VertexStepMode::Vertex, all));
        let mut pipeline = RenderPipeline {
            label: "antumbra casters",
            source: &variant.source(&self.shaders, self.color.is_some()),
            groups: &[
                Some(&self.map_layout),
                variant.is_cut_out.then_some(&self.cutout_layout),
                variant.bindings.as_ref(),
                peel.as_ref(),
            ][..3 + usize::from(peel.is_some())],
            buffers: &std::iter::once(listed_parts()).chain(streams).collect::<Vec<_>>(),
            fragment,
            color: self.color,
            depth: Some(caster_depth(&self.shaders.settings)),
            ..Default::default()
        };
        let is_hosts = variant.shader.is_some() || variant.bindings.is_some();
        let mut verdicts = Vec::new();
        let mut create = |pipeline: &RenderPipeline| {
            let author = if is_hosts { Author::Host } else { Author::Library };
            let made = gpu.checked(author, || gpu.render_pipeline(pipeline));
            let (made, verdict) = made.map_err(|error| gpu.explained(error, pipeline.source))?;
            verdicts.push(verdict);
            Ok(made)
        };
        let depth = create(&pipeline)?;
        let mut tints = None;
        if peel.is_some() {
            (pipeline.fragment, pipeline.color) = (Some("antumbra_tint_fragment"), Some(TINT));
            let nearest = create(&pipeline)?;
            let color = wgpu::BlendComponent {
                src_factor: BlendFactor::Zero,
                dst_factor: BlendFactor::Src,
                ..Default::default()
            };
            pipeline.blend = Some(wgpu::BlendState { color, alpha: color });
            pipeline.depth.iter_mut().for_each(|depth| depth.depth_write_enabled = Some(false));
            tints = Some([create(&pipeline)?, nearest]);
        }
        Ok(MeshPipelines { depth, tints, verdicts })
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
