//! The render pipelines, all made before the first frame or when a mesh is added.

use std::collections::HashMap;

use wgpu::{ShaderStages, TextureSampleType, TextureViewDimension};

use super::{
    Layout,
    storage::{COVERAGE, DEPTH, FIELD},
};
use crate::{
    Bias, Cutout, Error, Settings,
    casters::{InstanceRecord, StreamLayout},
    gpu::{self, Author, Gpu, RenderPipeline, Resource, Verdict, version},
    shader::Shader,
};

/// What makes one mesh's pipeline differ from another's.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Variant {
    /// Of the positions, the texture coordinates and the opacities.
    pub streams: [Option<StreamLayout>; 3],
    pub cutout: bool,
    pub shader: Option<String>,
    pub bindings: Option<wgpu::BindGroupLayout>,
}

fn instances() -> version::VertexBuffer<'static> {
    const ATTRIBUTES: &[wgpu::VertexAttribute] =
        &wgpu::vertex_attr_array![1 => Float32x4, 2 => Float32x4, 3 => Float32x4, 4 => Uint32x2];
    version::vertex_buffer(size_of::<InstanceRecord>() as u64, wgpu::VertexStepMode::Instance, ATTRIBUTES)
}

#[derive(Debug)]
pub(crate) struct Pipelines {
    settings: Settings,
    pub layout: Layout,
    pub(super) pass_layout: wgpu::BindGroupLayout,
    pub(super) depths_layout: wgpu::BindGroupLayout,
    pub(super) blur_layout: wgpu::BindGroupLayout,
    cutout_layout: wgpu::BindGroupLayout,
    topology_layout: wgpu::BindGroupLayout,
    /// The layout's own pass: it clears, draws silhouettes or blurs.
    pub(super) extra: Option<wgpu::RenderPipeline>,
    meshes: HashMap<Variant, (wgpu::RenderPipeline, Verdict)>,
    pub smooth: wgpu::Sampler,
    white: wgpu::TextureView,
}

impl Pipelines {
    /// The size of a cut-out's uniform buffer.
    pub const CUTOUT_BYTES: u64 = 16;

    pub fn new(gpu: &Gpu, settings: &Settings) -> Self {
        let color = |dimension| gpu::texture_type(TextureSampleType::Float { filterable: true }, dimension);
        let depths = gpu::texture_type(TextureSampleType::Depth, TextureViewDimension::D2Array);
        let sampler = wgpu::BindingType::Sampler(wgpu::SamplerBindingType::Filtering);
        let pass = gpu::buffer_type(wgpu::BufferBindingType::Uniform, true);
        let fragment = |label, types: &[_]| gpu.layout(label, ShaderStages::FRAGMENT, types);
        let mut pipelines = Self {
            settings: *settings,
            layout: Layout::of(settings),
            pass_layout: gpu.layout("antumbra map", ShaderStages::VERTEX_FRAGMENT, &[pass]),
            depths_layout: fragment("antumbra depths", &[depths]),
            blur_layout: fragment(
                "antumbra blur",
                &[gpu::UNIFORM, color(TextureViewDimension::D2Array), sampler],
            ),
            cutout_layout: fragment(
                "antumbra cut-out",
                &[gpu::UNIFORM, color(TextureViewDimension::D2), sampler],
            ),
            topology_layout: gpu.layout("antumbra topology", ShaderStages::VERTEX, &[gpu::STORAGE; 2]),
            extra: None,
            meshes: HashMap::new(),
            smooth: gpu.device.create_sampler(&wgpu::SamplerDescriptor {
                mag_filter: wgpu::FilterMode::Linear,
                min_filter: wgpu::FilterMode::Linear,
                ..Default::default()
            }),
            white: white_texel(gpu),
        };
        pipelines.extra = pipelines.extra_pipeline(gpu);
        pipelines
    }

    fn extra_pipeline(&self, gpu: &Gpu) -> Option<wgpu::RenderPipeline> {
        let source = &match self.layout {
            Layout::Depth => Shader::Clear,
            Layout::Distance(_) => return None,
            Layout::Silhouette => Shader::Silhouettes,
            Layout::Blur => Shader::Blur,
        }
        .source(&self.settings);
        let pass = Some(&self.pass_layout);
        let pipeline = match self.layout {
            Layout::Silhouette => RenderPipeline {
                label: "antumbra silhouettes",
                groups: &[pass, Some(&self.topology_layout), Some(&self.depths_layout)],
                buffers: &[instances()],
                fragment: Some("fragment"),
                color: Some(FIELD),
                depth: Some(depth_test(wgpu::CompareFunction::Greater)),
                source,
            },
            Layout::Blur => RenderPipeline {
                label: "antumbra blur",
                groups: &[pass, Some(&self.blur_layout)],
                fragment: Some("fragment"),
                color: Some(COVERAGE),
                source,
                ..Default::default()
            },
            Layout::Depth | Layout::Distance(_) => RenderPipeline {
                label: "antumbra clear",
                groups: &[pass],
                depth: Some(depth_test(wgpu::CompareFunction::Always)),
                source,
                ..Default::default()
            },
        };
        Some(gpu.render_pipeline(&pipeline))
    }

