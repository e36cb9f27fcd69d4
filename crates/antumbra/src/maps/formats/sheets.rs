//! Depth, with more sheets of the same tiles for the casters that must be kept apart from the rest.
//!
//! | sheet | holds | read by |
//! |---|---|---|
//! | main | all other casters, cached as depth alone is | every filter |
//! | panes, up to three | the depth of the nearest glass or blended caster, of the next, and of the third | coloured shadows |
//! | tints, as many | those panes' colours. The last has the product of all that are left, before the main sheet's casters. | coloured shadows |
//! | untested | the casters whose triangles the exact filter lacks | the exact filter |
//!
//! A pane that was drawn twice would tint twice. So the further sheets of a map are drawn whole whenever it has work.

use wgpu::{CompareFunction, LoadOp, StoreOp, TextureSampleType};

use super::{Description, Format, Textures, UNFILTERED, depth};
use crate::{
    Settings,
    casters::{Casters, Kind},
    gpu::{self, Buffer, DEPTH, Entry, Gpu, Layers, RenderPipeline, depth_target, depth_test},
    maps::draw::{Painter, Sheet, TINT, peel_layout},
    shader::{Shader, Shaders, Slot},
};

pub(super) fn description(settings: &Settings) -> Description {
    let read: &[_] = &[TextureSampleType::Depth, UNFILTERED];
    Description { read: &read[..1 + usize::from(settings.colored_shadows)], make, ..depth::DESCRIPTION }
}

/// Each takes 8 bytes a texel, and a filter of its own.
const MOST_PANES: usize = 3;

/// The further sheets that a view has. Each comes with the first caster that needs it, and stays.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Sheets {
    panes: u32,
    untested: bool,
}

impl Sheets {
    pub fn and_for(self, casters: &Casters, settings: &Settings) -> Self {
        let count = |sheet| -> usize {
            Kind::ALL
                .into_iter()
                .filter(|&kind| Sheet::of(kind, settings) == sheet)
                .map(|kind| casters.count(kind))
                .sum()
        };
        Self {
            panes: self.panes.max(count(Sheet::Panes).min(MOST_PANES) as u32),
            untested: self.untested || count(Sheet::Untested) > 0,
        }
    }

    pub fn has_panes(self) -> bool {
        self.panes > 0
    }

    /// How many hold depth. They follow each other in this order: the main one, the panes, and the untested.
    pub fn depths(self) -> u32 {
        1 + self.panes + u32::from(self.untested)
    }

    /// What they add to each texel of a map.
    pub fn texel_bytes(self) -> u64 {
        4 * u64::from(self.depths() - 1 + self.panes)
    }

    /// As a light's record has them, where each has `layers`.
    pub fn packed(self, layers: u32) -> u32 {
        layers | self.panes << 16 | u32::from(self.untested) << 24
    }
}

#[derive(Clone, Debug)]
struct Wipes {
    depth: wgpu::RenderPipeline,
    /// Only with coloured shadows: for a tint alone, and for a tint with its depth.
    tints: Option<[wgpu::RenderPipeline; 2]>,
}

fn make(gpu: &Gpu, shaders: &Shaders, map_layout: &wgpu::BindGroupLayout) -> Box<dyn Format> {
    let wipe = |color: Option<wgpu::TextureFormat>, writes_depth| {
        gpu.render_pipeline(&RenderPipeline {
            label: "antumbra wipe",
            source: &shaders.source(Shader::File("maps/formats/wipe")),
            groups: &[Some(map_layout)],
            fragment: color.map(|_| "fragment"),
            color,
            depth: Some(wgpu::DepthStencilState {
                depth_write_enabled: Some(writes_depth),
                ..depth_test(CompareFunction::Always)
            }),
            ..Default::default()
        })
    };
    let tints = || [false, true].map(|writes_depth| wipe(Some(TINT), writes_depth));
    Box::new(Wipes { depth: wipe(None, true), tints: shaders.settings.colored_shadows.then(tints) })
}

impl Format for Wipes {
    fn textures(&self, gpu: &Gpu, _: &Buffer, size: [u32; 3], sheets: Sheets) -> Box<dyn Textures> {
        let [width, height, layers] = size;
        let depths = Layers::new(gpu, "antumbra maps", DEPTH, [width, height, layers * sheets.depths()]);
        let tints_size = if sheets.panes > 0 { [width, height, layers * sheets.panes] } else { [1; 3] };
        let mut nearer_panes = Vec::new();
        if sheets.panes > 0 {
            let (layout, none) = (peel_layout(gpu), Layers::new(gpu, "antumbra no panes", DEPTH, [1; 3]));
            let views = std::iter::repeat_n(&none.layers[0], layers as usize)
                .chain(&depths.layers[layers as usize..(layers * sheets.panes) as usize]);
            nearer_panes
                .extend(views.map(|view| gpu.bind(&layout, &[&Entry::Texture(Slot::Atlas, view.clone())])));
        }
        Box::new(SheetTextures {
            tints: self.tints.as_ref().map(|_| Layers::new(gpu, "antumbra tints", TINT, tints_size)),
            wipes: self.clone(),
            depths,
            nearer_panes,
            sheets,
        })
    }
}

#[derive(Debug)]
struct SheetTextures {
    depths: Layers,
    tints: Option<Layers>,
    /// For each layer of the tints, the depth that its panes lie behind.
    nearer_panes: Vec<wgpu::BindGroup>,
    wipes: Wipes,
    sheets: Sheets,
}

impl SheetTextures {
    /// The further sheets of one of the main sheet's `layers`.
    fn draw_layer(&self, painter: &Painter, encoder: &mut wgpu::CommandEncoder, layer: usize, layers: usize) {
        let is_cleared = painter.clears_layer(layer);
        let fill = |mut pass: wgpu::RenderPass, sheet, wipe, nearer: Option<&wgpu::BindGroup>| {
            nearer.iter().for_each(|&group| pass.set_bind_group(3, group, &[]));
            for map in painter.maps().filter(|map| map.layer() == layer) {
                painter.draw_sheet(&mut pass, map, sheet, (!is_cleared).then_some(wipe));
            }
        };
        let depth = |sheet: usize| {
            let load = if is_cleared && sheet > 0 { LoadOp::Clear(0.0) } else { LoadOp::Load };
            depth_target(&self.depths.layers[sheet * layers + layer], load, StoreOp::Store)
        };
        let panes = self.sheets.panes as usize;
        if self.sheets.untested {
            fill(painter.begin(encoder, None, depth(1 + panes)), Sheet::Untested, &self.wipes.depth, None);
        }
        let Some((tints, [wipe_tint, wipe_both])) = self.tints.as_ref().zip(self.wipes.tints.as_ref()) else {
            return;
        };
        for pane in 0..panes {
            let load = if is_cleared { LoadOp::Clear(wgpu::Color::WHITE) } else { LoadOp::Load };
            let tint = gpu::color_target(&tints.layers[pane * layers + layer], load);
            let nearer = Some(&self.nearer_panes[pane * layers + layer]);
            if pane + 1 < panes {
                fill(painter.begin(encoder, tint, depth(1 + pane)), Sheet::NearestPanes, wipe_both, nearer);
            } else {
                fill(painter.begin(encoder, None, depth(1 + pane)), Sheet::Panes, &self.wipes.depth, nearer);
                fill(painter.begin(encoder, tint, depth(0)), Sheet::Tints, wipe_tint, nearer);
            }
        }
    }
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
        for layer in (0..layers).filter(|&layer| painter.maps().any(|map| map.layer() == layer)) {
            self.draw_layer(painter, encoder, layer, layers);
        }
    }
}
