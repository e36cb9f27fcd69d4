//! What a view's maps held after its last frame, and so what this frame can leave alone.

use std::{
    ops::Range,
    sync::atomic::{AtomicBool, Ordering},
};

use crate::{
    Light,
    casters::{Casters, Change},
    geometry::{Eye, Region},
    gpu::Ranges,
    handle::Key,
    maps::refresh::MAX_CHANGES,
    projection::PlanInputs,
    records::{LightRecord, MapsRecord},
};

/// One light's maps.
#[derive(Debug)]
pub(super) struct Entry {
    pub key: Key,
    pub light: Light,
    pub record: LightRecord,
    /// As the CPU wrote them: in a fitted light only the tiles are set.
    pub maps: MapsRecord,
    /// A bit for each map that holds its casters, once the frame is encoded.
    pub drawn: u32,
    /// Whether each face of a fitted lamp has just the map of its own number.
    pub is_pinned: bool,
    /// For a fitted sun, the numbers of the own draws that its maps hold.
    pub own_draws: Vec<u32>,
    /// Whether the frame has work for this light that is not encoded yet.
    pub is_pending: AtomicBool,
}

impl Entry {
    /// A bit for each map whose texels can serve `next`, if its rows agree.
    pub fn serving(&self, next: &Self) -> u32 {
        let record = LightRecord { is_soft: next.record.is_soft, ..self.record };
        let is_same = (self.key, self.light, record) == (next.key, next.light, next.record);
        let in_place =
            bits(next.record.map_count, |map| self.maps.maps[map].tile == next.maps.maps[map].tile);
        if is_same && !self.is_pending.load(Ordering::Relaxed) { self.drawn & in_place } else { 0 }
    }

    /// Whether `next` has the same maps to share out, so that the fit can start from where they lay.
    pub fn has_shape_of(&self, next: &Self) -> bool {
        let shape = |entry: &Self| {
            let LightRecord { kind, faces, limit, map_size, map_count, .. } = entry.record;
            (entry.key, entry.is_pinned, kind, faces, limit, map_size, map_count)
        };
        shape(self) == shape(next)
    }
}

/// A bit for each of `count` maps that passes `test`.
pub(super) fn bits(count: u32, test: impl Fn(usize) -> bool) -> u32 {
    (0..count).map(|map| u32::from(test(map as usize)) << map).sum()
}

#[derive(Debug, Default)]
pub(super) struct Cache {
    /// By the light's index. `last` is the frame before.
    pub entries: Vec<Option<Entry>>,
    last: Vec<Option<Entry>>,
    /// Where casters changed since the last frame.
    pub changes: Vec<Change>,
    seen: u64,
    eye: Option<Eye>,
    pub is_same_eye: bool,
    /// Whether the frame follows on from the last. After a cut, the maps are laid out as in a first frame.
    pub is_smooth: bool,
    /// Whether no texel of the last frame is of use.
    pub is_forgotten: bool,
    pub cells: Claims,
    pub nodes: Claims,
}

impl Cache {
    /// Starts a frame of `lights` lights, none of which has maps yet.
    pub fn begin(&mut self, casters: &Casters, inputs: &PlanInputs, lights: usize) {
        std::mem::swap(&mut self.entries, &mut self.last);
        self.entries.clear();
        self.entries.resize_with(lights, || None);
        let (eye, last_eye) = (inputs.eye, self.eye.replace(*inputs.eye));
        self.is_same_eye = last_eye.as_ref() == Some(eye);
        self.is_smooth = last_eye.is_some_and(|last| eye.follows(&last, eye.distances(inputs.bounds).1));

        self.changes.clear();
        let known = casters.changes.since(self.seen).map(|changes| self.changes.extend(changes));
        self.changes.extend(casters.always_changing());
        self.is_forgotten = known.is_none() || self.changes.len() > MAX_CHANGES / 2;
        self.seen = casters.changes.count();
    }

    /// Of this frame's picture.
    pub fn size(&self) -> glam::UVec2 {
        self.eye.map_or([0; 2], |eye| eye.size).into()
    }

    /// The last frame's maps of the light `index`.
    pub fn last(&self, index: u32) -> Option<&Entry> {
        self.last.get(index as usize)?.as_ref()
    }

    /// Whether a caster on `layers` changed in `region`.
    pub fn is_touched(&self, layers: u32, region: &Region) -> bool {
        self.changes.iter().any(|change| change.layers & layers != 0 && region.may_touch(change.bounds()))
    }
}

/// Each light's run of numbers among all the view's.
#[derive(Debug, Default)]
pub(super) struct Claims {
    held: Vec<Range<u32>>,
    ranges: Ranges,
}

impl Claims {
    /// The first of `count` numbers for the light `index`, which stay its own while their count does.
    pub fn claim(&mut self, index: usize, count: u32) -> u32 {
        self.held.resize(self.held.len().max(index + 1), 0..0);
        let held = &mut self.held[index];
        if held.len() != count as usize {
            self.ranges.give_back(held.clone());
            *held = if count == 0 { 0..0 } else { self.ranges.take(count) };
        }
        held.start
    }

    pub fn end(&self) -> usize {
        self.ranges.end() as usize
    }
}
