//! Depth alone: the default.

use wgpu::{LoadOp, StoreOp};

use super::{Description, Format, Sheets, Textures};
use crate::{
    gpu::{Buffer, DEPTH, Gpu, Layers, depth_target},
    maps::{
        draw::Painter,
        work::{LayerWork, MapWork},
    },
};

pub(super) const DESCRIPTION: Description = Description {
    color: None,
    read: &[wgpu::TextureSampleType::Depth],
    texel_bytes: 4,
    scratch_bytes: 0,
    shares_layers: true,
    make: |_, _, _| Box::new(Depth),
};

#[derive(Debug)]
struct Depth;

impl Format for Depth {
    fn textures(&self, gpu: &Gpu, _: &Buffer, size: [u32; 3], _: Sheets) -> Box<dyn Textures> {
        Box::new(DepthTextures(Layers::new(gpu, "antumbra maps", DEPTH, size)))
    }
}

#[derive(Debug)]
struct DepthTextures(Layers);

impl Textures for DepthTextures {
    fn maps(&self) -> &Layers {
        &self.0
    }

    fn draw(&self, painter: &Painter, encoder: &mut wgpu::CommandEncoder) {
        draw(&self.0.layers, painter, encoder);
    }
}

/// One pass for each layer that has work.
pub(super) fn draw(layers: &[wgpu::TextureView], painter: &Painter, encoder: &mut wgpu::CommandEncoder) {
    for (layer, target) in layers.iter().enumerate() {
        let is_here = move |map: &&MapWork| map.layer() == layer;
        let to_clear = painter.work.maps.iter().find(is_here).filter(|_| painter.clears);
        let Some(any_map) = to_clear.or_else(|| painter.maps().find(is_here)) else { continue };
        let load = if painter.clears_layer(layer) { LoadOp::Clear(0.0) } else { LoadOp::Load };
        let mut pass = painter.begin(encoder, None, depth_target(target, load, StoreOp::Store));
        if painter.clears && painter.work.layers[layer] == LayerWork::Patch {
            painter.patch(&mut pass, any_map);
        }
        painter.draw_casters(&mut pass, painter.maps().filter(is_here));
    }
}
