//! One frame's work for the GPU: the maps that may need drawing, and the draws that the CPU issues for them.

mod records;
mod room;

use std::{mem::offset_of, ops::Range};

use glam::Vec4;
pub(crate) use records::*;
pub(crate) use room::{BLOCK_CLUSTERS, ListRoom};

use super::Chosen;
use crate::{
    MAX_LIGHTS,
    casters::{Change, Counts, Kind, OwnDraw},
    records::{LightRecord, MAPS_PER_LIGHT, MapsRecord},
    shader::Shaders,
};

pub(super) fn define(shaders: &mut Shaders) {
    shaders
        .define("MAX_JOBS", MAX_LIGHTS)
        .define("MAX_SCROLLS", MAX_SCROLLS)
        .define("BLOCK_CLUSTERS", BLOCK_CLUSTERS)
        .define("ANTUMBRA_PASS_TAIL", PASS_BYTES - offset_of!(PassRecord, lists));
}

/// A light's maps that may need drawing. Each set of maps has a bit for each.
pub(crate) struct Job<'a> {
    /// The indices of the sublight, and of the host's light.
    pub light: u32,
    pub owner: u32,
    pub record: &'a LightRecord,
    pub tiles: &'a MapsRecord,
    pub maps: u32,
    /// Those whose texels hold nothing of use.
    pub redrawn: u32,
    /// What lies in the light's reach.
    pub counts: Counts,
    pub own: &'a [Chosen],
}

/// One map of a job.
#[derive(Clone, Debug)]
pub(crate) struct MapWork {
    pub light: u32,
    pub owner: u32,
    pub number: u32,
    pub tile: Vec4,
    /// Its place among the maps' indirect draws, and whether each of the pool's may have something in reach.
    pub draw: u32,
    pub has_pooled: [bool; SIDES],
    pub batches: Range<usize>,
}

impl MapWork {
    pub fn layer(&self) -> usize {
        self.tile.w as usize
    }
}

/// A mesh with a draw of its own, for the maps of one job.
#[derive(Debug)]
pub(crate) struct Batch {
    pub draw: OwnDraw,
    pub kind: Kind,
    pub maps: u32,
    /// Of the light's first map. The others follow.
    pub first_record: usize,
}

/// How a layer of the atlas is made ready for this frame's casters.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum LayerWork {
    /// None of its maps has work, so no pass is opened on it.
    Skip,
    /// None of its texels is kept.
    Clear,
    /// Its maps scroll, and their stale cells are cleared.
    Patch,
}

#[derive(Debug, Default)]
pub(crate) struct Work {
    pub jobs: Vec<JobRecord>,
    pub maps: Vec<MapWork>,
    pub batches: Vec<Batch>,
    pub own_draws: Vec<OwnDrawRecord>,
    pub layers: Vec<LayerWork>,
    /// Where casters changed. It is empty unless some layer is patched.
    pub changes: Vec<Change>,
    pub room: ListRoom,
    /// The most maps that one job has, and the most cells on a side of one.
    pub most_maps: u32,
    pub most_cells: u32,
    pub leaf_count: u32,
    /// How many maps can scroll, and the side of the largest that might.
    pub scroll_slots: u32,
    pub scroll_side: u32,
    /// The side of the largest map whose pyramid may need building.
    pub pyramid_side: u32,
}

impl Work {
    pub fn add(&mut self, job: &Job) {
        let (map_count, first_batch, first_own_draw) =
            (job.record.map_count, self.batches.len(), self.own_draws.len());
        for chosen in job.own {
            let (maps, range) = (chosen.maps & job.maps, chosen.draw.range());
            self.batches.push(Batch {
                draw: chosen.draw.clone(),
                kind: chosen.kind,
                maps,
                first_record: self.own_draws.len(),
            });
            for map in 0..map_count {
                let room = chosen.room * (maps >> map & 1);
                self.own_draws.push(OwnDrawRecord {
                    index_count: range.len() as u32,
                    first_index: range.start,
                    number: chosen.number.0,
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
            owner: job.owner,
            number,
            tile: job.tiles.maps[number as usize].tile,
            draw: first_draw + number,
            has_pooled: [job.counts.clusters > job.counts.one_sided, job.counts.one_sided > 0],
            batches: first_batch..self.batches.len(),
        }));
        self.jobs.push(JobRecord {
            light: job.light,
            maps: job.maps,
            redrawn: job.redrawn,
            layers: job.record.layers,
            map_count,
            first_own_draw: first_own_draw as u32,
            batches: job.own.len() as u32,
            may_scroll: job.record.sky.is_none().into(),
        });
        if job.record.first_node != 0 {
            self.pyramid_side = self.pyramid_side.max(job.record.map_size as u32);
        }
        self.room.add(job.counts, job.maps.count_ones(), job.record.sky.is_some());
        self.most_maps = self.most_maps.max(map_count);
        self.most_cells = self.most_cells.max(job.record.cells());
    }

    pub fn patches(&self) -> bool {
        self.layers.contains(&LayerWork::Patch)
    }

    /// The numbers of the jobs of a light's sublights.
    pub fn jobs_of(&self, light: u32) -> Vec<u32> {
        let maps = self.maps.iter().filter(|map| map.owner == light);
        let mut jobs = Vec::from_iter(maps.map(|map| map.draw / MAPS_PER_LIGHT as u32));
        jobs.dedup();
        jobs
    }

    /// Of the maps that scroll, on their way.
    pub fn saved_bytes(&self) -> usize {
        size_of::<SavedRecord>()
            + self.scroll_slots as usize * (self.scroll_side as usize).pow(2) * size_of::<f32>()
    }

    pub fn record(&self, is_fitted: bool) -> WorkRecord {
        WorkRecord {
            is_fitted: is_fitted.into(),
            clears_cells: self.patches().into(),
            scroll_slots: self.scroll_slots,
            change_count: self.changes.len() as u32,
            leaf_count: self.leaf_count,
            candidate_room: self.room.candidates as u32,
            coarse_shift: self.room.coarse_shift,
            first_fine: self.room.own as u32,
            fine_room: self.room.fine as u32,
            padding: [0; 3],
        }
    }
}
