//! Textures to draw into.

use wgpu::util::DeviceExt;

use super::{Entry, Gpu, version};
use crate::shader::Slot;

pub(crate) const DEPTH: wgpu::TextureFormat = wgpu::TextureFormat::Depth32Float;

pub(crate) fn depth_target(
    view: &wgpu::TextureView,
    load: wgpu::LoadOp<f32>,
    store: wgpu::StoreOp,
) -> Option<wgpu::RenderPassDepthStencilAttachment<'_>> {
    let depth_ops = Some(wgpu::Operations { load, store });
    Some(wgpu::RenderPassDepthStencilAttachment { view, depth_ops, stencil_ops: None })
}

pub(crate) fn color_target(
    view: &wgpu::TextureView,
    load: wgpu::LoadOp<wgpu::Color>,
) -> Option<wgpu::RenderPassColorAttachment<'_>> {
    let ops = wgpu::Operations { load, store: wgpu::StoreOp::Store };
    Some(wgpu::RenderPassColorAttachment { view, depth_slice: None, resolve_target: None, ops })
}

/// A colour attachment that starts from `clear`.
pub(crate) fn cleared(
    view: &wgpu::TextureView,
    clear: wgpu::Color,
) -> Option<wgpu::RenderPassColorAttachment<'_>> {
    color_target(view, wgpu::LoadOp::Clear(clear))
}

impl Gpu {
    /// What a cut-out with no texture reads.
    pub fn white_texel(&self) -> (wgpu::TextureView, wgpu::Sampler) {
        let descriptor =
            version::texture(wgpu::TextureFormat::Rgba8Unorm, [1; 3], wgpu::TextureUsages::TEXTURE_BINDING);
        let texture =
            self.device.create_texture_with_data(&self.queue, &descriptor, Default::default(), &[255; 4]);
        (texture.create_view(&Default::default()), self.device.create_sampler(&Default::default()))
    }
}

/// An array texture to draw into and read from.
#[derive(Debug)]
pub(crate) struct Layers {
    pub array: wgpu::TextureView,
    pub layers: Vec<wgpu::TextureView>,
}

impl Layers {
    pub fn new(
        gpu: &Gpu,
        label: &str,
        format: wgpu::TextureFormat,
        [width, height, count]: [u32; 3],
    ) -> Self {
        let usage = wgpu::TextureUsages::RENDER_ATTACHMENT | wgpu::TextureUsages::TEXTURE_BINDING;
        let descriptor = version::texture(format, [width, height, count], usage);
        let texture =
            gpu.device.create_texture(&wgpu::TextureDescriptor { label: Some(label), ..descriptor });
        let view = |dimension, base_array_layer, count| {
            texture.create_view(&wgpu::TextureViewDescriptor {
                dimension: Some(dimension),
                base_array_layer,
                array_layer_count: Some(count),
                ..Default::default()
            })
        };
        Self {
            array: view(wgpu::TextureViewDimension::D2Array, 0, count),
            layers: (0..count).map(|layer| view(wgpu::TextureViewDimension::D2, layer, 1)).collect(),
        }
    }

    pub fn entry(&self, slot: Slot) -> Entry {
        Entry::Texture(slot, self.array.clone())
    }

    /// Width, height and number of layers.
    pub fn size(&self) -> [u32; 3] {
        let size = self.array.texture().size();
        [size.width, size.height, size.depth_or_array_layers]
    }

    pub fn bytes(&self) -> u64 {
        let texture = self.array.texture();
        texture.format().theoretical_memory_footprint(texture.size())
    }
}
