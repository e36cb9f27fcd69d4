//! Answers "are these texels still good?" for each map. docs/architecture.md has the whole story, with a diagram.
//!
//! # The invariant
//!
//! A map is a grid of cells, and each cell has a depth. Once a frame has been drawn:
//!
//! > A cell's texels hold every caster that lies over it, between the light and the cell's depth, and no caster that
//! > has since changed.
//!
//! A frame may rely on that only for a map that the last frame's plan gave the same light, the same record and the
//! same place, in the same textures; and only if every change to the casters since then is known. This file checks
//! those conditions. `maps/refresh` then restores the invariant cell by cell, where something changed.

use glam::{Vec3, Vec4};

use super::{Capacity, FramePlan, Sight, World, sight::Motion};
use crate::{
    Error, Filter, Light, Projection, Settings,
    casters::{Change, DrawNumber, Kind, Member},
    geometry::Region,
    light::{Sublight, sky::Purpose},
    maps::{Chosen, Search, draw::host, refresh::MAX_CHANGES, select},
    projection::{
        self, Layout, LayoutInputs,
        fitted::{Fit, FitJobRecord},
    },
    records::{FACES, LightRecord, MAPS_PER_LIGHT, MapsRecord},
};

/// The fit may deal any of a lamp's maps to any face, so each mesh with a draw of its own needs six. With this many
/// such meshes in reach, each map is pinned to one face, and it stays so down to half as many. So it is for a host that draws.
const MESHES_TO_PIN: usize = 8;

/// What a frame does with one map.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum MapState {
    /// Nothing in view reads it, so it is not drawn, and its texels are given up.
    Unseen,
    /// It is right as it is, and the GPU does not look at it.
    Current,
    /// The GPU redraws the cells that changed, or that now have deeper receivers.
    Patched,
    /// The same, and its texels may first move by whole cells.
    Scrolled,
    /// It is drawn from nothing.
    Redrawn,
}

impl MapState {
    pub fn has_work(self) -> bool {
        matches!(self, Self::Patched | Self::Scrolled | Self::Redrawn)
    }

    pub fn keeps_texels(self) -> bool {
        matches!(self, Self::Current | Self::Patched | Self::Scrolled)
    }
}

/// One sublight's maps in one frame.
#[derive(Debug)]
pub(crate) struct LightPlan {
    pub sublight: Sublight,
    pub record: LightRecord,
    /// As the CPU knows them: of a fitted light, only the tiles.
    pub maps: MapsRecord,
    /// Whether `maps` must be sent. The rows that the GPU gave a fitted light must stay while its fit is skipped.
    pub sends_maps: bool,
    pub states: [MapState; MAPS_PER_LIGHT],
    /// Whether the host draws into its maps. It may draw outside the boxes that it gave, so none of their texels is kept.
    pub has_host_casters: bool,
    /// Whether each face of a fitted lamp has just the map of its own number.
    is_pinned: bool,
    /// The own draws that a fitted sun's maps hold.
    own_draws: Vec<DrawNumber>,
}

impl LightPlan {
    /// A bit for each map whose state passes `test`.
    pub fn maps_that(&self, test: impl Fn(MapState) -> bool) -> u32 {
        self.tiles().zip(0..).map(|((state, _), map)| u32::from(test(state)) << map).sum()
    }

    pub fn tiles(&self) -> impl Iterator<Item = (MapState, Vec4)> {
        self.states
            .into_iter()
            .zip(self.maps.maps.iter().map(|map| map.tile))
            .take(self.record.map_count as usize)
    }

    /// The way that a map looks, if it shows one face of a cube and the CPU knows which.
    pub fn face(&self, settings: &Settings, map: usize) -> Option<Vec3> {
        let is_warped = matches!(settings.projection, Projection::Psm | Projection::PsmCube);
        if self.is_pinned {
            return Some(projection::face_direction(&self.record, map));
        }
        self.maps.maps[map]
            .w
            .truncate()
            .try_normalize()
            .filter(|_| self.record.faces as usize == FACES && !is_warped)
    }

