//! Chooses the maps that a frame must fit, and those that it may have to draw. A set of maps has a bit for each.

use std::sync::atomic::AtomicBool;

use super::{
    World,
    cache::{Cache, Entry, bits},
};
use crate::{
    Error,
    casters::Member,
    geometry::Region,
    handle::Key,
    maps::{
        Search, Selector,
        work::{Job, Work},
    },
    projection::{
        Plan, PlanInputs,
        fitted::{Fit, FitJobRecord},
    },
    records::{FACES, MAPS_PER_LIGHT, MapsRecord},
};

/// The fit may deal any of a lamp's maps to any face, so each mesh with a draw of its own needs six. With this many
/// such meshes in reach, each map is pinned to one face, and it stays so down to half as many.
const MESHES_TO_PIN: usize = 8;
/// A count for the list's room need not look inside a subtree of up to this many parts.
const COUNT_GRAIN: u32 = 256;

pub(super) struct Schedule<'a> {
    pub inputs: &'a PlanInputs<'a>,
    pub world: World<'a>,
    pub cache: &'a mut Cache,
    pub selector: &'a mut Selector,
    pub work: &'a mut Work,
    pub fit: &'a mut Fit,
    /// Whether the fit would see the same pixels as in the last frame.
    pub is_same_fit: bool,
    /// Whether the camera differs from the last frame's in its jitter alone.
    pub is_only_jittered: bool,
    /// Whether a map can be redrawn in part.
    pub can_patch: bool,
}

/// What becomes of a light's maps.
struct Outcome {
    /// Those that the GPU must look at.
    scheduled: u32,
    /// Those whose texels are of use, at least in part.
    kept: u32,
    may_scroll: bool,
}

