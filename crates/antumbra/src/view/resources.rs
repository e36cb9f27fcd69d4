//! A view's textures and buffers.

use wgpu::BufferUsages;

use super::row_bytes;
use crate::{
    Error, MAX_LIGHTS,
    gpu::{Buffer, Gpu, Layers, Table, Uploads, Verdict},
    maps::{
        formats::Textures,
        pyramid,
        work::{
            CandidateRecord, ClearRectRecord, CountersRecord, JobRecord, MapDrawRecord, PASS_BYTES,
            SavedRecord, WorkRecord,
        },
    },
    plan::{Capacity, FramePlan},
    projection::{
        cells::CellNodeRecord,
        fitted::{FitJobRecord, ScreenRecord, WindowsRecord},
    },
    records::{FRAME_BYTES, MAPS_PER_LIGHT, MapsRecord, ROW_BYTES},
    shader::Slot,
    technique::Technique,
};

/// What follows the maps' [`Capacity`]. It holds all that one frame leaves for the next.
#[derive(Debug)]
pub(super) struct MapStorage {
    pub capacity: Capacity,
    pub textures: Box<dyn Textures>,
    /// The maps' rows, and then the pyramids.
    pub store: Buffer,
    /// The lookup's copy of the rows.
    pub rows: Table,
    pub windows: Buffer,
    pub passes: Buffer,
    pub counters: Buffer,
    pub cells: Buffer,
    pub cell_nodes: Buffer,
    pub clear_rects: Buffer,
    /// It grows to what the budget leaves, once maps scroll.
    pub saved: Buffer,
    /// Whether the device had room: for all the above, for the resolve's result, and for `saved` when it last grew.
    pub verdicts: [Option<Verdict>; 3],
}

impl MapStorage {
    pub fn new(technique: &Technique, buffers: &FrameBuffers, capacity: Capacity) -> Self {
        let gpu = &technique.gpu;
        let storage = |slot, more, bytes: usize| {
            Buffer::with_size(gpu, slot, "bytes that follow the maps", BufferUsages::STORAGE | more, bytes)
        };
        let (lights, none) = (capacity.lights.max(1), BufferUsages::empty());
        let (maps, nodes) = (lights as usize * MAPS_PER_LIGHT, capacity.cell_nodes.max(1) as usize);
        let pyramid_bytes =
            ((1 + capacity.pyramid_nodes as usize) * pyramid::NODE_BYTES).next_multiple_of(ROW_BYTES);
        let store_bytes =
            (pyramid::STORE_HEAD_BYTES + pyramid_bytes).max(Table::whole_lines(row_bytes(lights)));
        let counter_bytes = size_of::<CountersRecord>() + maps * size_of::<MapDrawRecord>();
        let [width, height, layers] = capacity.atlas;
        let atlas = [width.max(2), height.max(2), layers.max(1)];
        Self {
            capacity,
            textures: technique.format.textures(gpu, &buffers.frame, atlas, capacity.sheets),
            store: storage(Slot::Store, BufferUsages::COPY_SRC, store_bytes),
            rows: Table::new(gpu, "antumbra rows", row_bytes(lights)),
            windows: storage(Slot::Windows, none, lights as usize * size_of::<WindowsRecord>()),
            passes: storage(Slot::Passes, BufferUsages::UNIFORM, maps * PASS_BYTES),
            counters: storage(Slot::Counters, BufferUsages::INDIRECT | BufferUsages::COPY_SRC, counter_bytes),
            cells: storage(Slot::Cells, none, nodes * size_of::<[u32; 2]>()),
            cell_nodes: storage(Slot::CellNodes, none, nodes * size_of::<CellNodeRecord>()),
            clear_rects: storage(Slot::ClearRects, none, nodes.div_ceil(2) * size_of::<ClearRectRecord>()),
            saved: storage(Slot::Saved, none, size_of::<SavedRecord>() + ROW_BYTES),
            verdicts: Default::default(),
        }
    }

    pub fn upload(&mut self, gpu: &Gpu, plan: &FramePlan, uploads: &mut Uploads) -> Result<(), Error> {
        // Neighbours go as one copy, with zeros for those between that have no maps.
        for lights in plan.lights.split(|light| !light.sends_maps) {
            let Some(first) = lights.first().map(|light| light.sublight.index as usize) else { continue };
            let mut records = Vec::new();
            for light in lights {
                records.resize(light.sublight.index as usize - first, MapsRecord::default());
                records.push(light.maps);
            }
            uploads.add(&self.store, first, &records);
        }
        let saved_bytes = plan.work.saved_bytes() as u64;
        if self.saved.bytes() < saved_bytes {
            let usage = self.saved.raw.usage();
            let (saved, verdict) =
                gpu.allocated(|| gpu.buffer("antumbra scrolling maps", usage, saved_bytes))?;
            (self.saved.raw, self.verdicts[2]) = (saved, Some(verdict));
        }
        Ok(())
    }

