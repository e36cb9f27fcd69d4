//! Shader modules and render pipelines.

use std::{
    pin::pin,
    task::{Context, Poll, Waker},
};

use super::{Gpu, version::VertexBuffer};
use crate::Error;

impl Gpu {
    pub(super) fn shader(&self, label: &str, source: String) -> wgpu::ShaderModule {
        let source = wgpu::ShaderSource::Wgsl(source.into());
        self.device.create_shader_module(wgpu::ShaderModuleDescriptor { label: Some(label), source })
    }

    /// Adds what is wrong with `source` to an error that does not say, as wgpu 31's do not.
    pub fn explained(&self, error: Error, source: &str) -> Error {
        let Error::Shader(mut text) = error else { return error };
        let scope = self.device.push_error_scope(wgpu::ErrorFilter::Validation);
        let module = self.shader("antumbra casters", source.to_owned());
        drop(scope.pop());
        if let Poll::Ready(info) =
            pin!(module.get_compilation_info()).poll(&mut Context::from_waker(Waker::noop()))
        {
            for message in info.messages {
                text += if text.contains(message.message.trim()) { "" } else { &message.message };
            }
        }
        Error::Shader(text)
    }

    pub fn render_pipeline(&self, pipeline: &RenderPipeline) -> wgpu::RenderPipeline {
        let label = Some(pipeline.label);
        let layout = self.device.create_pipeline_layout(&wgpu::PipelineLayoutDescriptor {
            label,
            bind_group_layouts: pipeline.groups,
            immediate_size: 0,
        });
        let module = self.shader(pipeline.label, pipeline.source.to_owned());
        let targets = pipeline
            .color
            .map(|format| Some(wgpu::ColorTargetState { blend: pipeline.blend, ..format.into() }));
        let created = self.device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
            label,
            layout: Some(&layout),
            vertex: wgpu::VertexState {
                module: &module,
                entry_point: Some(pipeline.vertex.unwrap_or("antumbra_vertex")),
                compilation_options: Default::default(),
                buffers: pipeline.buffers,
            },
            fragment: pipeline.fragment.map(|entry_point| wgpu::FragmentState {
                module: &module,
                entry_point: Some(entry_point),
                compilation_options: Default::default(),
                targets: targets.as_slice(),
            }),
            primitive: wgpu::PrimitiveState {
                topology: pipeline.topology,
                cull_mode: pipeline.cull,
                ..Default::default()
            },
            depth_stencil: pipeline.depth.clone(),
            multisample: Default::default(),
            multiview_mask: None,
            cache: None,
        });
        // A browser complains of this if its compiler failed.
        created.get_bind_group_layout(0);
        created
    }
}

/// Tests and writes depth.
pub(crate) fn depth_test(compare: wgpu::CompareFunction) -> wgpu::DepthStencilState {
    wgpu::DepthStencilState {
        format: super::DEPTH,
        depth_write_enabled: Some(true),
        depth_compare: Some(compare),
        stencil: Default::default(),
        bias: Default::default(),
    }
}

/// What differs between the library's render pipelines.
#[derive(Default)]
pub(crate) struct RenderPipeline<'a> {
    pub label: &'a str,
    pub source: &'a str,
    pub groups: &'a [Option<&'a wgpu::BindGroupLayout>],
    pub buffers: &'a [VertexBuffer<'a>],
    /// The entry point, if not `antumbra_vertex`.
    pub vertex: Option<&'a str>,
    pub topology: wgpu::PrimitiveTopology,
    pub cull: Option<wgpu::Face>,
    pub fragment: Option<&'a str>,
    pub color: Option<wgpu::TextureFormat>,
    pub blend: Option<wgpu::BlendState>,
    pub depth: Option<wgpu::DepthStencilState>,
}