    /// Whether the texels that it left in a map can serve `next`, where the rows agree.
    fn can_serve(&self, next: &Self, map: usize) -> bool {
        let LightRecord { is_soft, search, shadow_distance, .. } = next.record;
        let record = LightRecord { is_soft, search, shadow_distance, ..self.record };
        (self.sublight, record, self.maps.maps[map].tile)
            == (next.sublight, next.record, next.maps.maps[map].tile)
            && self.states[map] != MapState::Unseen
            && !(self.has_host_casters || next.has_host_casters)
    }

    /// Whether `next` has the same maps to deal out, so that the fit can start from where they lay.
    fn has_shape_of(&self, next: &Self) -> bool {
        let shape = |plan: &Self| {
            let LightRecord { kind, faces, limit, map_size, map_count, .. } = plan.record;
            (plan.is_pinned, kind, faces, limit, map_size, map_count)
        };
        shape(self) == shape(next)
    }
}

/// What a light adds to its frame.
#[derive(Default)]
pub(super) struct LightJobs {
    pub fit: Option<FitJobRecord>,
    pub own_draws: Vec<Chosen>,
    /// Places that its kept maps lack, although no caster changed there.
    pub changes: Vec<Change>,
}

/// The last frame, and what has happened since.
pub(super) struct History<'a> {
    world: World<'a>,
    last_lights: &'a [LightPlan],
    /// Where casters changed. `None` if no texel of the last frame is of use.
    pub changes: Option<Vec<Change>>,
    motion: Motion,
    /// Whether the fit would find the same receivers.
    has_same_pixels: bool,
}

impl<'a> History<'a> {
    pub fn new(
        world: World<'a>,
        last: Option<&'a FramePlan>,
        (sight, motion): (&Sight, Motion),
        fit: &Fit,
        capacity: Capacity,
    ) -> Self {
        let last = last.filter(|last| last.capacity == capacity);
        let changes = last.and_then(|last| changes_since(world, last));
        let has_same_pixels =
            sight.depth_unchanged && motion.keeps_eye() && last.is_some_and(|last| last.fit.sorts_as(fit));
        Self { world, last_lights: last.map_or(&[], |last| &last.lights), changes, motion, has_same_pixels }
    }

    pub fn plan_light(
        &self,
        inputs: &LayoutInputs,
        sublight: &Sublight,
        layout: &Layout,
        maps: MapsRecord,
        is_idle: bool,
    ) -> Result<(LightPlan, LightJobs), Error> {
        let mut plan = LightPlan {
            sublight: *sublight,
            record: layout.light,
            maps,
            sends_maps: false,
            states: [MapState::Unseen; MAPS_PER_LIGHT],
            has_host_casters: !is_idle && self.has_host_casters(inputs, &sublight.light, layout)?,
            is_pinned: false,
            own_draws: Vec::new(),
        };
        if is_idle {
            return Ok((plan, LightJobs::default()));
        }
        let place = self.last_lights.binary_search_by_key(&sublight.index, |last| last.sublight.index);
        let last = place.ok().map(|place| &self.last_lights[place]);
        // A sky's refining suns turn in each round, so nothing of the last one's windows is of use.
        let last = last.filter(|last| {
            last.sublight.owner == sublight.owner && layout.light.sky != Some(Purpose::Refining)
        });
        let jobs = match inputs.is_fitted {
            true => self.plan_fitted(inputs, layout, &mut plan, last),
            false => self.plan_fixed(inputs, layout, &mut plan, last),
        };
        let keeps_any = plan.maps_that(MapState::keeps_texels) != 0;
        plan.sends_maps = !keeps_any || last.is_none_or(|last| last.maps != maps);
        Ok((plan, jobs))
    }

    fn has_host_casters(&self, inputs: &LayoutInputs, light: &Light, layout: &Layout) -> Result<bool, Error> {
        let tree = &self.world.casters.parts.tree;
        if tree.summary().host_layers & light.layers == 0 {
            return Ok(false);
        }
        host::check_format(self.world.settings, self.world.casters)?;
        let region = if light.is_sun() { layout.region_of_view(inputs) } else { layout.region_of_light() };
        Ok(tree.has_host_casters(light.layers, &region))
    }

