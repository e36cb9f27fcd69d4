//! Render and compute pipelines.

use super::{Binding, Gpu, version::VertexBuffer};
use crate::{Settings, shader::Shader};

impl Gpu {
    fn shader(&self, label: &str, source: String) -> wgpu::ShaderModule {
        let source = wgpu::ShaderSource::Wgsl(source.into());
        self.device.create_shader_module(wgpu::ShaderModuleDescriptor { label: Some(label), source })
    }

    /// A triangle-list pipeline with the entry points `antumbra_vertex` and, if given, `fragment`.
    pub fn render_pipeline(&self, pipeline: &RenderPipeline) -> wgpu::RenderPipeline {
        let label = Some(pipeline.label);
        let layout = self.device.create_pipeline_layout(&wgpu::PipelineLayoutDescriptor {
            label,
            bind_group_layouts: pipeline.groups,
            immediate_size: 0,
        });
        let module = self.shader(pipeline.label, pipeline.source.to_owned());
        let targets = pipeline.color.map(|format| Some(format.into()));
        self.device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
            label,
            layout: Some(&layout),
            vertex: wgpu::VertexState {
                module: &module,
                entry_point: Some("antumbra_vertex"),
                compilation_options: Default::default(),
                buffers: pipeline.buffers,
            },
            fragment: pipeline.fragment.map(|entry_point| wgpu::FragmentState {
                module: &module,
                entry_point: Some(entry_point),
                compilation_options: Default::default(),
                targets: targets.as_slice(),
            }),
            primitive: Default::default(),
            depth_stencil: pipeline.depth.clone(),
            multisample: Default::default(),
            multiview_mask: None,
            cache: None,
        })
    }
}

/// What differs between the library's render pipelines.
#[derive(Default)]
pub(crate) struct RenderPipeline<'a> {
    pub label: &'a str,
    pub source: &'a str,
    pub groups: &'a [Option<&'a wgpu::BindGroupLayout>],
    pub buffers: &'a [VertexBuffer<'a>],
    pub fragment: Option<&'a str>,
    pub color: Option<wgpu::TextureFormat>,
    pub depth: Option<wgpu::DepthStencilState>,
}

/// A compute pipeline with one bind group, whose layout the shader implies.
#[derive(Debug)]
pub(crate) struct Kernel {
    pipeline: wgpu::ComputePipeline,
    pub layout: wgpu::BindGroupLayout,
}

impl Kernel {
    pub fn new(gpu: &Gpu, shader: Shader, settings: &Settings) -> Self {
        let (label, source) = (shader.root(), shader.source(settings));
        let pipeline = gpu.device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
            label: Some(label),
            layout: None,
            module: &gpu.shader(label, source),
            entry_point: None,
            compilation_options: Default::default(),
            cache: None,
        });
        Self { layout: pipeline.get_bind_group_layout(0), pipeline }
    }

    pub fn dispatch(&self, pass: &mut wgpu::ComputePass, binding: &Binding, [x, y]: [u32; 2]) {
        if x > 0 && y > 0 {
            pass.set_pipeline(&self.pipeline);
            pass.set_bind_group(0, binding.group(), &[]);
            pass.dispatch_workgroups(x, y, 1);
        }
    }
}

/// Lays `count` workgroups out in rows, since one dimension holds only 65,535. Some at the end may be extra.
pub(crate) fn in_rows(count: usize) -> [u32; 2] {
    let rows = count.div_ceil(65_535);
    [count.div_ceil(rows.max(1)) as u32, rows as u32]
}
