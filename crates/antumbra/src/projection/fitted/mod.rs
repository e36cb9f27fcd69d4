//! Maps fitted on the GPU to the pixels in the camera's depth buffer.
//!
//! After Lauritzen, Salvi and Lefohn, "Sample Distribution Shadow Maps", 2011, for lamps as well as suns:
//!
//! 1. `tiles.wgsl` reduces each 16×16 pixels to the *bins* of distance that they occupy.
//! 2. `bounds.wgsl` grows, for each face of each light and each bin, a rectangle around those regions.
//! 3. `partition.wgsl` shares the light's maps out among its faces and runs of bins.
//! 4. `mark.wgsl` notes in each cell of each map how deep its receivers lie, for culling.

mod records;

use glam::{DVec2, UVec2, Vec4};
pub(crate) use records::*;

use super::{Plan, PlanInputs};
use crate::{
    Camera, Error, MAX_LIGHTS, Settings,
    gpu::{Binding, Buffer, Gpu, Kernel, Resource, in_rows},
    records::{FACES, SUN},
    shader::Shader,
    statistics::{Ledger, Step},
};

/// Pixels on a side of a screen tile.
pub(crate) const TILE: u32 = 16;
/// Tiles on a side of a workgroup: of `tiles.wgsl`, and of `blocks.wgsl`.
pub(crate) const GROUP_TILES: u32 = 2;
pub(crate) const BLOCK: u32 = 8;
pub(crate) const BINS: usize = 64;
/// The bins span at most this many doublings of distance, up to the farthest caster.
const MOST_OCTAVES: f64 = 20.0;

pub(super) fn plan(plan: &mut Plan, inputs: &PlanInputs) {
    plan.light.map_count = match (plan.light.kind, plan.light.faces) {
        (SUN, _) => 4,
        (_, 1) => 2,
        _ => FACES as u32,
    };
    if plan.light.kind != SUN {
        plan.light.limit += inputs.penumbra_margin(&plan.light) as f32;
    }
}

#[derive(Debug)]
pub(crate) struct Kernels {
    tiles: Kernel,
    multisampled_tiles: Kernel,
    bounds: Kernel,
    partition: Kernel,
    mark: Kernel,
}

impl Kernels {
    pub fn new(gpu: &Gpu, settings: &Settings) -> Self {
        let kernel = |shader| Kernel::new(gpu, shader, settings);
        Self {
            tiles: kernel(Shader::Tiles { multisampled: false }),
            multisampled_tiles: kernel(Shader::Tiles { multisampled: true }),
            bounds: kernel(Shader::Bounds),
            partition: kernel(Shader::Partition),
            mark: kernel(Shader::Mark),
        }
    }

    fn tiles(&self, multisampled: bool) -> &Kernel {
        if multisampled { &self.multisampled_tiles } else { &self.tiles }
    }
}

/// What the fit reads and writes outside itself.
pub(crate) struct Targets<'a> {
    pub frame: &'a Buffer,
    pub maps: &'a Buffer,
    pub wanted: &'a Buffer,
    pub depth: &'a wgpu::TextureView,
}

#[derive(Debug, Default)]
struct Bindings {
    tiles: Binding,
    bounds: Binding,
    partition: Binding,
    mark: Binding,
}

/// One view's fit.
#[derive(Debug)]
pub(crate) struct Fit {
    record: ScreenRecord,
    multisampled: bool,
    /// The lights to fit in this frame, and for each the blocks of screen that it reaches.
    jobs: Vec<FitJobRecord>,
    block_list: Vec<BlockRecord>,
    screen: Buffer,
    pub tiles: Buffer,
    bins: Buffer,
    blocks: Buffer,
    shares: Buffer,
    bindings: Bindings,
}

impl Fit {
    pub fn new(gpu: &Gpu) -> Self {
        let screen_bytes = size_of::<ScreenRecord>() + MAX_LIGHTS * size_of::<FitJobRecord>();
        Self {
            record: ScreenRecord::default(),
            multisampled: false,
            jobs: Vec::new(),
            block_list: Vec::new(),
            screen: Buffer::with_size(
                gpu,
                "antumbra screen",
                wgpu::BufferUsages::UNIFORM,
                screen_bytes as u64,
            ),
            tiles: Buffer::storage(gpu, "bytes of screen tiles"),
            bins: Buffer::storage(gpu, "bytes of distance bins"),
            blocks: Buffer::storage(gpu, "bytes of screen blocks"),
            shares: Buffer::storage(gpu, "bytes of maps' windows"),
            bindings: Bindings::default(),
        }
    }

    /// Makes room for so many lights. True if what the GPU remembered of them was lost.
    pub fn reserve(&mut self, gpu: &Gpu, lights: usize) -> Result<bool, Error> {
        self.shares.reserve(gpu, lights * size_of::<SharesRecord>())
    }