    /// The GPU places these maps, so the CPU knows only that they stay if nothing at all changed.
    fn plan_fitted(
        &self,
        inputs: &LayoutInputs,
        layout: &Layout,
        plan: &mut LightPlan,
        last: Option<&LightPlan>,
    ) -> LightJobs {
        let (maps, is_sun) = (0..plan.record.map_count as usize, plan.sublight.light.is_sun());
        let is_whole = maps.clone().all(|map| self.can_serve(last, plan, map));
        // The room that a soft sun keeps for its penumbra follows the box around all casters, on any layer.
        let heeded = if is_sun && plan.sublight.light.size > 0.0 { !0 } else { plan.sublight.light.layers };
        let is_still = is_whole
            && (self.has_same_pixels || self.motion == Motion::Jitter)
            && !self.is_touched(heeded, &layout.region_of_light());
        if let Some(last) = last
            && is_still
            && self.has_same_pixels
        {
            plan.states = [MapState::Current; MAPS_PER_LIGHT];
            (plan.is_pinned, plan.own_draws) = (last.is_pinned, last.own_draws.clone());
            return LightJobs::default();
        }

        let kept = if is_sun && plan.record.sky.is_none() && !self.motion.keeps_eye() {
            MapState::Scrolled
        } else {
            MapState::Patched
        };
        for map in maps {
            let is_kept = self.world.format.shares_layers && self.can_serve(last, plan, map);
            plan.states[map] = if is_kept { kept } else { MapState::Redrawn };
        }
        let jobs = match is_sun {
            true => self.select_for_sun(inputs, layout, plan, last),
            false => self.select_for_lamp(inputs, layout, plan, last),
        };
        let follows_on = self.motion.is_smooth() && last.is_some_and(|last| last.has_shape_of(plan));
        let fit = FitJobRecord {
            light: plan.sublight.index,
            follows_on: follows_on.into(),
            is_pinned: plan.is_pinned.into(),
            is_still: is_still.into(),
        };
        LightJobs { fit: Some(fit), ..jobs }
    }

    /// Only meshes that can shadow the frustum are drawn. The cells beside it count as complete all the same, so a
    /// mesh that comes to matter is a change.
    fn select_for_sun(
        &self,
        inputs: &LayoutInputs,
        layout: &Layout,
        plan: &mut LightPlan,
        last: Option<&LightPlan>,
    ) -> LightJobs {
        let own_draws = self.select(plan, &layout.region_of_view(inputs), false, &[]);
        plan.own_draws = own_draws.iter().map(|chosen| chosen.number).collect();
        let mut changes = Vec::new();
        if let Some(last) = last
            && plan.maps_that(MapState::keeps_texels) != 0
        {
            let new = plan.own_draws.iter().filter(|number| last.own_draws.binary_search(number).is_err());
            let shapes = new.filter_map(|&number| self.world.casters.own_draw(number));
            changes.extend(shapes.flat_map(|(_, shape)| &shape.members).map(Member::change));
        }
        LightJobs { fit: None, own_draws, changes }
    }

    fn select_for_lamp(
        &self,
        inputs: &LayoutInputs,
        layout: &Layout,
        plan: &mut LightPlan,
        last: Option<&LightPlan>,
    ) -> LightJobs {
        let has_meshes = self.world.casters.own_draws.len() >= MESHES_TO_PIN / 2;
        let can_pin = plan.record.faces as usize == FACES && (has_meshes || plan.has_host_casters);
        let faces =
            can_pin.then(|| std::array::from_fn::<_, FACES, _>(|face| layout.region_of_face(inputs, face)));
        let mut own_draws =
            self.select(plan, &layout.region_of_light(), true, faces.as_slice().as_flattened());
        let was_pinned = self.motion.is_smooth() && last.is_some_and(|last| last.is_pinned);
        let has_many = own_draws.len() >= MESHES_TO_PIN / if was_pinned { 2 } else { 1 };
        plan.is_pinned = can_pin && (has_many || plan.has_host_casters);
        if !plan.is_pinned {
            own_draws.iter_mut().for_each(|chosen| chosen.maps = !0);
        }
        LightJobs { own_draws, ..LightJobs::default() }
    }

