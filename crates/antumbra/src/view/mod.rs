//! One camera's maps, from frame to frame: `prepare` decides on the CPU, and `encode` records the passes.

mod cache;
mod encode;
mod prepare;
mod schedule;

use std::sync::atomic::AtomicBool;

use cache::Cache;

use crate::{
    Error, Settings, Statistics,
    depth_buffer::DepthBuffer,
    filter::Lookup,
    gpu::{Author, Binding, Buffer, Gpu, Verdict},
    handle::Key,
    maps::{self, Atlas, Batches, Culling, Pipelines, Request, Textures},
    mask::Mask,
    projection::{
        Plan, Receivers,
        fitted::{self, Fit},
    },
    records::{FRAME_BYTES, LightRecord},
    statistics::Clock,
};

/// What all views share, and never changes after the meshes' pipelines are made.
#[derive(Debug)]
pub(crate) struct Tools {
    pub gpu: Gpu,
    pub settings: Settings,
    pub pipelines: Pipelines,
    pub lookup: Lookup,
    /// Only for the projection that fits.
    fit: Option<fitted::Kernels>,
    cull: maps::Kernels,
    verdict: Verdict,
}

impl Tools {
    pub fn new(gpu: Gpu, settings: Settings) -> Result<Self, Error> {
        let ((pipelines, lookup, fit, cull), verdict) = gpu.checked(Author::Library, || {
            let fit = settings.reads_depth_buffer().then(|| fitted::Kernels::new(&gpu, &settings));
            (
                Pipelines::new(&gpu, &settings),
                Lookup::new(&gpu, &settings),
                fit,
                maps::Kernels::new(&gpu, &settings),
            )
        })?;
        Ok(Self { gpu, settings, pipelines, lookup, fit, cull, verdict })
    }
}

#[derive(Debug)]
pub(crate) struct View {
    frame: Buffer,
    maps: Buffer,
    atlas: Atlas,
    textures: Textures,
    fit: Fit,
    culling: Culling,
    batches: Batches,
    cache: Cache,
    depth: Option<DepthBuffer>,
    clock: Option<Clock>,
    pub mask: Option<Mask>,
    pub binding: Binding,
    pub statistics: Statistics,
    pub prepared: bool,
    /// Whether the fit and the culling, which all lights share, have yet to be encoded.
    fresh: AtomicBool,
    /// Whether no texel of the last frame is kept, so that the atlas can be cleared whole.
    wipe: bool,
    scratch: Scratch,
}

/// Room that is kept so that a steady frame allocates nothing.
#[derive(Debug, Default)]
struct Scratch {
    receivers: Receivers,
    plans: Vec<(Key, Plan)>,
    requests: Vec<Request>,
    records: Vec<LightRecord>,
}

impl View {
    pub fn new(tools: &Tools) -> Self {
        let gpu = &tools.gpu;
        let frame = Buffer::with_size(gpu, "antumbra frame", wgpu::BufferUsages::UNIFORM, FRAME_BYTES as u64);
        Self {
            maps: Buffer::new(gpu, "bytes of maps' rows", wgpu::BufferUsages::STORAGE),
            atlas: Atlas::default(),
            textures: Textures::new(gpu, &tools.pipelines, &frame, [2, 2, 1]),
            fit: Fit::new(gpu),
            culling: Culling::new(gpu),
            batches: Batches::default(),
            cache: Cache::default(),
            depth: None,
            clock: tools.settings.timestamps.then(|| Clock::new(gpu)).flatten(),
            mask: None,
            binding: Binding::default(),
            statistics: Statistics::default(),
            prepared: false,
            fresh: AtomicBool::new(false),
            wipe: false,
            scratch: Scratch::default(),
            frame,
        }
    }

    pub fn bytes(&self) -> u64 {
        let mask = self.mask.as_ref().map_or(0, |mask| mask.layers.bytes());
        self.frame.raw.size()
            + self.maps.raw.size()
            + self.textures.bytes()
            + self.fit.bytes()
            + self.culling.bytes()
            + mask
    }
}