    /// Starts a frame with no light to fit. True if the bins and volumes are those of the last frame.
    pub fn begin(&mut self, inputs: &PlanInputs, camera: &Camera) -> bool {
        self.jobs.clear();
        self.block_list.clear();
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
        let mut record = ScreenRecord {
            bin_scale: scale as f32,
            bin_offset: (-first * scale) as f32,
            is_linear: eye.orthographic.into(),
            is_oblique: eye.is_oblique.into(),
            tiles: eye.size.map(|pixels| pixels.div_ceil(TILE)).into(),
            ..Default::default()
        };
        for (volume, [least, most]) in
            camera.volumes().filter_map(|volume| Some((volume, eye.screen_rect(volume)?)))
        {
            let (near, far) = eye.distances(volume);
            let rect = Vec4::from((least.as_vec2(), most.as_vec2()));
            record.volumes[record.volume_count as usize] =
                VolumeRecord { rect, near: near as f32, far: far as f32, padding: [0; 2] };
            record.volume_count += 1;
        }
        let last = std::mem::replace(&mut self.record, record);
        ScreenRecord { block_count: 0, ..last } == record
    }

    /// Fits a light in this frame.
    pub fn add(&mut self, inputs: &PlanInputs, plan: &Plan, job: FitJobRecord) {
        let size = UVec2::from(inputs.eye.size);
        let block = |ndc: DVec2| {
            let pixel = (DVec2::new(ndc.x, -ndc.y) + 1.0) / 2.0 * size.as_dvec2();
            pixel.as_uvec2().min(size - 1) / (TILE * BLOCK)
        };
        let [a, b] = plan.screen.map(block);
        let number = self.jobs.len() as u32;
        let row = |y| (a.x..=b.x).map(move |x| BlockRecord { job: number, place: x | y << 16 });
        self.block_list.extend((b.y..=a.y).flat_map(row));
        self.jobs.push(job);
    }

    pub fn has_jobs(&self) -> bool {
        !self.jobs.is_empty()
    }

    pub fn upload(&mut self, gpu: &Gpu, kernels: &Kernels, targets: &Targets) -> Result<(), Error> {
        if !self.has_jobs() {
            return Ok(());
        }
        self.record.block_count = self.block_list.len() as u32;
        self.screen.write_with_tail(gpu, &self.record, &self.jobs);
        self.blocks.upload(gpu, &self.block_list)?;
        self.tiles.reserve(gpu, self.record.tiles.element_product() as usize * size_of::<TileRecord>())?;
        self.bins.reserve(gpu, self.jobs.len() * FACES * BINS * size_of::<BinRecord>())?;
        self.multisampled = targets.depth.texture().sample_count() > 1;

        let Targets { frame, maps, wanted, depth } = *targets;
        let Self { screen, tiles, bins, blocks, shares, bindings, .. } = self;
        let reduced =
            [Resource::Texture(depth.clone()), frame.resource(), screen.resource(), tiles.resource()];
        bindings.tiles.update(gpu, &kernels.tiles(self.multisampled).layout, &reduced);
        kernels.bounds.bind(gpu, &mut bindings.bounds, [tiles, frame, screen, blocks, bins]);
        kernels.partition.bind(gpu, &mut bindings.partition, [bins, frame, screen, shares, maps]);
        kernels.mark.bind(gpu, &mut bindings.mark, [tiles, frame, screen, blocks, maps, wanted]);
        Ok(())
    }

    pub fn encode(
        &self,
        kernels: &Kernels,
        wanted: &Buffer,
        ledger: &Ledger,
        encoder: &mut wgpu::CommandEncoder,
    ) {
        if !self.has_jobs() {
            return;
        }
        encoder.clear_buffer(&self.bins.raw, 0, None);
        encoder.clear_buffer(&wanted.raw, 0, None);
        let mut pass = ledger.begin_compute(encoder, Step::Fit);
        let (bindings, blocks) = (&self.bindings, in_rows(self.block_list.len()));
        let groups = self.record.tiles.map(|tiles| tiles.div_ceil(GROUP_TILES)).extend(1);
        kernels.tiles(self.multisampled).dispatch(&mut pass, &bindings.tiles, groups.into());
        kernels.bounds.dispatch(&mut pass, &bindings.bounds, blocks);
        kernels.partition.dispatch(&mut pass, &bindings.partition, [self.jobs.len() as u32, 1, 1]);
        kernels.mark.dispatch(&mut pass, &bindings.mark, blocks);
    }

    pub fn bytes(&self) -> u64 {
        [&self.screen, &self.tiles, &self.bins, &self.blocks, &self.shares]
            .iter()
            .map(|buffer| buffer.raw.size())
            .sum()
    }
}
