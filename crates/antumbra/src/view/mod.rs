//! One camera's maps, from frame to frame: `prepare` decides on the CPU, and `encode` records the passes.

mod allocate;
mod cache;
pub(crate) mod diagnosis;
mod encode;
mod prepare;
mod schedule;

use std::sync::atomic::AtomicBool;

use cache::Cache;
use wgpu::BufferUsages;

use crate::{
    Light, Statistics,
    casters::Casters,
    depth_buffer::DepthBuffer,
    gpu::{Binding, Buffer, Layers, Table},
    handle::{Arena, Key},
    maps::{
        Atlas, Request, Selector,
        cull::Culling,
        draw::{Groups, OwnDraws},
        formats::{Sheets, Textures},
        pyramid::{self, Pyramids},
        refresh::Refresh,
        work::{Work, WorkBuffers},
    },
    mask::{Content, Mask},
    packed_light::PackedLight,
    projection::{Plan, Receivers, fitted::Fit},
    records::{FRAME_BYTES, FrameRecord, LightRecord, MapsRecord},
    statistics::Ledger,
    technique::Technique,
};

/// All that a view looks at.
#[derive(Clone, Copy)]
pub(crate) struct World<'a> {
    pub casters: &'a Casters,
    pub own_draws: &'a OwnDraws,
    pub lights: &'a Arena<Light>,
}

#[derive(Debug)]
pub(crate) struct View {
    frame: Buffer,
    maps: Buffer,
    /// The lookup's copy of the maps' rows, and whether the CPU has written any since it was made.
    table: Table,
    is_table_stale: AtomicBool,
    atlas: Atlas,
    textures: Box<dyn Textures>,
    sheets: Sheets,
    fit: Fit,
    work: Work,
    buffers: WorkBuffers,
    refresh: Refresh,
    culling: Culling,
    groups: Groups,
    pyramids: Pyramids,
    cache: Cache,
    depth: Option<DepthBuffer>,
    ledger: Ledger,
    pub mask: Option<Mask>,
    pub binding: Binding,
    pub statistics: Statistics,
    pub is_prepared: bool,
    /// Whether the fit and the culling, which all lights share, have yet to be encoded.
    is_fresh: AtomicBool,
    lists: Lists,
    jitter: [f32; 2],
    /// For a diagnosis: how often it was prepared, whether the time before went unencoded, and the viewport's corner.
    serial: u32,
    was_skipped: bool,
    origin: [u32; 2],
}

/// This frame's lists, which keep their room for the next.
#[derive(Debug, Default)]
struct Lists {
    receivers: Receivers,
    selector: Selector,
    /// Of the lights that have maps.
    plans: Vec<(Key, Plan)>,
    requests: Vec<Request>,
    /// By the light's index.
    records: Vec<LightRecord>,
    packed: Vec<PackedLight>,
    contents: Vec<Content>,
}

impl View {
    pub fn new(technique: &Technique) -> Self {
        let gpu = &technique.gpu;
        let frame = Buffer::with_size(
            gpu,
            "antumbra frame",
            BufferUsages::UNIFORM | BufferUsages::COPY_SRC,
            FRAME_BYTES as u64,
        );
        Self {
            maps: Buffer::new(
                gpu,
                "bytes of maps' rows and pyramids",
                BufferUsages::STORAGE | BufferUsages::COPY_SRC,
            ),
            table: Table::new(gpu, "antumbra rows", 0),
            is_table_stale: AtomicBool::new(false),
            atlas: Atlas::default(),
            textures: technique.format.textures(gpu, &frame, [2, 2, 1], Sheets::default()),
            sheets: Sheets::default(),
            fit: Fit::new(gpu),
            work: Work::default(),
            buffers: WorkBuffers::new(gpu),
            refresh: Refresh::new(gpu),
            culling: Culling::new(gpu),
            groups: Groups::default(),
            pyramids: Pyramids::default(),
            cache: Cache::default(),
            depth: None,
            ledger: Ledger::new(gpu, technique.settings.timestamps),
            mask: None,
            binding: Binding::default(),
            statistics: Statistics::default(),
            is_prepared: false,
            is_fresh: AtomicBool::new(false),
            lists: Lists::default(),
            jitter: [0.0; 2],
            serial: 0,
            was_skipped: false,
            origin: [0; 2],
            frame,
        }
    }

    pub fn atlas(&self) -> &wgpu::TextureView {
        &self.textures.maps().array
    }

    /// The buffers that a lookup reads, and the first byte and the length of each part that is in use.
    pub fn record_spans(&self) -> impl Iterator<Item = (&wgpu::Buffer, u64, u64)> {
        let frame = size_of::<FrameRecord>() + size_of_val(&self.lists.packed[..]);
        let spans = [
            (&self.frame, 0, frame),
            (&self.maps, 0, self.row_bytes()),
            (&self.maps, pyramid::STORE_HEAD_BYTES, self.node_bytes()),
        ];
        spans.into_iter().map(|(buffer, first, bytes)| (&buffer.raw, first as u64, bytes as u64))
    }

    /// Of all the lights' maps' rows.
    fn row_bytes(&self) -> usize {
        (self.lists.records.len() - 1) * size_of::<MapsRecord>()
    }

    fn node_bytes(&self) -> usize {
        ((1 + self.cache.nodes.end()) * pyramid::NODE_BYTES).next_multiple_of(16)
    }

    /// Of the maps alone, which the budget counts.
    fn texture_bytes(&self) -> u64 {
        self.textures.maps().bytes()
            + self.textures.second().map_or(0, Layers::bytes)
            + self.textures.scratch_bytes()
    }

    pub fn bytes(&self) -> u64 {
        self.frame.raw.size()
            + self.maps.raw.size()
            + self.table.bytes()
            + self.texture_bytes()
            + self.fit.bytes()
            + self.buffers.bytes()
            + self.refresh.bytes()
            + self.culling.bytes()
            + self.mask.as_ref().map_or(0, |mask| mask.layers.bytes())
    }
}
