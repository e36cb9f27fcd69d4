//! Decides a view's whole frame on the CPU, with no device. `view/` then uploads and encodes what the plan says.
//!
//! | step | decides |
//! |---|---|
//! | `projection` | each light's [`Layout`]: how many maps, and where they look |
//! | `sky` | whether a sky is refined in this frame |
//! | `resolve` | the tiles of the screen that each light can reach, and room for its answers there |
//! | `allocation` | the maps' sizes and places, within the memory budget |
//! | `cache` | each map's [`MapState`], from the last frame's plan |
//! | `maps/work` | the draws to issue, for the maps that have work |

mod allocation;
mod cache;
mod record;
mod resolve;
mod sight;
mod sky;
#[cfg(test)]
mod tests;

use allocation::Allocator;
pub(crate) use allocation::Capacity;
use cache::History;
pub(crate) use cache::{LightPlan, MapState};
pub(crate) use resolve::ResolvePlan;
pub(crate) use sight::Sight;
pub(crate) use sky::SkyPlan;

use crate::{
    Error, Settings, Statistics,
    casters::Casters,
    geometry::Bounds,
    light::{Lights, Sublight},
    maps::{
        formats::Description,
        work::{Job, LayerWork, MAX_SCROLLS, Work},
    },
    packed_light::PackedLight,
    projection::{self, Layout, LayoutInputs, Receivers, fitted::Fit},
    records::{FrameRecord, HUGE, LightRecord},
    resolve::ResolveCapacity,
};

/// A caster that spans fewer pixels than this, far beyond all the others, takes no part in laying the maps out.
const STRAY_PIXELS: f64 = 2.0;
/// A count for the list's room need not look inside a subtree of up to this many parts.
const COUNT_GRAIN: u32 = 256;

/// All that a plan is made from, beside the camera.
#[derive(Clone, Copy)]
pub(crate) struct World<'a> {
    pub settings: &'a Settings,
    pub format: &'a Description,
    pub limits: &'a wgpu::Limits,
    /// They are settled.
    pub casters: &'a Casters,
    pub lights: &'a Lights,
}

/// What a light's index stands for in one view.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Content {
    /// The light reaches nothing in view.
    Dark,
    /// There is no such light, or it casts no shadows in this view.
    Lit,
    Shadows,
}

#[derive(Debug)]
pub(crate) struct FramePlan {
    pub sight: Sight,
    pub record: FrameRecord,
    /// By the sublight's index, with an empty one at the end.
    pub packed_lights: Vec<PackedLight>,
    /// By the light's index.
    pub contents: Vec<Content>,
    /// The sublights that have maps, in the order of their indices.
    pub lights: Vec<LightPlan>,
    pub capacity: Capacity,
    /// How many of the cells' and the pyramids' nodes are in use.
    pub cell_nodes: u32,
    pub pyramid_nodes: u32,
    pub is_fitted: bool,
    pub fit: Fit,
    pub work: Work,
    /// If the camera asks for it.
    pub resolve: Option<ResolvePlan>,
    /// If a sky is resolved.
    pub sky: Option<SkyPlan>,
    /// Whether the last frame's result is this frame's too.
    pub keeps_result: bool,
    pub statistics: Statistics,
    /// How many changes the casters had ever had.
    pub changes_seen: u64,
    /// Whether anything that the last frame left on the GPU is taken to be there still.
    pub trusts_last_frame: bool,
}

impl FramePlan {
    /// The resolve, if it must run in this frame.
    pub fn due_resolve(&self) -> Option<&ResolvePlan> {
        if self.keeps_result { None } else { self.resolve.as_ref() }
    }
}

/// What one view's planning keeps between frames, beside the last plan.
#[derive(Debug, Default)]
pub(crate) struct Planner {
    allocator: Allocator,
    resolve_capacity: ResolveCapacity,
    receivers: Receivers,
    serial: u32,
}

