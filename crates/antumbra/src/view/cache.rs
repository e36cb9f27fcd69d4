//! What a view's maps held after its last frame, and so what this frame can leave alone.

use std::sync::atomic::{AtomicBool, Ordering};

use crate::{
    Light,
    casters::{Casters, Change, MAX_CHANGES},
    geometry::Eye,
    handle::Key,
    projection::Region,
    records::{LightRecord, MAPS_PER_LIGHT, MapsRecord},
};

/// One light's maps.
#[derive(Debug)]
pub(super) struct Entry {
    pub key: Key,
    pub light: Light,
    pub record: LightRecord,
    /// As the CPU wrote them: in a fitted light only the tiles are set.
    pub maps: MapsRecord,
    /// Which maps hold their casters, once the frame is encoded.
    pub drawn: [bool; MAPS_PER_LIGHT],
    /// Whether the frame has work for this light that is not encoded yet.
    pub pending: AtomicBool,
}

impl Entry {
    /// Whether a map's texels in `self` can serve `next`. The GPU compares a fitted map's rows itself.
    pub fn serves(&self, next: &Self, map: usize) -> bool {
        (self.key, self.light, self.record) == (next.key, next.light, next.record)
            && self.maps.maps[map] == next.maps.maps[map]
            && self.drawn[map]
            && !self.pending.load(Ordering::Relaxed)
    }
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
    pub same_eye: bool,
}

impl Cache {
    /// Starts a frame of `lights` lights, none of which has maps yet.
    pub fn begin(&mut self, casters: &Casters, eye: &Eye, lights: usize) {
        std::mem::swap(&mut self.entries, &mut self.last);
        self.entries.clear();
        self.entries.resize_with(lights, || None);
        self.same_eye = self.eye.replace(*eye).as_ref() == Some(eye);

        self.changes.clear();
        let known = casters.changes.since(self.seen).map(|changes| self.changes.extend(changes));
        self.changes.extend(casters.restless().take(MAX_CHANGES + 1));
        if known.is_none() || self.changes.len() > MAX_CHANGES {
            self.changes.clear();
            self.forget();
        }
        self.seen = casters.changes.count();
    }

    /// Says that no texel of the last frame is of use.
    pub fn forget(&mut self) {
        self.last.clear();
    }

    /// The last frame's maps of the light `index`.
    pub fn last(&self, index: u32) -> Option<&Entry> {
        self.last.get(index as usize)?.as_ref()
    }

    /// Whether a caster on `layers` changed in `region`.
    pub fn touched(&self, layers: u32, region: &Region) -> bool {
        self.changes.iter().any(|change| change.layers & layers != 0 && region.may_touch(change.bounds))
    }
}
