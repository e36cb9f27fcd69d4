//! The render pipelines, all made before the first frame or when a mesh is added.

use std::collections::HashMap;

use wgpu::{ShaderStages, TextureSampleType, TextureViewDimension};

use super::{
    Layout, packing_wgsl,
    storage::{COVERAGE, DEPTH, FIELD},
};
use crate::{
    Bias, Cutout, Error, Settings,
    casters::InstanceRecord,
    gpu::{self, Gpu, RenderPipeline, Resource},
    records,
};

/// What makes one mesh's pipeline differ from another's.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Variant {
    /// Of the positions, the texture coordinates and the opacities.
    pub strides: [Option<u64>; 3],
    pub cutout: bool,
    pub shader: Option<String>,
    pub bindings: Option<wgpu::BindGroupLayout>,
}

const INSTANCES: wgpu::VertexBufferLayout = wgpu::VertexBufferLayout {
    array_stride: size_of::<InstanceRecord>() as u64,
    step_mode: wgpu::VertexStepMode::Instance,
    attributes: &wgpu::vertex_attr_array![1 => Float32x4, 2 => Float32x4, 3 => Float32x4, 4 => Uint32x2],
};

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
    meshes: HashMap<Variant, wgpu::RenderPipeline>,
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
        let source = &extra_source(&self.settings)?;
        let pass = Some(&self.pass_layout);
        let pipeline = match self.layout {
            Layout::Silhouette => RenderPipeline {
                label: "antumbra silhouettes",
                groups: &[pass, Some(&self.topology_layout), Some(&self.depths_layout)],
                buffers: &[Some(INSTANCES)],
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

    pub fn bind_cutout(&self, gpu: &Gpu, cutout: &Cutout) -> Result<wgpu::BindGroup, Error> {
        let numbers = [cutout.opacity, cutout.cutoff.map_or(-1.0, |cutoff| cutoff.max(0.0)), 0.0, 0.0];
        let uniform = gpu.constant_buffer("antumbra cut-out", wgpu::BufferUsages::UNIFORM, &numbers);
        let (view, sampler) =
            cutout.texture.as_ref().map_or((&self.white, &self.smooth), |(view, sampler, _)| (view, sampler));
        let resources =
            [Resource::Buffer(uniform), Resource::Texture(view.clone()), Resource::Sampler(sampler.clone())];
        gpu.checked(|| gpu.bind(&self.cutout_layout, &resources))
    }

    pub fn for_mesh(&mut self, gpu: &Gpu, variant: Variant) -> Result<wgpu::RenderPipeline, Error> {
        if let Some(pipeline) = self.meshes.get(&variant) {
            return Ok(pipeline.clone());
        }
        let fragment = fragment_entry(&self.settings, &variant);
        // The shaded vertex stage always takes all three attributes; one that the mesh lacks reads its positions.
        let all = wgpu::vertex_attr_array![0 => Float32x3, 5 => Float32x2, 6 => Float32]
            .map(|attribute| wgpu::VertexAttribute { offset: 0, ..attribute });
        let lacking =
            (0..3).filter(|&index| index == 0 || (fragment.is_some() && variant.strides[index].is_none()));
        let with_positions: Vec<_> = lacking.map(|index| all[index]).collect();
        let streams = variant.strides.iter().zip([&with_positions[..], &all[1..2], &all[2..]]).filter_map(
            |(stride, attributes)| {
                Some(wgpu::VertexBufferLayout {
                    array_stride: (*stride)?,
                    step_mode: wgpu::VertexStepMode::Vertex,
                    attributes,
                })
            },
        );
        let mut depth = depth_test(wgpu::CompareFunction::Greater);
        if let Bias::Slope(texels) = self.settings.bias {
            // The rasteriser takes the steeper axis's slope, and a diagonal tap sees both.
            depth.bias.slope_scale = -texels.unwrap_or(2.0 * self.settings.comparison_radius());
        }
        let pipeline = RenderPipeline {
            label: "antumbra casters",
            source: &mesh_source(&self.settings, &variant),
            groups: &[
                Some(&self.pass_layout),
                variant.cutout.then_some(&self.cutout_layout),
                variant.bindings.as_ref(),
            ],
            buffers: &std::iter::once(INSTANCES).chain(streams).map(Some).collect::<Vec<_>>(),
            fragment,
            color: self.layout.color(),
            depth: Some(depth),
        };
        let pipeline = gpu.checked(|| gpu.render_pipeline(&pipeline))?;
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
    let descriptor = wgpu::TextureDescriptor {
        label: Some("antumbra white"),
        size: wgpu::Extent3d::default(),
        mip_level_count: 1,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D2,
        format: COVERAGE,
        usage: wgpu::TextureUsages::TEXTURE_BINDING,
        view_formats: &[],
    };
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

fn extra_source(settings: &Settings) -> Option<String> {
    let own = match Layout::of(settings) {
        Layout::Depth => include_str!("clear.wgsl"),
        Layout::Distance(_) => return None,
        Layout::Silhouette => concat!(include_str!("place.wgsl"), include_str!("silhouette.wgsl")),
        Layout::Blur => include_str!("blur.wgsl"),
    };
    Some(records::wgsl(settings) + include_str!("pass.wgsl") + own)
}

fn mesh_source(settings: &Settings, variant: &Variant) -> String {
    const RIGID: &str = "fn antumbra_deform(vertex: AntumbraVertex) -> vec3f { return vertex.position; }";
    let [a, b] = settings.world_bias();
    let constants = records::constants(&[
        ("DRAWN_BIAS", settings.bias_while_drawing.into()),
        ("BIAS_A", a),
        ("BIAS_B", b),
        ("BLUR", (Layout::of(settings) == Layout::Blur).into()),
        ("VERTEX_OPACITY", variant.strides[2].is_some().into()),
    ]);
    let stages = match fragment_entry(settings, variant) {
        Some(_) => packing_wgsl(settings) + include_str!("shaded.wgsl"),
        None => include_str!("depth.wgsl").to_owned(),
    };
    // The host's text comes first, so that wgpu's line numbers are the host's.
    let own = concat!(include_str!("pass.wgsl"), include_str!("place.wgsl"), include_str!("vertex.wgsl"));
    [variant.shader.as_deref().unwrap_or(RIGID), "\n", &records::wgsl(settings), &constants, own, &stages]
        .concat()
}

/// Every source that `settings` can lead to.
#[cfg(test)]
pub(crate) fn sources(settings: &Settings) -> Vec<String> {
    let meshes = [false, true].map(|cutout| mesh_source(settings, &Variant { cutout, ..Default::default() }));
    meshes.into_iter().chain(extra_source(settings)).collect()
}