impl Planner {
    /// `last` is the plan before, with just those of its lights that were drawn as it says.
    pub fn plan(&mut self, world: World, sight: Sight, last: Option<&FramePlan>) -> Result<FramePlan, Error> {
        let (eye, tree) = (&sight.eye, &world.casters.parts.tree);
        let casters =
            tree.bounds_without_strays(eye.position.as_vec3(), (STRAY_PIXELS * eye.pixel_angle()) as f32);
        let inputs = &LayoutInputs {
            settings: world.settings,
            eye,
            shadow_distance: sight.shadow_distance,
            scene: world.casters,
            casters,
            with_strays: tree.summary().bounds,
            bounds: sight.volumes.iter().copied().fold(casters, Bounds::union),
            is_fitted: world.settings.reads_depth_buffer() && sight.depth.is_some(),
        };
        let motion = sight.motion_since(last.map(|last| &last.sight), inputs.bounds);
        let mut sky = SkyPlan::new(world, &sight, motion, last);
        let (mut layouts, mut records, contents) = self.lay_out(world, inputs, &sight, sky.as_ref());
        let budget = self.allocator.budget(inputs, &layouts);
        let room = (self.resolve_capacity, budget);
        let resolve = sight.resolve.then(|| ResolvePlan::new(world, &sight, (&records, &layouts), room));
        let mut resolve = resolve.transpose()?;
        if let Some((sky, resolve)) = sky.as_mut().zip(resolve.as_mut()) {
            if resolve.capacity != self.resolve_capacity {
                sky.restart();
            }
            resolve.reaches[sky.key.slot as usize].sky_rounds = sky.rounds;
        }
        self.resolve_capacity = resolve.as_ref().map(|resolve| resolve.capacity).unwrap_or_default();
        let for_maps = budget.saturating_sub(resolve.as_ref().map_or(0, |resolve| resolve.capacity.bytes()));
        let allocation =
            self.allocator.allocate(world, inputs, &mut layouts, for_maps, motion.is_smooth())?;

        let mut fit = Fit::new(inputs, &sight.volumes);
        let history = History::new(world, last, (&sight, motion), &fit, allocation.capacity);
        let mut work = Work { leaf_count: tree.leaf_count(), ..Work::default() };
        let mut lights = Vec::with_capacity(layouts.len());
        for (sublight, layout) in &layouts {
            let maps = layout.record(self.allocator.tiles(world.settings, sublight.index));
            let is_idle = sky.as_ref().is_some_and(|sky| sky.leaves_idle(&layout.light));
            let (light, jobs) = history.plan_light(inputs, sublight, layout, maps, is_idle)?;
            if let Some(job) = jobs.fit {
                fit.add(inputs, layout, job);
            }
            if light.maps_that(MapState::has_work) != 0 {
                work.add(&Job {
                    light: sublight.index,
                    owner: sublight.owner.slot,
                    record: &light.record,
                    tiles: &light.maps,
                    maps: light.maps_that(MapState::has_work),
                    redrawn: light.maps_that(|state| state == MapState::Redrawn),
                    counts: tree.count(&layout.region_of_light(), COUNT_GRAIN),
                    own: &jobs.own_draws,
                });
            }
            work.changes.extend(jobs.changes);
            records[sublight.index as usize] = light.record;
            lights.push(light);
        }
        let trusts_last_frame = history.changes.is_some();
        work.changes.extend(history.changes.into_iter().flatten());
        finish_work(&mut work, world, &lights, allocation.capacity, allocation.spare_bytes);

        self.serial = self.serial.wrapping_add(1);
        let mut plan = FramePlan {
            record: record::frame(world, inputs, &sight, allocation.capacity, self.serial),
            packed_lights: record::lights(world, inputs, &records),
            is_fitted: inputs.is_fitted,
            capacity: allocation.capacity,
            cell_nodes: allocation.cell_nodes,
            pyramid_nodes: allocation.pyramid_nodes,
            statistics: allocation.statistics,
            changes_seen: world.casters.changes.count(),
            sight,
            contents,
            lights,
            fit,
            work,
            resolve,
            sky,
            keeps_result: false,
            trusts_last_frame,
        };
        plan.keeps_result = last.is_some_and(|last| cache::has_same_result(world, last, &plan, motion));
        Ok(plan)
    }

    /// Keeps later plans to half the memory of one that the device had no room for. False if none can be smaller.
    pub fn retreat_from(&mut self, refused: &FramePlan) -> bool {
        self.allocator.retreat()
            && !refused.lights.is_empty()
            && refused.statistics.largest_map > crate::maps::SMALLEST_MAP
    }

    /// The layouts of the sublights that need maps; every sublight's record; and what each light's index stands for.
    fn lay_out(
        &mut self,
        world: World,
        inputs: &LayoutInputs,
        sight: &Sight,
        sky: Option<&SkyPlan>,
    ) -> (Vec<(Sublight, Layout)>, Vec<LightRecord>, Vec<Content>) {
        if projection::needs_receivers(world.settings) {
            self.receivers.gather(inputs, world.casters, sight.volumes.iter().copied());
        }
        let mut layouts = Vec::new();
        let mut records = vec![LightRecord::default(); world.lights.index_count() + 1];
        let mut contents = vec![Content::Lit; world.lights.all.slot_count().max(1)];
        for sublight in world.lights.sublights(world.settings, sky.map(SkyPlan::round)) {
            if !sight.lights.contains(sublight.owner.slot) {
                continue;
            }
            let mut layout = Layout::new(inputs, &sublight.light, &mut self.receivers);
            (layout.light.second_sublight, layout.light.sublights) = (sublight.second, sublight.count);
            records[sublight.index as usize] = layout.light;
            // Past the shadow distance, a lamp may light what it casts no shadow on.
            let may_shine = layout.is_in_view || layout.light.shadow_distance < HUGE;
            let content = &mut contents[sublight.owner.slot as usize];
            *content =
                if may_shine || *content == Content::Shadows { Content::Shadows } else { Content::Dark };
            if layout.light.map_count > 0 {
                layouts.push((sublight, layout));
            }
        }
        (layouts, records, contents)
    }
}

/// Decides what follows from all the lights together. Maps scroll through copies, which take `spare_bytes`.
fn finish_work(work: &mut Work, world: World, lights: &[LightPlan], capacity: Capacity, spare_bytes: u64) {
    let mut layers = vec![(false, false); capacity.atlas[2] as usize];
    for (state, tile) in lights.iter().flat_map(LightPlan::tiles) {
        let (has_work, keeps_texels) = &mut layers[tile.w as usize];
        *has_work |= state.has_work();
        *keeps_texels |= state.keeps_texels();
        if state == MapState::Scrolled {
            work.scroll_side = work.scroll_side.max(tile.z as u32);
        }
    }
    let layer_work = |layer| match layer {
        (false, _) => LayerWork::Skip,
        (true, false) => LayerWork::Clear,
        (true, true) => LayerWork::Patch,
    };
    work.layers = layers.into_iter().map(layer_work).collect();
    if !work.patches() {
        work.changes.clear();
    }
    let largest_binding = crate::gpu::largest_binding(world.limits);
    let copy_bytes = u64::from(work.scroll_side).pow(2) * size_of::<f32>() as u64;
    let copies = spare_bytes.min(largest_binding / 2).checked_div(copy_bytes).unwrap_or(0);
    work.scroll_slots = copies.min(MAX_SCROLLS as u64) as u32;
    work.room.divide(largest_binding);
}
