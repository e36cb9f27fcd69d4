//! One frame's work for the GPU: the maps that may need drawing, and the draws that the CPU issues for them.

mod records;

use std::{ops::Range, sync::Arc};

use glam::Vec4;
pub(crate) use records::*;
use wgpu::BufferUsages;

use super::{
    Chosen,
    cull::{ListRoom, OwnDrawRecord},
    draw::OwnDraw,
};
use crate::{
    Error, MAX_LIGHTS,
    casters::{Change, Counts, Kind, LEAF_PARTS},
    gpu::{Buffer, Gpu},
    records::{LightRecord, MAPS_PER_LIGHT, MapsRecord},
};

/// Culling aims at about this many workgroups: enough to fill a GPU, and few enough to be cheap when idle.
const CULL_GROUPS: u32 = 1024;

/// A light's maps that may need drawing. Each set of maps has a bit for each.
pub(crate) struct Job<'a> {
    pub light: u32,
    pub record: &'a LightRecord,
    pub tiles: &'a MapsRecord,
    pub layers: u32,
    pub maps: u32,
    /// Those whose texels hold nothing of use.
    pub lost: u32,
    /// What lies in the light's reach.
    pub counts: Counts,
    pub own: &'a [Chosen],
}

/// One map of a job.
#[derive(Clone, Debug)]
pub(crate) struct MapWork {
    pub light: u32,
    pub number: u32,
    pub tile: Vec4,
    /// Its place among the maps' indirect draws, unless nothing pooled is in reach.
    pub pooled_draw: Option<u32>,
    pub batches: Range<usize>,
}

/// A mesh with a draw of its own, for the maps of one job.
#[derive(Debug)]
pub(crate) struct Batch {
    pub draw: Arc<OwnDraw>,
    pub kind: Kind,
    pub maps: u32,
    /// Of the light's first map. The others follow.
    pub first_record: usize,
}

/// Its vectors keep their room from frame to frame.
#[derive(Debug, Default)]
pub(crate) struct Work {
    pub jobs: Vec<JobRecord>,
    pub maps: Vec<MapWork>,
    pub batches: Vec<Batch>,
    pub own_draws: Vec<OwnDrawRecord>,
    pub changes: Vec<Change>,
    pub room: ListRoom,
    /// The most maps that one job has.
    pub most_maps: u32,
    /// The most runs of stale cells that there can be.
    pub most_runs: usize,
    pub leaf_count: u32,
    /// Whether no texel of the last frame is kept, so that layers can be cleared whole.
    pub wipes: bool,
    /// How many maps can scroll, and the side of the largest that might.
    pub scroll_slots: u32,
    pub scroll_side: u32,
    /// One more than the highest index of a light whose pyramids need building, and the side of the largest such map.
    pub summed_lights: u32,
    pub summed_side: u32,
}

impl Work {
    pub fn clear(&mut self, leaf_count: u32) {
        self.jobs.clear();
        self.maps.clear();
        self.batches.clear();
        self.own_draws.clear();
        self.changes.clear();
        self.room = ListRoom::default();
        (self.most_maps, self.most_runs, self.scroll_slots, self.scroll_side) = (0, 0, 0, 0);
        (self.leaf_count, self.wipes, self.summed_lights, self.summed_side) = (leaf_count, true, 0, 0);
    }