    pub fn bytes(&self) -> u64 {
        let Self {
            textures,
            store,
            rows,
            windows,
            passes,
            counters,
            cells,
            cell_nodes,
            clear_rects,
            saved,
            ..
        } = self;
        let buffers = [store, windows, passes, counters, cells, cell_nodes, clear_rects, saved];
        textures.maps().bytes()
            + textures.second().map_or(0, Layers::bytes)
            + textures.scratch_bytes()
            + rows.bytes()
            + buffers.into_iter().map(Buffer::bytes).sum::<u64>()
    }
}

/// What each frame fills anew. These grow with the picture and the casters.
#[derive(Debug)]
pub(super) struct FrameBuffers {
    pub frame: Buffer,
    pub screen: Buffer,
    pub tiles: Buffer,
    pub blocks: Buffer,
    pub bins: Buffer,
    pub work: Buffer,
    pub changes: Buffer,
    pub candidates: Buffer,
    pub own_draws: Buffer,
    pub list: Buffer,
}

impl FrameBuffers {
    pub fn new(gpu: &Gpu) -> Self {
        let uniform = |slot, label, bytes| {
            Buffer::with_size(gpu, slot, label, BufferUsages::UNIFORM | BufferUsages::COPY_SRC, bytes)
        };
        let storage = |slot, label, more| Buffer::new(gpu, slot, label, BufferUsages::STORAGE | more);
        let screen_bytes = size_of::<ScreenRecord>() + MAX_LIGHTS * size_of::<FitJobRecord>();
        let work_bytes = size_of::<WorkRecord>() + MAX_LIGHTS * size_of::<JobRecord>();
        Self {
            frame: uniform(Slot::Frame, "antumbra frame", FRAME_BYTES),
            screen: uniform(Slot::Screen, "antumbra screen", screen_bytes),
            tiles: Buffer::storage(gpu, Slot::Tiles, "bytes of screen tiles"),
            blocks: Buffer::storage(gpu, Slot::Blocks, "bytes of screen blocks"),
            bins: Buffer::storage(gpu, Slot::Bins, "bytes of distance bins"),
            work: uniform(Slot::Work, "antumbra work", work_bytes),
            changes: Buffer::storage(gpu, Slot::Changes, "bytes of changes"),
            candidates: Buffer::storage(
                gpu,
                Slot::Candidates,
                "bytes of casters to cull, at 12 for each caster and map in range",
            ),
            own_draws: storage(
                Slot::OwnDraws,
                "bytes of indirect draws",
                BufferUsages::INDIRECT | BufferUsages::COPY_SRC,
            ),
            list: storage(
                Slot::List,
                "bytes of casters to draw, at 12 for each caster and map in range",
                BufferUsages::VERTEX,
            ),
        }
    }

    pub fn upload(&mut self, gpu: &Gpu, plan: &FramePlan, uploads: &mut Uploads) -> Result<(), Error> {
        let FramePlan { fit, work, .. } = plan;
        self.frame.write_with_tail(gpu, &plan.record, &plan.packed_lights);
        if !fit.jobs.is_empty() || plan.due_resolve().is_some() {
            uploads.add_with_tail(&self.screen, &fit.screen, &fit.jobs);
            uploads.replace(gpu, &mut self.blocks, &fit.blocks)?;
            self.tiles.reserve(gpu, fit.tile_bytes())?;
            self.bins.reserve(gpu, fit.bin_bytes())?;
        }
        if !work.jobs.is_empty() {
            let fitting = |bytes: u64| usize::try_from(bytes).unwrap_or(usize::MAX);
            uploads.add_with_tail(&self.work, &work.record(plan.is_fitted), &work.jobs);
            uploads.replace(gpu, &mut self.changes, &work.changes)?;
            uploads.replace(gpu, &mut self.own_draws, &work.own_draws)?;
            self.candidates
                .reserve(gpu, fitting(work.room.candidates * size_of::<CandidateRecord>() as u64))?;
            self.list.reserve(gpu, fitting(work.room.bytes()))?;
        }
        Ok(())
    }

    pub fn bytes(&self) -> u64 {
        let Self { frame, screen, tiles, blocks, bins, work, changes, candidates, own_draws, list } = self;
        let all = [frame, screen, tiles, blocks, bins, work, changes, candidates, own_draws, list];
        all.into_iter().map(Buffer::bytes).sum()
    }
}