impl Schedule<'_> {
    /// Adds a light's work. True if `maps` must be sent to the GPU.
    pub fn add(&mut self, key: Key, plan: &Plan, maps: MapsRecord) -> Result<bool, Error> {
        let (light, record) = (*self.world.lights.get(key)?, plan.light);
        let is_pending = AtomicBool::new(false);
        let mut entry =
            Entry { key, light, record, maps, drawn: 0, is_pinned: false, own_draws: Vec::new(), is_pending };
        let last = self.cache.last(key.slot).filter(|_| !self.cache.is_forgotten);
        let serving = last.map_or(0, |last| last.serving(&entry));
        let Outcome { scheduled, kept, may_scroll } = match self.inputs.is_fitted {
            true => self.add_fitted(plan, &mut entry, serving),
            false => self.add_fixed(plan, &mut entry, serving),
        };
        if scheduled != 0 {
            let counts = self.world.casters.parts.tree.count(&plan.region_of_light(), COUNT_GRAIN);
            let (layers, own) = (light.layers, &self.selector.chosen[..]);
            self.work.add(&Job {
                light: key.slot,
                record: &record,
                tiles: &maps,
                layers,
                maps: scheduled,
                lost: !kept,
                counts,
                own,
            });
        }
        self.work.wipes &= kept == 0;
        if may_scroll {
            self.work.scroll_side = self.work.scroll_side.max(record.map_size as u32);
        }
        *entry.is_pending.get_mut() = scheduled != 0;
        // The GPU fills in a fitted light's rows, which must stay while the fit is skipped.
        let is_sent = serving != 0 && self.cache.last(key.slot).is_some_and(|last| last.maps == maps);
        self.cache.entries[key.slot as usize] = Some(entry);
        Ok(!is_sent)
    }

    fn add_fitted(&mut self, plan: &Plan, entry: &mut Entry, serving: u32) -> Outcome {
        let (layers, is_sun) = (entry.light.layers, entry.light.is_sun());
        let (last, reach) = (self.cache.last(entry.key.slot), plan.region_of_light());
        entry.drawn = bits(entry.record.map_count, |_| true);
        let is_whole = serving == entry.drawn && last.is_some_and(|last| last.maps == entry.maps);
        // The room that a soft sun keeps for its penumbra follows the box around all casters, on any layer.
        let heeded = if is_sun && entry.light.size > 0.0 { !0 } else { layers };
        let is_still =
            is_whole && (self.is_same_fit || self.is_only_jittered) && !self.cache.is_touched(heeded, &reach);
        if let Some(last) = last.filter(|_| is_still && self.is_same_fit) {
            (entry.is_pinned, entry.own_draws) = (last.is_pinned, last.own_draws.clone());
            return Outcome { scheduled: 0, kept: serving, may_scroll: false };
        }

        let kept = if self.can_patch { serving } else { 0 };
        if is_sun {
            self.select_for_sun(plan, entry, kept != 0);
        } else {
            self.select_for_lamp(plan, entry, &reach);
        }
        let last = self.cache.last(entry.key.slot);
        let follows_on = self.cache.is_smooth && last.is_some_and(|last| last.has_shape_of(entry));
        let (light, is_pinned) = (entry.key.slot, entry.is_pinned.into());
        self.fit.add(
            self.inputs,
            plan,
            FitJobRecord { light, follows_on: follows_on.into(), is_pinned, is_still: is_still.into() },
        );
        Outcome { scheduled: entry.drawn, kept, may_scroll: is_sun && kept != 0 && !self.cache.is_same_eye }
    }

    /// Only meshes that can shadow the frustum are drawn. The cells beside it count as complete all the same, so a
    /// mesh that comes to matter is a change.
    fn select_for_sun(&mut self, plan: &Plan, entry: &mut Entry, is_kept: bool) {
        let region = &plan.region_of_view(self.inputs);
        self.select(&Search { layers: entry.light.layers, region, is_whole_reach: false, maps: &[] });
        entry.own_draws.extend(self.selector.chosen.iter().map(|chosen| chosen.number));
        let Some(last) = self.cache.last(entry.key.slot).filter(|_| is_kept) else { return };
        let new = self
            .selector
            .chosen
            .iter()
            .filter(|chosen| last.own_draws.binary_search(&chosen.number).is_err());
        self.work
            .changes
            .extend(new.flat_map(|chosen| self.world.casters.members(chosen.mesh)).map(Member::change));
    }

    fn select_for_lamp(&mut self, plan: &Plan, entry: &mut Entry, region: &Region) {
        let can_pin = entry.record.faces as usize == FACES && self.world.own_draws.len() >= MESHES_TO_PIN / 2;
        let faces = can_pin
            .then(|| std::array::from_fn::<_, FACES, _>(|face| plan.region_of_face(self.inputs, face)));
        let maps = faces.as_slice().as_flattened();
        self.select(&Search { layers: entry.light.layers, region, is_whole_reach: true, maps });
        let was_pinned =
            self.cache.is_smooth && self.cache.last(entry.key.slot).is_some_and(|last| last.is_pinned);
        entry.is_pinned =
            can_pin && self.selector.chosen.len() >= MESHES_TO_PIN / if was_pinned { 2 } else { 1 };
        if !entry.is_pinned {
            self.selector.chosen.iter_mut().for_each(|chosen| chosen.maps = !0);
        }
    }

    fn add_fixed(&mut self, plan: &Plan, entry: &mut Entry, serving: u32) -> Outcome {
        let (count, layers) = (entry.record.map_count, entry.light.layers);
        let mut regions = [Region::EVERYWHERE; MAPS_PER_LIGHT];
        (0..count as usize).for_each(|map| regions[map] = plan.region_of_map(map));
        let last = self.cache.last(entry.key.slot);
        let still =
            serving & bits(count, |map| last.is_some_and(|last| last.maps.maps[map] == entry.maps.maps[map]));
        let current =
            bits(count, |map| still >> map & 1 == 1 && !self.cache.is_touched(layers, &regions[map]));
        entry.drawn = bits(count, |map| current >> map & 1 == 1 || plan.is_seen(self.inputs, map));
        let scheduled = entry.drawn & !current;
        if scheduled != 0 {
            let (region, maps) = (&plan.region_of_light(), &regions[..count as usize]);
            self.select(&Search { layers, region, is_whole_reach: true, maps });
        }
        let patched = if !self.can_patch {
            0
        } else if plan.scrolls {
            serving
        } else {
            still
        };
        Outcome { scheduled, kept: current | (patched & entry.drawn), may_scroll: patched & !still != 0 }
    }

    fn select(&mut self, search: &Search) {
        self.selector.select(self.world.casters, self.world.own_draws, search);
    }
}
