//! Depth, and the distance field of the casters' silhouettes, which `silhouette.wgsl` draws.

use wgpu::{LoadOp, ShaderStages, StoreOp, TextureSampleType};

use super::{Description, Format, Sheets, Textures, UNFILTERED};
use crate::{
    gpu::{self, Buffer, DEPTH, Gpu, Layers, RenderPipeline, cleared, depth_target, depth_test},
    maps::draw::{Painter, listed_parts, topology_layout},
    shader::{Shader, Shaders, Slot},
};

const FIELD: wgpu::TextureFormat = wgpu::TextureFormat::Rg32Float;
const NO_EDGE: wgpu::Color = wgpu::Color { r: 0.0, g: -1.0, b: 0.0, a: 0.0 };

pub(super) const DESCRIPTION: Description = Description {
    color: None,
    read: &[TextureSampleType::Depth, UNFILTERED],
    texel_bytes: 12,
    scratch_bytes: 4,
    shares_layers: false,
    make,
};

#[derive(Debug)]
struct Silhouette {
    depths_layout: wgpu::BindGroupLayout,
    pipeline: wgpu::RenderPipeline,
}

fn make(gpu: &Gpu, shaders: &Shaders, map_layout: &wgpu::BindGroupLayout) -> Box<dyn Format> {
    let depths = gpu::texture_type(TextureSampleType::Depth, wgpu::TextureViewDimension::D2Array);
    let depths_layout = gpu.layout("antumbra depths", ShaderStages::FRAGMENT, &[(Slot::Atlas, depths)]);
    let pipeline = gpu.render_pipeline(&RenderPipeline {
        label: "antumbra silhouettes",
        source: &shaders.source(Shader::File("maps/formats/silhouette")),
        groups: &[Some(map_layout), Some(&topology_layout(gpu)), Some(&depths_layout)],
        buffers: &[listed_parts()],
        fragment: Some("fragment"),
        color: Some(FIELD),
        depth: Some(depth_test(wgpu::CompareFunction::Greater)),
        ..Default::default()
    });
    Box::new(Silhouette { depths_layout, pipeline })
}

impl Format for Silhouette {
    fn textures(&self, gpu: &Gpu, _: &Buffer, size: [u32; 3], _: Sheets) -> Box<dyn Textures> {
        let depths = Layers::new(gpu, "antumbra maps", DEPTH, size);
        Box::new(SilhouetteTextures {
            pipeline: self.pipeline.clone(),
            depths_group: gpu.bind(&self.depths_layout, &[&depths.entry(Slot::Atlas)]),
            depths,
            field: Layers::new(gpu, "antumbra field", FIELD, size),
            ranks: Layers::new(gpu, "antumbra scratch", DEPTH, [size[0], size[1], 1]),
        })
    }
}

#[derive(Debug)]
struct SilhouetteTextures {
    pipeline: wgpu::RenderPipeline,
    depths: Layers,
    depths_group: wgpu::BindGroup,
    field: Layers,
    /// The depth buffer by which each texel keeps its nearest edge.
    ranks: Layers,
}

impl Textures for SilhouetteTextures {
    fn maps(&self) -> &Layers {
        &self.depths
    }

    fn second(&self) -> Option<&Layers> {
        Some(&self.field)
    }

    fn scratch_bytes(&self) -> u64 {
        self.ranks.bytes()
    }

    fn draw(&self, painter: &Painter, encoder: &mut wgpu::CommandEncoder) {
        for map in painter.maps() {
            let layer = map.layer();
            let depth = depth_target(&self.depths.layers[layer], LoadOp::Clear(0.0), StoreOp::Store);
            painter.draw_casters(&mut painter.begin(encoder, None, depth), [map].into_iter());

            let ranks = depth_target(&self.ranks.layers[0], LoadOp::Clear(0.0), StoreOp::Discard);
            let mut pass = painter.begin(encoder, cleared(&self.field.layers[layer], NO_EDGE), ranks);
            pass.set_pipeline(&self.pipeline);
            pass.set_bind_group(2, &self.depths_group, &[]);
            painter.draw_outlines(&mut pass, map);
        }
    }
}
