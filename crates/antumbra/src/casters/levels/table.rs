//! The records of all meshes' levels. They go to a texture, since culling has no storage buffer to spare.

use std::ops::Range;

use bytemuck::{Pod, Zeroable};
use glam::{UVec4, Vec3};

use crate::{
    Error,
    gpu::{Gpu, Ranges, TableMirror},
};

const ROWS: usize = 3;

/// The rows of a `Level` in `maps/cull/level.wgsl`, which says what each field means.
#[repr(C)]
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
pub(super) struct LevelRecord {
    pub center: Vec3,
    pub error: f32,
    pub half_size: Vec3,
    pub piece: u32,
    pub first: u32,
    pub clusters: u32,
    pub coarser: u32,
    pub padding: u32,
}

#[derive(Debug, Default)]
pub(crate) struct LevelTable {
    ranges: Ranges,
    pub(super) records: Vec<LevelRecord>,
    unsent: Vec<u32>,
}

impl LevelTable {
    pub(super) fn take(&mut self, count: u32) -> Range<u32> {
        let numbers = self.ranges.take(count);
        self.records.resize(self.records.len().max(numbers.end as usize), LevelRecord::zeroed());
        numbers
    }

    pub(super) fn set(&mut self, number: u32, record: LevelRecord) {
        self.records[number as usize] = record;
        self.unsent.push(number);
    }

    pub(super) fn remove(&mut self, numbers: Range<u32>) {
        if !numbers.is_empty() {
            self.ranges.give_back(numbers);
        }
    }

    pub fn upload(&mut self, gpu: &Gpu, table: &mut TableMirror) -> Result<(), Error> {
        for number in self.unsent.drain(..) {
            let rows: [UVec4; ROWS] = bytemuck::cast(self.records[number as usize]);
            (number * ROWS as u32..).zip(rows).for_each(|(index, row)| table.set(index, row));
        }
        table.upload(gpu)
    }
}
