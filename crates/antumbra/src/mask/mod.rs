//! The screen-space mask: the resolve's result, spread out into a layer for each light.

use crate::{
    Error,
    depth_buffer::{self, DepthBuffer},
    gpu::{self, Author, Binding, Buffer, Gpu, Layers, Ledger, RenderPipeline, Step, Verdict, cleared},
    plan::Content,
    resolve::HostLayout,
    shader::{Shader, Shaders, Slot},
};

const FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::R8Unorm;

/// For one kind of depth buffer. All views and techniques share it.
#[derive(Clone, Debug)]
pub(crate) struct MaskPipeline {
    layout: wgpu::BindGroupLayout,
    pipeline: wgpu::RenderPipeline,
}

impl MaskPipeline {
    pub fn new(
        gpu: &Gpu,
        shaders: &Shaders,
        result: &HostLayout,
        multisampled: bool,
    ) -> Result<(Self, Verdict), Error> {
        let layout = gpu.layout(
            "antumbra mask",
            wgpu::ShaderStages::FRAGMENT,
            &[(Slot::Frame, gpu::UNIFORM), (Slot::HostDepth, depth_buffer::binding_type(multisampled))],
        );
        let descriptor = RenderPipeline {
            label: "antumbra mask",
            source: &shaders.source(Shader::Mask { multisampled }),
            groups: &[Some(&result.layout), Some(&layout)],
            fragment: Some("fragment"),
            color: Some(FORMAT),
            ..Default::default()
        };
        let (pipeline, verdict) = gpu.checked(Author::Library, || gpu.render_pipeline(&descriptor))?;
        Ok((Self { layout, pipeline }, verdict))
    }
}

/// One view's mask. It is made in the first frame that asks for it.
#[derive(Debug)]
pub(crate) struct Mask {
    pub layers: Layers,
    pipeline: wgpu::RenderPipeline,
    depth: Binding,
}

impl Mask {
    /// The mask for this frame, which is `last` if that suits. `size` is width, height and lights.
    pub fn updated(
        last: Option<Self>,
        gpu: &Gpu,
        pipeline: &MaskPipeline,
        (frame, depth): (&Buffer, &DepthBuffer),
        size: [u32; 3],
    ) -> Self {
        let mut mask = last.filter(|mask| mask.layers.size() == size).unwrap_or_else(|| Self {
            layers: Layers::new(gpu, "antumbra mask", FORMAT, size),
            pipeline: pipeline.pipeline.clone(),
            depth: Binding::default(),
        });
        mask.pipeline = pipeline.pipeline.clone();
        mask.depth.update(gpu, &pipeline.layout, &[frame, depth]);
        mask
    }

    pub fn draw(
        &self,
        encoder: &mut wgpu::CommandEncoder,
        result: &Binding,
        ledger: &Ledger,
        light: u32,
        content: Content,
    ) {
        let Some(target) = self.layers.layers.get(light as usize) else { return };
        let color = if content == Content::Dark { wgpu::Color::BLACK } else { wgpu::Color::WHITE };
        let mut pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            label: Some("antumbra mask"),
            color_attachments: &[cleared(target, color)],
            timestamp_writes: ledger.time_render(Step::Mask),
            ..Default::default()
        });
        if content == Content::Shadows {
            pass.set_pipeline(&self.pipeline);
            pass.set_bind_group(0, result.group(), &[]);
            pass.set_bind_group(1, self.depth.group(), &[]);
            pass.draw(0..3, light..light + 1);
            ledger.count_draw();
        }
    }
}