    /// The layout of a mesh's topology, if the filter uses it.
    pub fn topology_layout(&self) -> Option<&wgpu::BindGroupLayout> {
        (self.layout == Layout::Silhouette).then_some(&self.topology_layout)
    }

    pub fn bind_cutout(&self, gpu: &Gpu, cutout: &Cutout) -> Result<(wgpu::BindGroup, Verdict), Error> {
        let numbers = [cutout.opacity, cutout.cutoff.map_or(-1.0, |cutoff| cutoff.max(0.0)), 0.0, 0.0];
        let uniform = gpu.constant_buffer("antumbra cut-out", wgpu::BufferUsages::UNIFORM, &numbers);
        let (view, sampler) =
            cutout.texture.as_ref().map_or((&self.white, &self.smooth), |(view, sampler, _)| (view, sampler));
        let resources =
            [Resource::Buffer(uniform), Resource::Texture(view.clone()), Resource::Sampler(sampler.clone())];
        gpu.checked(Author::Host, || gpu.bind(&self.cutout_layout, &resources))
    }

    pub fn for_mesh(
        &mut self,
        gpu: &Gpu,
        variant: Variant,
    ) -> Result<(wgpu::RenderPipeline, Verdict), Error> {
        if let Some(pipeline) = self.meshes.get(&variant) {
            return Ok(pipeline.clone());
        }
        let fragment = fragment_entry(&self.settings, &variant);
        // The shaded vertex stage always takes all three attributes; one that the mesh lacks reads its positions.
        let all = wgpu::vertex_attr_array![0 => Float32x3, 5 => Float32x2, 6 => Float32];
        let mut attributes: [Vec<wgpu::VertexAttribute>; 3] = Default::default();
        for index in 0..if fragment.is_some() { 3 } else { 1 } {
            let stream = if variant.streams[index].is_some() { index } else { 0 };
            let offset = variant.streams[stream].map_or(0, |layout| layout.offset);
            attributes[stream].push(wgpu::VertexAttribute { offset, ..all[index] });
        }
        let streams = variant.streams.iter().zip(&attributes).filter_map(|(layout, attributes)| {
            Some(version::vertex_buffer((*layout)?.stride, wgpu::VertexStepMode::Vertex, attributes))
        });
        let shader = Shader::Caster {
            shaded: fragment.is_some(),
            vertex_opacity: variant.streams[2].is_some(),
            bent: variant.shader.is_some(),
        };
        let mut depth = depth_test(wgpu::CompareFunction::Greater);
        if let Bias::Slope(texels) = self.settings.bias {
            // The rasteriser takes the steeper axis's slope, and a diagonal tap sees both.
            depth.bias.slope_scale = -texels.unwrap_or(2.0 * self.settings.comparison_radius());
        }
        let pipeline = RenderPipeline {
            label: "antumbra casters",
            // The host's text comes first, so that wgpu's line numbers are the host's.
            source: &[variant.shader.as_deref().unwrap_or(""), "\n", &shader.source(&self.settings)].concat(),
            groups: &[
                Some(&self.pass_layout),
                variant.cutout.then_some(&self.cutout_layout),
                variant.bindings.as_ref(),
            ],
            buffers: &std::iter::once(instances()).chain(streams).collect::<Vec<_>>(),
            fragment,
            color: self.layout.color(),
            depth: Some(depth),
        };
        let pipeline = gpu.checked(Author::Host, || gpu.render_pipeline(&pipeline))?;
        self.meshes.insert(variant, pipeline.clone());
        Ok(pipeline)
    }
}

fn depth_test(compare: wgpu::CompareFunction) -> wgpu::DepthStencilState {
    wgpu::DepthStencilState {
        format: DEPTH,
        depth_write_enabled: Some(true),
        depth_compare: Some(compare),
        stencil: Default::default(),
        bias: Default::default(),
    }
}

fn white_texel(gpu: &Gpu) -> wgpu::TextureView {
    let descriptor = version::texture(COVERAGE, [1; 3], wgpu::TextureUsages::TEXTURE_BINDING);
    wgpu::util::DeviceExt::create_texture_with_data(
        &gpu.device,
        &gpu.queue,
        &descriptor,
        Default::default(),
        &[255; 4],
    )
    .create_view(&Default::default())
}

fn fragment_entry(settings: &Settings, variant: &Variant) -> Option<&'static str> {
    match (variant.cutout, Layout::of(settings).color()) {
        (true, Some(_)) => Some("antumbra_cut_out"),
        (true, None) => Some("antumbra_cut_out_depth"),
        (false, Some(_)) => Some("antumbra_solid"),
        (false, None) => None,
    }
}