    /// The CPU knows these maps' rows, and so what lies in each.
    fn plan_fixed(
        &self,
        inputs: &LayoutInputs,
        layout: &Layout,
        plan: &mut LightPlan,
        last: Option<&LightPlan>,
    ) -> LightJobs {
        let regions: Vec<_> =
            (0..plan.record.map_count as usize).map(|map| layout.region_of_map(map)).collect();
        // Sending one map's rows wipes all the light's notes of where dithered casters lie, which culling must then find again.
        let keeps_dithered =
            !self.world.casters.has_any(Kind::SeeThrough) || last.is_some_and(|last| last.maps == plan.maps);
        let can_patch = self.world.format.shares_layers;
        for (map, region) in regions.iter().enumerate() {
            let can_serve = self.can_serve(last, plan, map);
            let has_stayed = can_serve && last.is_some_and(|last| last.maps.maps[map] == plan.maps.maps[map]);
            plan.states[map] =
                if has_stayed && keeps_dithered && !self.is_touched(plan.sublight.light.layers, region) {
                    MapState::Current
                } else if !layout.is_seen(inputs, map) {
                    MapState::Unseen
                } else if can_patch && has_stayed {
                    MapState::Patched
                } else if can_patch && can_serve && layout.scrolls && plan.record.sky.is_none() {
                    MapState::Scrolled
                } else {
                    MapState::Redrawn
                };
        }
        if plan.maps_that(MapState::has_work) == 0 {
            return LightJobs::default();
        }
        LightJobs {
            own_draws: self.select(plan, &layout.region_of_light(), true, &regions),
            ..LightJobs::default()
        }
    }

    fn can_serve(&self, last: Option<&LightPlan>, next: &LightPlan, map: usize) -> bool {
        self.changes.is_some() && last.is_some_and(|last| last.can_serve(next, map))
    }

    /// Whether a caster on `layers` changed in `region`.
    fn is_touched(&self, layers: u32, region: &Region) -> bool {
        let mut changes = self.changes.iter().flatten();
        changes.any(|change| change.layers & layers != 0 && region.may_touch(change.bounds()))
    }

    fn select(
        &self,
        plan: &LightPlan,
        region: &Region,
        is_whole_reach: bool,
        maps: &[Region],
    ) -> Vec<Chosen> {
        let (layers, takes_outlines) = (plan.sublight.light.layers, self.world.settings.has_silhouettes());
        select(self.world.casters, &Search { layers, region, is_whole_reach, maps, takes_outlines })
    }
}

/// Whether the resolve would find just what it found in the last frame.
pub(super) fn has_same_result(world: World, last: &FramePlan, next: &FramePlan, motion: Motion) -> bool {
    let has_same_rays = (world.settings.filter != Filter::Exact || last.sight.frame == next.sight.frame)
        && next.sky.as_ref().is_none_or(|sky| sky.rounds > 0);
    let has_same_maps =
        next.trusts_last_frame && next.work.jobs.is_empty() && last.packed_lights == next.packed_lights;
    let has_same_pixels = next.sight.depth_unchanged && motion == Motion::None;
    has_same_rays && has_same_maps && has_same_pixels && last.resolve == next.resolve
}

/// `None` if some are forgotten, or there are too many to heed; and for lights that overwrite each other's maps.
fn changes_since(world: World, last: &FramePlan) -> Option<Vec<Change>> {
    if world.settings.is_multipass() {
        return None;
    }
    let logged = world.casters.changes.since(last.changes_seen)?;
    let changes: Vec<_> = logged.copied().chain(world.casters.always_changing()).collect();
    (changes.len() <= MAX_CHANGES / 2).then_some(changes)
}
