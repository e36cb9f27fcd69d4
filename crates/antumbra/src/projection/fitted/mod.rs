//! Maps fitted on the GPU to the pixels in the camera's depth buffer.
//!
//! After Lauritzen, Salvi and Lefohn, "Sample Distribution Shadow Maps", 2011, for lamps as well as suns:
//!
//! 1. `tiles.wgsl` reduces each 16×16 pixels to the *bins* of distance that they occupy.
//! 2. `bounds.wgsl` grows, for each face of each light and each bin, a rectangle around those regions.
//! 3. `partition.wgsl` shares the light's maps out among its faces and runs of bins.
//! 4. `mark.wgsl` notes in a coarse grid over each map how deep its receivers lie, for culling.

use bytemuck::{Pod, Zeroable};
use glam::{DVec2, Vec4};

use super::{Plan, Stage};
use crate::{
    Camera, Error, Settings,
    camera::MAX_VOLUMES,
    gpu::{Binding, Buffer, Gpu, Kernel, Resource, in_rows},
    records::SUN,
    shader::Shader,
};

/// Pixels on a side of a screen tile, and tiles on a side of a workgroup's block.
pub(crate) const TILE: u32 = 16;
pub(crate) const BLOCK: u32 = 8;
pub(crate) const BINS: usize = 64;
const TILE_BYTES: usize = 16;
const BIN_BYTES: usize = 20;
/// The most cells on a side of a map's grid.
pub(crate) const MAX_CELLS: u32 = 32;

pub(super) fn plan(plan: &mut Plan, stage: &Stage) {
    plan.light.map_count = match (plan.light.kind, plan.light.faces) {
        (SUN, _) => 4,
        (_, 1) => 2,
        _ => 6,
    };
    if plan.light.kind != SUN {
        plan.light.limit += stage.penumbra_margin(&plan.light) as f32;
    }
}

pub(super) fn cells(map_size: u32) -> u32 {
    (map_size / 24).clamp(4, MAX_CELLS)
}

/// `Screen` in `screen.wgsl`.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Pod, Zeroable)]
pub(crate) struct ScreenRecord {
    pub bin_scale: f32,
    pub bin_offset: f32,
    pub linear: u32,
    pub volume_count: u32,
    pub tiles: [u32; 2],
    pub block_count: u32,
    pub light_count: u32,
    pub volumes: [[Vec4; 2]; MAX_VOLUMES],
}

#[derive(Debug)]
pub(crate) struct Kernels {
    tiles: [Kernel; 2],
    bounds: Kernel,
    partition: Kernel,
    mark: Kernel,
}

impl Kernels {
    pub fn new(gpu: &Gpu, settings: &Settings) -> Self {
        let [plain, multisampled, bounds, partition, mark] = [
            Shader::Tiles { multisampled: false },
            Shader::Tiles { multisampled: true },
            Shader::Bounds,
            Shader::Partition,
            Shader::Mark,
        ]
        .map(|shader| Kernel::new(gpu, shader, settings));
        Self { tiles: [plain, multisampled], bounds, partition, mark }
    }
}

/// What the fit reads and writes outside itself.
pub(crate) struct Targets<'a> {
    pub frame: &'a Buffer,
    pub maps: &'a Buffer,
    pub wanted: &'a Buffer,
    pub depth: &'a wgpu::TextureView,
}

/// One view's fit.
#[derive(Debug)]
pub(crate) struct Fit {
    record: ScreenRecord,
    multisampled: bool,
    /// The lights to fit in this frame, and for each the blocks of screen that it reaches.
    light_list: Vec<u32>,
    block_list: Vec<[u32; 2]>,
    screen: Buffer,
    tiles: Buffer,
    bins: Buffer,
    lights: Buffer,
    blocks: Buffer,
    bindings: [Binding; 4],
}

impl Fit {
    pub fn new(gpu: &Gpu) -> Self {
        let storage = |label| Buffer::new(gpu, label, wgpu::BufferUsages::STORAGE);
        Self {
            record: ScreenRecord::default(),
            multisampled: false,
            light_list: Vec::new(),
            block_list: Vec::new(),
            screen: Buffer::new(gpu, "antumbra screen", wgpu::BufferUsages::UNIFORM),
            tiles: storage("bytes of screen tiles"),
            bins: storage("bytes of distance bins"),
            lights: storage("bytes of lights to fit"),
            blocks: storage("bytes of screen blocks"),
            bindings: Default::default(),
        }
    }