    pub fn add(&mut self, job: &Job) {
        let (map_count, first_batch, first_own_draw) =
            (job.record.map_count, self.batches.len(), self.own_draws.len());
        for chosen in job.own {
            let maps = chosen.maps & job.maps;
            self.batches.push(Batch {
                draw: chosen.draw.clone(),
                kind: chosen.kind,
                maps,
                first_record: self.own_draws.len(),
            });
            for map in 0..map_count {
                let room = chosen.room * (maps >> map & 1);
                self.own_draws.push(OwnDrawRecord {
                    index_count: chosen.draw.range.len() as u32,
                    first_index: chosen.draw.range.start,
                    number: chosen.number,
                    first_entry: self.room.own as u32,
                    room,
                    ..Default::default()
                });
                self.room.own += u64::from(room);
            }
        }
        let first_draw = (self.jobs.len() * MAPS_PER_LIGHT) as u32;
        self.maps.extend((0..map_count).filter(|map| job.maps >> map & 1 == 1).map(|number| MapWork {
            light: job.light,
            number,
            tile: job.tiles.maps[number as usize].tile,
            pooled_draw: (job.counts.clusters > 0).then_some(first_draw + number),
            batches: first_batch..self.batches.len(),
        }));
        self.jobs.push(JobRecord {
            light: job.light,
            maps: job.maps,
            lost: job.lost,
            layers: job.layers,
            map_count,
            first_own_draw: first_own_draw as u32,
            batches: job.own.len() as u32,
            padding: 0,
        });
        if job.record.first_node != 0 {
            self.summed_lights = self.summed_lights.max(job.light + 1);
            self.summed_side = self.summed_side.max(job.record.map_size as u32);
        }
        let side = job.record.cells();
        self.room.add(job.counts, job.maps.count_ones());
        self.most_maps = self.most_maps.max(map_count);
        self.most_runs += (job.maps.count_ones() * side * side.div_ceil(2)) as usize;
    }

    pub fn leaves_per_group(&self) -> u32 {
        (self.leaf_count.saturating_mul(self.maps.len() as u32) / CULL_GROUPS).clamp(1, LEAF_PARTS as u32)
    }
}

/// The buffers that all of a view's kernels share.
#[derive(Debug)]
pub(crate) struct WorkBuffers {
    pub uniform: Buffer,
    pub passes: Buffer,
    pub draws: Buffer,
    /// For each cell of a fitted map, how deep its receivers lie.
    pub wanted: Buffer,
    pub cells: Buffer,
}

impl WorkBuffers {
    pub fn new(gpu: &Gpu) -> Self {
        let storage = |label, more| Buffer::new(gpu, label, BufferUsages::STORAGE | more);
        let size = size_of::<WorkRecord>() + MAX_LIGHTS * size_of::<JobRecord>();
        Self {
            uniform: Buffer::with_size(gpu, "antumbra work", BufferUsages::UNIFORM, size as u64),
            passes: storage("bytes of map records", BufferUsages::UNIFORM),
            draws: storage("bytes of indirect draws", BufferUsages::INDIRECT | BufferUsages::COPY_SRC),
            wanted: Buffer::storage(gpu, "bytes of receivers' cells"),
            cells: Buffer::storage(gpu, "bytes of cached cells"),
        }
    }

    /// Makes room for so many lights and cells. True if what the GPU remembered of them was lost.
    pub fn reserve(&mut self, gpu: &Gpu, lights: usize, cells: usize) -> Result<bool, Error> {
        let slots = lights * MAPS_PER_LIGHT;
        self.draws.reserve(gpu, size_of::<DrawsRecord>() + slots * size_of::<MapDrawRecord>())?;
        self.wanted.reserve(gpu, cells * size_of::<[u32; 2]>())?;
        Ok(self.cells.reserve(gpu, cells * size_of::<CellRecord>())?
            | self.passes.reserve(gpu, slots * PASS_BYTES)?)
    }

    pub fn upload(&self, gpu: &Gpu, work: &Work, is_fitted: bool) {
        let record = WorkRecord {
            is_fitted: is_fitted.into(),
            clears_cells: (!work.wipes).into(),
            scroll_slots: work.scroll_slots,
            change_count: work.changes.len() as u32,
            leaf_count: work.leaf_count,
            leaves_per_group: work.leaves_per_group(),
            coarse_shift: work.room.coarse_shift,
            first_fine: work.room.own as u32,
            fine_room: work.room.fine as u32,
            padding: [0; 3],
        };
        self.uniform.write_with_tail(gpu, &record, &work.jobs);
    }

    pub fn bytes(&self) -> u64 {
        let Self { uniform, passes, draws, wanted, cells } = self;
        [uniform, passes, draws, wanted, cells].iter().map(|buffer| buffer.raw.size()).sum()
    }
}
