//! The resolve's pipelines, and the layout through which a host reads its result.

use wgpu::{BufferBindingType, ShaderStages};

use super::{answer_format, probes};
use crate::{
    Error, Filter, depth_buffer,
    gpu::{self, Author, Gpu, Kernel, RenderPipeline, Verdict},
    shader::{ResolvePass, ResolveVariant, Shader, Shaders, Slot},
};

/// It is the same for every technique.
#[derive(Clone, Debug)]
pub(crate) struct HostLayout {
    pub layout: wgpu::BindGroupLayout,
}

impl HostLayout {
    const STAGES: ShaderStages = ShaderStages::FRAGMENT.union(ShaderStages::COMPUTE);
    const TYPES: [(Slot, wgpu::BindingType); 4] = [
        (Slot::Result, gpu::UNIFORM),
        (Slot::Directory, gpu::TABLE),
        (Slot::Splits, gpu::TABLE),
        (Slot::Pages, gpu::TABLE),
    ];

    pub fn new(gpu: &Gpu) -> Self {
        Self { layout: gpu.layout("antumbra result", Self::STAGES, &Self::TYPES) }
    }

    pub fn entries(first_binding: u32) -> Vec<wgpu::BindGroupLayoutEntry> {
        gpu::layout_entries(Self::STAGES, &Self::TYPES, first_binding)
    }
}

/// For one kind of depth buffer. All views share them.
#[derive(Debug)]
pub(crate) struct ResolvePipelines {
    pub tiles: Kernel,
    /// Only with multisampling.
    pub split: Option<Kernel>,
    pub list: Kernel,
    pub pack: Kernel,
    /// Only for the default technique.
    pub probes: Option<PassPipelines>,
    pub pages: PassPipelines,
}

impl ResolvePipelines {
    /// `tiles` is the fit's kernel of that name, if it has one.
    pub fn new(
        gpu: &Gpu,
        shaders: &Shaders,
        (lookup, tiles): (&wgpu::BindGroupLayout, Option<&Kernel>),
        multisampled: bool,
    ) -> Result<(Self, Verdict), Error> {
        gpu.checked(Author::Library, || {
            let kernel = |shader| Kernel::new(gpu, shaders, shader);
            let pipelines = |pass| PassPipelines::new(gpu, shaders, lookup, pass, multisampled);
            Self {
                tiles: tiles.cloned().unwrap_or_else(|| kernel(Shader::Tiles { multisampled })),
                split: multisampled.then(|| kernel(Shader::File("resolve/split"))),
                list: kernel(Shader::File("resolve/list")),
                pack: kernel(Shader::File("resolve/pack")),
                probes: shaders.settings.has_probes().then(|| pipelines(ResolvePass::Probes)),
                pages: pipelines(ResolvePass::Pages),
            }
        })
    }
}

/// Of one of the resolve's render passes.
#[derive(Debug)]
pub(crate) struct PassPipelines {
    /// Of group 1. Group 0 is the full lookup's.
    pub layout: wgpu::BindGroupLayout,
    hard: wgpu::RenderPipeline,
    /// Only for the filters that have a cheaper form for hard shadows.
    soft: Option<wgpu::RenderPipeline>,
}

impl PassPipelines {
    fn new(
        gpu: &Gpu,
        shaders: &Shaders,
        lookup: &wgpu::BindGroupLayout,
        pass: ResolvePass,
        multisampled: bool,
    ) -> Self {
        let (settings, layout) = (&shaders.settings, pass_layout(gpu, pass, multisampled));
        let pipeline = |is_soft| {
            let shader = Shader::Resolve(pass, ResolveVariant { multisampled, is_soft });
            gpu.render_pipeline(&RenderPipeline {
                label: &format!("{}{}", shader.root(), if is_soft { ", soft" } else { "" }),
                source: &shaders.source(shader),
                groups: &[Some(lookup), Some(&layout)],
                fragment: Some("fragment"),
                color: Some(match pass {
                    ResolvePass::Probes => probes::FORMAT,
                    ResolvePass::Pages => answer_format(settings),
                }),
                ..Default::default()
            })
        };
        let soft = (settings.has_pyramids() || settings.filter == Filter::Exact).then(|| pipeline(true));
        Self { hard: pipeline(false), soft, layout }
    }

    /// The pipeline for a light, and whether that is the soft one.
    pub fn for_light(&self, is_soft: bool) -> (&wgpu::RenderPipeline, bool) {
        match &self.soft {
            Some(soft) if is_soft => (soft, true),
            _ => (&self.hard, false),
        }
    }
}

fn pass_layout(gpu: &Gpu, pass: ResolvePass, multisampled: bool) -> wgpu::BindGroupLayout {
    let turn = gpu::buffer_type(BufferBindingType::Uniform, true);
    let tallies = gpu::buffer_type(BufferBindingType::Storage { read_only: false }, false);
    let of_both = [(Slot::Turn, turn), (Slot::OwnResult, gpu::UNIFORM)];
    let mut of_fragments = vec![
        (Slot::HostDepth, depth_buffer::binding_type(multisampled)),
        (Slot::Items, gpu::STORAGE),
        (Slot::OwnSplits, gpu::TABLE),
    ];
    match pass {
        ResolvePass::Probes => of_fragments.push((Slot::Tiles, gpu::STORAGE)),
        ResolvePass::Pages => of_fragments.extend([(Slot::Tallies, tallies), (Slot::Probes, gpu::TABLE)]),
    }
    let entries = [
        gpu::layout_entries(ShaderStages::VERTEX_FRAGMENT, &of_both, 0),
        gpu::layout_entries(ShaderStages::FRAGMENT, &of_fragments, 0),
    ];
    gpu.device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor {
        label: Some("antumbra resolve"),
        entries: &entries.concat(),
    })
}