    /// Starts a frame with no light to fit. True if the bins and volumes are those of the last frame.
    pub fn begin(&mut self, stage: &Stage, camera: &Camera) -> bool {
        self.light_list.clear();
        self.block_list.clear();
        let eye = stage.eye;
        let (near, far) = eye.distances(stage.bounds);
        // The bins' ends move in coarse steps, so that the same pixels keep giving the same fit.
        let (first, last) = if eye.orthographic {
            let step = (far - near).log2().ceil().exp2() / 4.0;
            ((near / step).floor() * step, (far / step).ceil() * step)
        } else {
            let last = far.log2().ceil();
            (near.log2().floor().max(last - 16.0), last)
        };
        let scale = BINS as f64 / (last - first);
        let mut record = ScreenRecord {
            bin_scale: scale as f32,
            bin_offset: (-first * scale) as f32,
            linear: eye.orthographic.into(),
            tiles: eye.size.map(|pixels| pixels.div_ceil(TILE)),
            ..Default::default()
        };
        for (volume, [least, most]) in
            camera.volumes().filter_map(|volume| Some((volume, eye.screen_rect(volume)?)))
        {
            let (near, far) = eye.distances(volume);
            let rect = Vec4::from((least.as_vec2(), most.as_vec2()));
            record.volumes[record.volume_count as usize] =
                [rect, Vec4::new(near as f32, far as f32, 0.0, 0.0)];
            record.volume_count += 1;
        }
        let last = std::mem::replace(&mut self.record, record);
        ScreenRecord { block_count: 0, light_count: 0, ..last } == record
    }

    /// Fits the light `index` in this frame.
    pub fn add(&mut self, stage: &Stage, index: u32, plan: &Plan) {
        let block = |ndc: DVec2| {
            let pixel =
                (DVec2::new(ndc.x, -ndc.y) + 1.0) / 2.0 * glam::UVec2::from(stage.eye.size).as_dvec2();
            (pixel.as_uvec2().min(glam::UVec2::from(stage.eye.size) - 1)) / (TILE * BLOCK)
        };
        let [a, b] = plan.screen.map(block);
        let job = self.light_list.len() as u32;
        self.block_list
            .extend((b.y..=a.y).flat_map(|y| (a.x..=b.x).map(move |x| [index | job << 16, x | y << 16])));
        self.light_list.push(index);
    }

    pub fn upload(&mut self, gpu: &Gpu, kernels: &Kernels, targets: &Targets) -> Result<(), Error> {
        if self.light_list.is_empty() {
            return Ok(());
        }
        self.record.block_count = self.block_list.len() as u32;
        self.record.light_count = self.light_list.len() as u32;
        self.screen.upload(gpu, &[self.record])?;
        self.lights.upload(gpu, &self.light_list)?;
        self.blocks.upload(gpu, &self.block_list)?;
        self.tiles.reserve(gpu, self.record.tiles.iter().product::<u32>() as usize * TILE_BYTES)?;
        self.bins.reserve(gpu, self.light_list.len() * 6 * BINS * BIN_BYTES)?;
        self.multisampled = targets.depth.texture().sample_count() > 1;

        let (frame, screen) = (|| targets.frame.resource(), || self.screen.resource());
        let (tiles, blocks, bins) =
            (|| self.tiles.resource(), || self.blocks.resource(), || self.bins.resource());
        let (maps, depth) = (|| targets.maps.resource(), Resource::Texture(targets.depth.clone()));
        let reduce = &kernels.tiles[usize::from(self.multisampled)];
        let [first, second, third, fourth] = &mut self.bindings;
        first.update(gpu, &reduce.layout, &[depth, frame(), screen(), tiles()]);
        second.update(gpu, &kernels.bounds.layout, &[tiles(), frame(), screen(), blocks(), bins()]);
        third.update(
            gpu,
            &kernels.partition.layout,
            &[self.lights.resource(), frame(), screen(), bins(), maps()],
        );
        fourth.update(
            gpu,
            &kernels.mark.layout,
            &[tiles(), frame(), screen(), blocks(), maps(), targets.wanted.resource()],
        );
        Ok(())
    }

    pub fn encode(&self, kernels: &Kernels, wanted: &Buffer, encoder: &mut wgpu::CommandEncoder) {
        if self.light_list.is_empty() {
            return;
        }
        encoder.clear_buffer(&self.bins.raw, 0, None);
        encoder.clear_buffer(&wanted.raw, 0, None);
        let mut pass = encoder.begin_compute_pass(&wgpu::ComputePassDescriptor {
            label: Some("antumbra fit"),
            timestamp_writes: None,
        });
        let [tiles, bounds, partition, mark] = &self.bindings;
        let blocks = in_rows(self.block_list.len());
        kernels.tiles[usize::from(self.multisampled)].dispatch(
            &mut pass,
            tiles,
            self.record.tiles.map(|tiles| tiles.div_ceil(BLOCK)),
        );
        kernels.bounds.dispatch(&mut pass, bounds, blocks);
        kernels.partition.dispatch(&mut pass, partition, [self.record.light_count.div_ceil(8), 1]);
        kernels.mark.dispatch(&mut pass, mark, blocks);
    }

    pub fn bytes(&self) -> u64 {
        [&self.screen, &self.tiles, &self.bins, &self.lights, &self.blocks]
            .iter()
            .map(|buffer| buffer.raw.size())
            .sum()
    }
}
