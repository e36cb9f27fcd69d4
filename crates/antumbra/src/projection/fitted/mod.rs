//! Maps fitted on the GPU to the pixels in the camera's depth buffer.
//!
//! After Lauritzen, Salvi and Lefohn, "Sample Distribution Shadow Maps", 2011, for lamps as well as suns:
//!
//! 1. `tiles.wgsl` reduces each 16×16 pixels to the *bins* of distance that they occupy.
//! 2. `bounds.wgsl` grows, for each face of each light and each bin, a rectangle around those regions.
//! 3. `partition.wgsl` deals the light's maps out among its faces and *slices* of neighbouring bins.
//! 4. `mark.wgsl` notes in each cell of each map how deep its receivers lie, for culling.

mod records;

use glam::{UVec2, Vec4};
pub(crate) use records::*;

use super::{Layout, LayoutInputs};
use crate::{
    camera::MAX_VOLUMES,
    geometry::Bounds,
    gpu::{Gpu, Kernel, in_rows},
    light::sky::Purpose,
    records::{FACES, SUN},
    shader::{Shader, Shaders},
};

/// Pixels on a side of a screen tile.
pub(crate) const TILE: u32 = 16;
/// Pixels on a side of a patch of a tile.
pub(crate) const PATCH: u32 = 4;
/// Tiles on a side of a workgroup: of `tiles.wgsl`, and of `blocks.wgsl`.
const GROUP_TILES: u32 = 2;
const BLOCK: u32 = 8;
const BINS: usize = 64;
/// Threads that share the bins of a tile.
const BIN_STRIDE: u32 = 4;
/// A sky has too many suns for each to visit every tile. They take *coarse* tiles, of which a picture has about this many.
const COARSE_TILES: f32 = 200.0;
/// The bins span at most this many doublings of distance, up to the farthest caster.
const MOST_OCTAVES: f64 = 28.0;

pub(super) fn define(shaders: &mut Shaders) {
    shaders
        .define("TILE", TILE)
        .define("PATCH", PATCH)
        .define("GROUP_TILES", GROUP_TILES)
        .define("BLOCK", BLOCK)
        .define("BINS", BINS)
        .define("BIN_STRIDE", BIN_STRIDE)
        .define("MAX_SLICES", MAX_SLICES)
        .define("MAX_VOLUMES", MAX_VOLUMES);
}

pub(super) fn lay_out(layout: &mut Layout, inputs: &LayoutInputs) {
    layout.light.map_count = match (layout.light.kind, layout.light.faces) {
        _ if layout.light.sky == Some(Purpose::Standing) => 2,
        _ if layout.light.sky == Some(Purpose::Refining) => 3,
        (SUN, _) => 4,
        (_, 1) => 2,
        _ => FACES as u32,
    };
    if layout.light.kind != SUN {
        layout.light.limit += inputs.penumbra_margin(&layout.light) as f32;
    }
}

#[derive(Debug)]
pub(crate) struct Kernels {
    tiles: Kernel,
    multisampled_tiles: Kernel,
    /// Only once there is a sky.
    pub coarsen: Option<Kernel>,
    pub bounds: Kernel,
    pub partition: Kernel,
    pub mark: Kernel,
}

impl Kernels {
    pub fn new(gpu: &Gpu, shaders: &Shaders) -> Self {
        let kernel = |shader| Kernel::new(gpu, shaders, shader);
        Self {
            tiles: kernel(Shader::Tiles { multisampled: false }),
            multisampled_tiles: kernel(Shader::Tiles { multisampled: true }),
            coarsen: None,
            bounds: kernel(Shader::File("projection/fitted/bounds")),
            partition: kernel(Shader::File("projection/fitted/partition")),
            mark: kernel(Shader::File("projection/fitted/mark")),
        }
    }

    pub fn tiles(&self, multisampled: bool) -> &Kernel {
        if multisampled { &self.multisampled_tiles } else { &self.tiles }
    }
}

