//! Squared distance in a colour format, drawn against one depth buffer that all maps use in turn.

use wgpu::{LoadOp, StoreOp, TextureFormat};

use super::{Description, Format, Sheets, Textures, UNFILTERED};
use crate::{
    gpu::{Buffer, DEPTH, Gpu, Layers, cleared, depth_target},
    maps::draw::Painter,
};

pub(super) fn description(format: TextureFormat) -> Description {
    Description {
        color: Some(format),
        read: &[UNFILTERED],
        texel_bytes: format.block_copy_size(None).map_or(4, u64::from),
        scratch_bytes: 4,
        shares_layers: false,
        make: |_, shaders, _| {
            Box::new(Distance(Description::of(&shaders.settings).color.unwrap_or(TextureFormat::R32Float)))
        },
    }
}

#[derive(Debug)]
struct Distance(TextureFormat);

impl Format for Distance {
    fn textures(&self, gpu: &Gpu, _: &Buffer, size: [u32; 3], _: Sheets) -> Box<dyn Textures> {
        Box::new(DistanceTextures {
            distances: Layers::new(gpu, "antumbra maps", self.0, size),
            depth: Layers::new(gpu, "antumbra scratch", DEPTH, [size[0], size[1], 1]),
        })
    }
}

#[derive(Debug)]
struct DistanceTextures {
    distances: Layers,
    depth: Layers,
}

impl Textures for DistanceTextures {
    fn maps(&self) -> &Layers {
        &self.distances
    }

    fn scratch_bytes(&self) -> u64 {
        self.depth.bytes()
    }

    fn draw(&self, painter: &Painter, encoder: &mut wgpu::CommandEncoder) {
        for map in painter.maps() {
            // White is the farthest distance.
            let color = cleared(&self.distances.layers[map.layer()], wgpu::Color::WHITE);
            let depth = depth_target(&self.depth.layers[0], LoadOp::Clear(0.0), StoreOp::Discard);
            painter.draw_casters(&mut painter.begin(encoder, color, depth), [map].into_iter());
        }
    }
}
