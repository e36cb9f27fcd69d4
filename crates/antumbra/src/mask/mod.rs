//! The screen-space mask: each light's visibility at each pixel of the camera's depth buffer.

use crate::{
    Error, Settings,
    depth_buffer::DepthBuffer,
    filter::Lookup,
    gpu::{Author, Binding, Gpu, Layers, RenderPipeline, Resource, Verdict, cleared},
    shader::Shader,
};

const FORMAT: wgpu::TextureFormat = wgpu::TextureFormat::R8Unorm;

/// One view's mask. It is made in the first frame that asks for it.
#[derive(Debug)]
pub(crate) struct Mask {
    pub layers: Layers,
    multisampled: bool,
    layout: wgpu::BindGroupLayout,
    pipeline: wgpu::RenderPipeline,
    verdict: Verdict,
    depth: Binding,
}

impl Mask {
    /// The mask for this frame, which reuses what it can of `last`. `size` is width, height and lights.
    pub fn updated(
        last: Option<Self>,
        gpu: &Gpu,
        settings: &Settings,
        lookup: &Lookup,
        depth: &DepthBuffer,
        size: [u32; 3],
    ) -> Result<Self, Error> {
        let layers = || Layers::new(gpu, "antumbra mask", FORMAT, size);
        let multisampled = depth.is_multisampled();
        let mut mask =
            last.filter(|mask| mask.multisampled == multisampled).map(Ok).unwrap_or_else(|| {
                let layout =
                    gpu.layout("antumbra mask", wgpu::ShaderStages::FRAGMENT, &[depth.binding_type()]);
                let (pipeline, verdict) = gpu.checked(Author::Library, || {
                    gpu.render_pipeline(&RenderPipeline {
                        label: "antumbra mask",
                        source: &Shader::Mask { multisampled }.source(settings),
                        groups: &[Some(&lookup.layout), Some(&layout)],
                        fragment: Some("fragment"),
                        color: Some(FORMAT),
                        ..Default::default()
                    })
                })?;
                Ok::<_, Error>(Self {
                    layers: layers(),
                    multisampled,
                    layout,
                    pipeline,
                    verdict,
                    depth: Binding::default(),
                })
            })?;
        mask.verdict.is_valid()?;
        if mask.layers.size() != size {
            mask.layers = layers();
        }
        mask.depth.update(gpu, &mask.layout, &[Resource::Texture(depth.view.clone())]);
        Ok(mask)
    }

    pub fn draw(&self, encoder: &mut wgpu::CommandEncoder, lookup: &Binding, light: u32) {
        let Some(target) = self.layers.layers.get(light as usize) else { return };
        let mut pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            label: Some("antumbra mask"),
            color_attachments: &[cleared(target, wgpu::Color::WHITE)],
            ..Default::default()
        });
        pass.set_pipeline(&self.pipeline);
        pass.set_bind_group(0, lookup.group(), &[]);
        pass.set_bind_group(1, self.depth.group(), &[]);
        pass.draw(0..3, light..light + 1);
    }
}