/// What one frame fits.
#[derive(Debug, Default)]
pub(crate) struct Fit {
    pub screen: ScreenRecord,
    /// The lights, and for each the blocks of screen that it reaches.
    pub jobs: Vec<FitJobRecord>,
    pub blocks: Vec<BlockRecord>,
    /// Whether some job reads the coarse tiles.
    pub has_sky: bool,
}

impl Fit {
    /// With no light yet.
    pub fn new(inputs: &LayoutInputs, volumes: &[Bounds]) -> Self {
        let eye = inputs.eye;
        let (near, far) = eye.distances(inputs.bounds);
        // The bins' ends move in coarse steps, so that the same pixels keep giving the same fit.
        let (first, last) = if eye.orthographic {
            let step = (far - near).log2().ceil().exp2() / 4.0;
            ((near / step).floor() * step, (far / step).ceil() * step)
        } else {
            let last = far.log2().ceil();
            (near.log2().floor().max(last - MOST_OCTAVES), last)
        };
        let scale = BINS as f64 / (last - first);
        let tiles = UVec2::from(eye.size.map(|pixels| pixels.div_ceil(TILE)));
        let coarse_span = ((tiles.element_product() as f32 / COARSE_TILES).sqrt().round() as u32).max(1);
        let mut record = ScreenRecord {
            bin_scale: scale as f32,
            bin_offset: (-first * scale) as f32,
            is_linear: eye.orthographic.into(),
            is_oblique: eye.is_oblique.into(),
            tiles,
            coarse_tiles: tiles.map(|tiles| tiles.div_ceil(coarse_span)),
            coarse_span,
            ..Default::default()
        };
        for (volume, [least, most]) in
            volumes.iter().filter_map(|&volume| Some((volume, eye.screen_rect(volume)?)))
        {
            let (near, far) = eye.distances(volume);
            let rect = Vec4::from((least.as_vec2(), most.as_vec2()));
            record.volumes[record.volume_count as usize] =
                VolumeRecord { rect, near: near as f32, far: far as f32, padding: [0; 2] };
            record.volume_count += 1;
        }
        Self { screen: record, ..Self::default() }
    }

    /// Whether the bins and the volumes are the same.
    pub fn sorts_as(&self, other: &Self) -> bool {
        ScreenRecord { block_count: other.screen.block_count, ..self.screen } == other.screen
    }

    /// Fits a light in this frame.
    pub fn add(&mut self, inputs: &LayoutInputs, layout: &Layout, job: FitJobRecord) {
        self.has_sky |= layout.light.sky.is_some();
        let span = if layout.light.sky.is_some() { self.screen.coarse_span } else { 1 };
        let [a, b] = layout.screen_squares(inputs.eye, span * TILE * BLOCK);
        let number = self.jobs.len() as u32;
        let row = |y| (a.x..=b.x).map(move |x| BlockRecord { job: number, place: x | y << 16 });
        self.blocks.extend((a.y..=b.y).flat_map(row));
        self.screen.block_count = self.blocks.len() as u32;
        self.jobs.push(job);
    }

    pub fn tile_groups(&self) -> [u32; 3] {
        self.screen.tiles.map(|tiles| tiles.div_ceil(GROUP_TILES)).extend(1).into()
    }

    pub fn coarse_groups(&self) -> [u32; 3] {
        self.screen.coarse_tiles.map(|tiles| tiles.div_ceil(BLOCK)).extend(self.has_sky.into()).into()
    }

    pub fn block_groups(&self) -> [u32; 3] {
        let [x, y] = in_rows(self.blocks.len());
        [x, y, BIN_STRIDE]
    }

    pub fn tile_bytes(&self) -> usize {
        let coarse = self.screen.coarse_tiles.element_product() * u32::from(self.has_sky);
        (self.screen.tiles.element_product() + coarse) as usize * size_of::<TileRecord>()
    }

    pub fn bin_bytes(&self) -> usize {
        self.jobs.len() * FACES * BINS * size_of::<BinRecord>()
    }
}
