//! Depth, and the chosen receivers' coverage, which `blur.wgsl` blurs at half of the resolution.

use wgpu::{LoadOp, StoreOp, TextureSampleType};

use super::{Description, Format, Sheets, Textures, UNFILTERED};
use crate::{
    gpu::{self, Buffer, DEPTH, Entry, Gpu, Layers, RenderPipeline, cleared, depth_target},
    maps::{draw::Painter, work::MapWork},
    shader::{Shader, Shaders, Slot},
};

const COVERAGE: wgpu::TextureFormat = wgpu::TextureFormat::Rgba8Unorm;

pub(super) const DESCRIPTION: Description = Description {
    color: Some(COVERAGE),
    read: &[TextureSampleType::Depth, UNFILTERED],
    texel_bytes: 5,
    scratch_bytes: 5,
    shares_layers: false,
    make,
};

#[derive(Clone, Debug)]
struct Blur {
    layout: wgpu::BindGroupLayout,
    sampler: wgpu::Sampler,
    pipeline: wgpu::RenderPipeline,
    rounds: u32,
}

fn make(gpu: &Gpu, shaders: &Shaders, map_layout: &wgpu::BindGroupLayout) -> Box<dyn Format> {
    let source =
        gpu::texture_type(TextureSampleType::Float { filterable: true }, wgpu::TextureViewDimension::D2Array);
    let sampler = wgpu::BindingType::Sampler(wgpu::SamplerBindingType::Filtering);
    let types = [(Slot::Frame, gpu::UNIFORM), (Slot::SecondTexture, source), (Slot::Sampler, sampler)];
    let layout = gpu.layout("antumbra blur", wgpu::ShaderStages::FRAGMENT, &types);
    let pipeline = gpu.render_pipeline(&RenderPipeline {
        label: "antumbra blur",
        source: &shaders.source(Shader::File("maps/formats/blur")),
        groups: &[Some(map_layout), Some(&layout)],
        fragment: Some("fragment"),
        color: Some(COVERAGE),
        ..Default::default()
    });
    let sampler = gpu.device.create_sampler(&wgpu::SamplerDescriptor {
        mag_filter: wgpu::FilterMode::Linear,
        min_filter: wgpu::FilterMode::Linear,
        ..Default::default()
    });
    Box::new(Blur { layout, sampler, pipeline, rounds: shaders.settings.blur_passes })
}

impl Format for Blur {
    fn textures(
        &self,
        gpu: &Gpu,
        frame: &Buffer,
        [width, height, count]: [u32; 3],
        _: Sheets,
    ) -> Box<dyn Textures> {
        let source = |size| {
            let layers = Layers::new(gpu, "antumbra coverage", COVERAGE, size);
            let (texture, sampler) =
                (layers.entry(Slot::SecondTexture), Entry::Sampler(self.sampler.clone()));
            Source { group: gpu.bind(&self.layout, &[frame, &texture, &sampler]), layers }
        };
        Box::new(BlurTextures {
            blur: self.clone(),
            depths: Layers::new(gpu, "antumbra maps", DEPTH, [width, height, count]),
            sharp: source([width, height, 1]),
            across: source([width / 2, height / 2, 1]),
            blurred: source([width / 2, height / 2, count]),
        })
    }
}

/// A texture, and the group by which a blur reads it.
#[derive(Debug)]
struct Source {
    layers: Layers,
    group: wgpu::BindGroup,
}

#[derive(Debug)]
struct BlurTextures {
    blur: Blur,
    depths: Layers,
    sharp: Source,
    across: Source,
    blurred: Source,
}

impl BlurTextures {
    /// `step` is as in `blur.wgsl`.
    fn blur(
        &self,
        painter: &Painter,
        encoder: &mut wgpu::CommandEncoder,
        map: &MapWork,
        (source, step): (&Source, u32),
        target: &wgpu::TextureView,
    ) {
        let mut pass = painter.begin(encoder, cleared(target, wgpu::Color::WHITE), None);
        pass.set_pipeline(&self.blur.pipeline);
        painter.bind_map(&mut pass, map);
        pass.set_bind_group(1, &source.group, &[]);
        pass.draw(0..3, step..step + 1);
        painter.ledger.count_draw();
    }
}

impl Textures for BlurTextures {
    fn maps(&self) -> &Layers {
        &self.depths
    }

    fn second(&self) -> Option<&Layers> {
        Some(&self.blurred.layers)
    }

    fn scratch_bytes(&self) -> u64 {
        self.sharp.layers.bytes() + self.across.layers.bytes()
    }

    fn draw(&self, painter: &Painter, encoder: &mut wgpu::CommandEncoder) {
        for map in painter.maps() {
            let layer = map.layer();
            // White is full coverage.
            let color = cleared(&self.sharp.layers.layers[0], wgpu::Color::WHITE);
            let depth = depth_target(&self.depths.layers[layer], LoadOp::Clear(0.0), StoreOp::Store);
            painter.draw_casters(&mut painter.begin(encoder, color, depth), [map].into_iter());
            for round in 0..self.blur.rounds {
                let source = if round == 0 { (&self.sharp, 0) } else { (&self.blurred, 2 * layer as u32) };
                self.blur(painter, encoder, map, source, &self.across.layers.layers[0]);
                self.blur(painter, encoder, map, (&self.across, 1), &self.blurred.layers.layers[layer]);
            }
        }
    }
}
