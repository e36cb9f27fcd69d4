//! The resolve's pipelines, and the layout through which a host reads its result.

use wgpu::{BufferBindingType, ShaderStages};

use super::answer_format;
use crate::{
    Error, Filter, depth_buffer,
    gpu::{self, Author, Gpu, Kernel, RenderPipeline, Verdict},
    shader::{ResolveVariant, Shader, Shaders, Slot},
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
    /// Group 1 of the filters, whose group 0 is the full lookup's.
    pub layout: wgpu::BindGroupLayout,
    hard: wgpu::RenderPipeline,
    /// Only for the filters that have a cheaper form for hard shadows.
    soft: Option<wgpu::RenderPipeline>,
}

impl ResolvePipelines {
    /// `tiles` is the fit's kernel of that name, if it has one.
    pub fn new(
        gpu: &Gpu,
        shaders: &Shaders,
        (lookup, tiles): (&wgpu::BindGroupLayout, Option<&Kernel>),
        multisampled: bool,
    ) -> Result<(Self, Verdict), Error> {
        let is_exact = shaders.settings.filter == Filter::Exact;
        gpu.checked(Author::Library, || {
            let kernel = |shader| Kernel::new(gpu, shaders, shader);
            let layout = filter_layout(gpu, multisampled);
            let filter = |is_soft| {
                gpu.render_pipeline(&RenderPipeline {
                    label: if is_soft { "antumbra resolve, soft" } else { "antumbra resolve" },
                    source: &shaders.source(Shader::Resolve(ResolveVariant { multisampled, is_soft })),
                    groups: &[Some(lookup), Some(&layout)],
                    fragment: Some("fragment"),
                    color: Some(answer_format(&shaders.settings)),
                    ..Default::default()
                })
            };
            Self {
                tiles: tiles.cloned().unwrap_or_else(|| kernel(Shader::Tiles { multisampled })),
                split: multisampled.then(|| kernel(Shader::File("resolve/split"))),
                list: kernel(Shader::File("resolve/list")),
                pack: kernel(Shader::File("resolve/pack")),
                hard: filter(false),
                soft: (shaders.settings.has_pyramids() || is_exact).then(|| filter(true)),
                layout,
            }
        })
    }

    pub fn filter(&self, is_soft: bool) -> &wgpu::RenderPipeline {
        match &self.soft {
            Some(soft) if is_soft => soft,
            _ => &self.hard,
        }
    }
}

fn filter_layout(gpu: &Gpu, multisampled: bool) -> wgpu::BindGroupLayout {
    let turn = gpu::buffer_type(BufferBindingType::Uniform, true);
    let tallies = gpu::buffer_type(BufferBindingType::Storage { read_only: false }, false);
    let of_both = [(Slot::Turn, turn), (Slot::OwnResult, gpu::UNIFORM)];
    let of_fragments = [
        (Slot::HostDepth, depth_buffer::binding_type(multisampled)),
        (Slot::Items, gpu::STORAGE),
        (Slot::Tallies, tallies),
        (Slot::OwnSplits, gpu::TABLE),
    ];
    let entries = [
        gpu::layout_entries(ShaderStages::VERTEX_FRAGMENT, &of_both, 0),
        gpu::layout_entries(ShaderStages::FRAGMENT, &of_fragments, 0),
    ];
    gpu.device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor {
        label: Some("antumbra resolve"),
        entries: &entries.concat(),
    })
}
