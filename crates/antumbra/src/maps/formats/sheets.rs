//! Depth, with more sheets of the same tiles for the casters that must be kept apart from the rest.
//!
//! | sheet | holds | read by |
//! |---|---|---|
//! | main | all other casters, cached as depth alone is | every filter |
//! | panes | the nearest glass or blended caster | coloured shadows |
//! | tints | the product of the panes before the main sheet's casters | coloured shadows |
//! | untested | the casters whose triangles the exact filter lacks | the exact filter |
//!
//! A pane that was drawn twice would tint twice. So the further sheets of a map are drawn whole whenever it has work.

use wgpu::{CompareFunction, LoadOp, StoreOp, TextureSampleType};

use super::{Description, Format, Textures, UNFILTERED, depth};
use crate::{
    Settings,
    casters::{Casters, Kind},
    gpu::{self, Buffer, DEPTH, Gpu, Layers, RenderPipeline, depth_target, depth_test},
    maps::{
        draw::{Painter, Sheet, TINT},
        work::MapWork,
    },
    shader::{Shader, Shaders},
};

pub(super) fn description(settings: &Settings) -> Description {
    let read: &[_] = &[TextureSampleType::Depth, UNFILTERED];
    Description { read: &read[..1 + usize::from(settings.colored_shadows)], make, ..depth::DESCRIPTION }
}

/// The further sheets that a view has. Each comes with the first caster that needs it, and stays.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Sheets {
    panes: bool,
    untested: bool,
}

impl Sheets {
    pub fn and_for(self, casters: &Casters, settings: &Settings) -> Self {
        let has =
            |sheet| Kind::ALL.iter().any(|&kind| casters.has_any(kind) && Sheet::of(kind, settings) == sheet);
        Self { panes: self.panes || has(Sheet::Panes), untested: self.untested || has(Sheet::Untested) }
    }

    /// How many hold depth, the main one included.
    pub fn depths(self) -> u32 {
        1 + u32::from(self.panes) + u32::from(self.untested)
    }

    /// What they add to each texel of a map.
    pub fn texel_bytes(self) -> u64 {
        4 * u64::from(self.depths() - 1 + u32::from(self.panes))
    }

    /// The first layers of the panes and of the untested, where each sheet has `layers`; 0 for one that is lacking.
    pub fn first_layers(self, layers: u32) -> [u32; 2] {
        [u32::from(self.panes), u32::from(self.untested) * (self.depths() - 1)].map(|sheet| sheet * layers)
    }
}

#[derive(Clone, Debug)]
struct Wipes {
    depth: wgpu::RenderPipeline,
    /// Only with coloured shadows.
    tint: Option<wgpu::RenderPipeline>,
}

fn make(gpu: &Gpu, shaders: &Shaders, map_layout: &wgpu::BindGroupLayout) -> Box<dyn Format> {
    let wipe = |color: Option<wgpu::TextureFormat>| {
        gpu.render_pipeline(&RenderPipeline {
            label: "antumbra wipe",
            source: &shaders.source(Shader::File("maps/formats/wipe")),
            groups: &[Some(map_layout)],
            fragment: color.map(|_| "fragment"),
            color,
            depth: Some(wgpu::DepthStencilState {
                depth_write_enabled: Some(color.is_none()),
                ..depth_test(CompareFunction::Always)
            }),
            ..Default::default()
        })
    };
    Box::new(Wipes { depth: wipe(None), tint: shaders.settings.colored_shadows.then(|| wipe(Some(TINT))) })
}

impl Format for Wipes {
    fn textures(&self, gpu: &Gpu, _: &Buffer, size: [u32; 3], sheets: Sheets) -> Box<dyn Textures> {
        let [width, height, layers] = size;
        let tints = |_| Layers::new(gpu, "antumbra tints", TINT, if sheets.panes { size } else { [1; 3] });
        Box::new(SheetTextures {
            depths: Layers::new(gpu, "antumbra maps", DEPTH, [width, height, layers * sheets.depths()]),
            tints: self.tint.as_ref().map(tints),
            wipes: self.clone(),
            sheets,
        })
    }
}

#[derive(Debug)]
struct SheetTextures {
    depths: Layers,
    tints: Option<Layers>,
    wipes: Wipes,
    sheets: Sheets,
}

impl Textures for SheetTextures {
    fn maps(&self) -> &Layers {
        &self.depths
    }

    fn second(&self) -> Option<&Layers> {
        self.tints.as_ref()
    }

    fn draw(&self, painter: &Painter, encoder: &mut wgpu::CommandEncoder) {
        let layers = self.depths.layers.len() / self.sheets.depths() as usize;
        depth::draw(&self.depths.layers[..layers], painter, encoder);
        let [panes, untested] = self.sheets.first_layers(layers as u32).map(|first| first as usize);
        for layer in 0..layers {
            let maps = painter.maps().filter(move |map: &&MapWork| map.layer() == layer);
            if maps.clone().next().is_none() {
                continue;
            }
            let is_cleared = painter.clears_layer(layer);
            let fill = |mut pass: wgpu::RenderPass, wipe, sheet| {
                for map in maps.clone() {
                    painter.draw_sheet(&mut pass, map, sheet, (!is_cleared).then_some(wipe));
                }
            };
            for (first, sheet) in [(panes, Sheet::Panes), (untested, Sheet::Untested)] {
                if first > 0 {
                    let load = if is_cleared { LoadOp::Clear(0.0) } else { LoadOp::Load };
                    let depth = depth_target(&self.depths.layers[first + layer], load, StoreOp::Store);
                    fill(painter.begin(encoder, None, depth), &self.wipes.depth, sheet);
                }
            }
            if let Some((tints, wipe)) =
                self.tints.as_ref().zip(self.wipes.tint.as_ref()).filter(|_| panes > 0)
            {
                let load = if is_cleared { LoadOp::Clear(wgpu::Color::WHITE) } else { LoadOp::Load };
                let opaque = depth_target(&self.depths.layers[layer], LoadOp::Load, StoreOp::Store);
                fill(
                    painter.begin(encoder, gpu::color_target(&tints.layers[layer], load), opaque),
                    wipe,
                    Sheet::Tints,
                );
            }
        }
    }
}
