//! Chooses the maps that a frame must fit and draw.

use super::cache::{Cache, Entry};
use crate::{
    casters::Casters,
    maps::{Batches, Job, Layout},
    projection::{Plan, Stage},
    records::MAPS_PER_LIGHT,
};

/// Everything that the choice depends on.
pub(super) struct Schedule<'a> {
    pub stage: &'a Stage<'a>,
    pub casters: &'a Casters,
    pub cache: &'a Cache,
    /// Whether the fit would see the same pixels as in the last frame.
    pub same_pixels: bool,
}

impl Schedule<'_> {
    /// Adds the maps of a light that need work to `batches`. True if its texels are all lost.
    pub fn add(&self, plan: &Plan, entry: &mut Entry, batches: &mut Batches) -> bool {
        let last = self.cache.last(entry.key.slot);
        let maps = 0..entry.record.map_count as usize;
        let kept: [bool; MAPS_PER_LIGHT] = std::array::from_fn(|map| {
            maps.contains(&map) && last.is_some_and(|last| last.serves(entry, map))
        });
        let before = batches.map_count();
        let lost = if self.stage.fitted {
            self.add_fitted(plan, entry, kept, batches)
        } else {
            self.add_fixed(plan, entry, kept, batches)
        };
        *entry.pending.get_mut() = batches.map_count() > before;
        lost
    }

    /// Only an atlas of depth can be redrawn in part.
    fn is_patchable(&self) -> bool {
        Layout::of(self.stage.settings) == Layout::Depth
    }

    fn add_fitted(
        &self,
        plan: &Plan,
        entry: &mut Entry,
        kept: [bool; MAPS_PER_LIGHT],
        batches: &mut Batches,
    ) -> bool {
        let count = entry.record.map_count as usize;
        entry.drawn[..count].fill(true);
        // A sun's maps hold only what can shadow this frustum. A lamp's outlive the camera's moves.
        let (region, holds) = match entry.light.is_sun() {
            true => (plan.region_of_view(self.stage), self.cache.same_eye),
            false => (plan.region_of_light(), true),
        };
        let kept = holds && kept[..count].iter().all(|&kept| kept);
        // The room that a soft sun keeps for its penumbra follows the box around all casters.
        let widened = entry.light.is_sun() && entry.light.size > 0.0 && !self.cache.changes.is_empty();
        if kept && self.same_pixels && !widened && !self.cache.touched(entry.light.layers, &region) {
            return false;
        }
        let lost = !(kept && self.is_patchable());
        let selection = batches.select(self.casters, entry.light.layers, &region);
        (0..count).for_each(|map| batches.add_map(job(entry, map, lost), &selection));
        lost
    }

    fn add_fixed(
        &self,
        plan: &Plan,
        entry: &mut Entry,
        kept: [bool; MAPS_PER_LIGHT],
        batches: &mut Batches,
    ) -> bool {
        let mut all_lost = true;
        for (map, kept) in kept.into_iter().enumerate().take(entry.record.map_count as usize) {
            let region = plan.region_of_map(map);
            let current = kept && !self.cache.touched(entry.light.layers, &region);
            entry.drawn[map] = current || plan.is_seen(self.stage, map);
            let lost = !entry.drawn[map] || !(current || kept && self.is_patchable());
            if entry.drawn[map] && !current {
                let selection = batches.select(self.casters, entry.light.layers, &region);
                batches.add_map(job(entry, map, lost), &selection);
            }
            all_lost &= lost;
        }
        all_lost
    }
}

fn job(entry: &Entry, map: usize, lost: bool) -> Job {
    Job { slot: entry.key.slot * MAPS_PER_LIGHT as u32 + map as u32, tile: entry.maps.maps[map].tile, lost }
}
