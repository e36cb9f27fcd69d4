//! Plans the resolve: each light's rectangle of tiles, and room for the answers.

use glam::{UVec2, Vec2, Vec3};

use super::{Sight, World};
use crate::{
    Light, MAX_LIGHTS,
    error::{Error, within},
    gpu::{TABLE_WIDTH, in_rows},
    light::{Shape, Sublight},
    projection::{Layout, fitted::TILE},
    records::{HUGE, LAMP, LightRecord},
    resolve::{
        self, LAST_RANK, LIST_THREADS, RANKS_PER_STEP, ReachRecord, ResolveCapacity, ResultRecord,
        SPLIT_SIDE, result_bytes, sky::SkyGrid,
    },
};

/// There are pages for this many lights at every pixel. Most pixels have fewer, and leave theirs to the others.
const PAGES_PER_TILE: u32 = 12;
/// The pages take at most one part in so many of the budget, unless that is less than one light needs.
const BUDGET_PARTS: u64 = 4;

#[derive(Debug, PartialEq)]
pub(crate) struct ResolvePlan {
    pub capacity: ResolveCapacity,
    pub record: ResultRecord,
    /// By the light's index, with an empty one at the end.
    pub reaches: Vec<ReachRecord>,
}

impl ResolvePlan {
    /// `lights` has a record for every index, and `held` is the capacity so far.
    pub(super) fn new(
        world: World,
        sight: &Sight,
        (lights, layouts): (&[LightRecord], &[(Sublight, Layout)]),
        (held, budget): (ResolveCapacity, u64),
    ) -> Result<Self, Error> {
        let (eye, settings) = (&sight.eye, world.settings);
        let samples = sight.depth.map_or(1, |depth| depth.samples);
        let surfaces = samples.min(2);
        let mut reaches = vec![reach_of(&LightRecord::default(), None); lights.len()];
        for (key, light) in world.lights.all.iter() {
            reaches[key.slot as usize] = reach_of(&lights[key.slot as usize], Some(light));
        }
        // A light's rectangle of tiles holds those of all its sublights.
        let mut squares = vec![None; lights.len()];
        for (sublight, layout) in layouts {
            let [first, last] = layout.screen_squares(eye, TILE);
            let (owner, reach) = (sublight.owner.slot as usize, &mut reaches[sublight.owner.slot as usize]);
            let [least, most] = squares[owner].unwrap_or([first, last]);
            let [first, last] = *squares[owner].insert([first.min(least), last.max(most)]);
            [reach.first_tile, reach.tiles] = [first, last - first + 1].map(|pair| pair.x | pair.y << 16);
        }
        let sky = layouts.iter().find(|(_, layout)| layout.light.sky.is_some());
        let sky_grid = sky.map(|(sublight, _)| {
            let grid = SkyGrid::new(eye.size.into());
            reaches[sublight.owner.slot as usize].sky_stride = grid.stride;
            grid
        });
        rank_lamps(&mut reaches, eye.position.as_vec3());
        let mut entries = 0;
        for reach in &mut reaches {
            reach.first_entry = entries;
            entries += reach.tile_count() * surfaces;
        }

        let tiles = UVec2::from(eye.size).map(|pixels| pixels.div_ceil(TILE));
        let shape = ResolveCapacity {
            tiles,
            surfaces,
            answer_bytes: resolve::answer_bytes(settings),
            has_probes: settings.has_probes(),
            sky: sky_grid,
            ..held
        };
        let is_enough = shape == held && entries <= held.entries;
        let room = if is_enough { held.entries } else { entries_to_hold(world, shape, entries)? };
        let capacity = with_pages(world, ResolveCapacity { entries: room, ..shape }, budget);
        let [directory, splits, _] = capacity.texture_bytes().map(|bytes| bytes as u32);
        let first_splits = result_bytes(lights.len() - 1) as u32 + directory;
        let record = ResultRecord {
            eye: eye.position.as_vec3(),
            light_count: lights.len() as u32 - 1,
            forward: eye.forward.as_vec3(),
            surfaces,
            origin: sight.origin.into(),
            row_bits: capacity.row_bits,
            color_bits: 8 * u32::from(settings.colored_shadows),
            has_blur: (settings.filter == crate::Filter::Blur).into(),
            answer_bytes: capacity.answer_bytes,
            splits_width: capacity.splits_size().x,
            entries,
            pages: capacity.pages,
            takes_turns: settings.is_multipass().into(),
            first_splits,
            first_pages: first_splits + splits,
            sample_places: crate::depth_buffer::sample_places(samples),
        };
        Ok(Self { capacity, record, reaches })
    }

    pub fn split_groups(&self) -> [u32; 3] {
        (self.capacity.tiles * (TILE / SPLIT_SIDE)).extend(1).into()
    }

    pub fn list_groups(&self) -> [u32; 3] {
        let [x, y] = in_rows(self.record.entries.div_ceil(LIST_THREADS) as usize);
        [x, y, 1]
    }

    /// The most pages that a light can take.
    pub fn most_pages(&self, light: u32) -> u32 {
        let blocks =
            self.reaches.get(light as usize).map_or(0, ReachRecord::tile_count) * self.record.surfaces;
        blocks.min(self.capacity.pages)
    }
}

/// `record` is that of the first sublight of `light`.
fn reach_of(record: &LightRecord, light: Option<&Light>) -> ReachRecord {
    let everywhere = ReachRecord { cos_cone: -2.0, range: HUGE, ..Default::default() };
    match light {
        Some(light) if record.kind == LAMP => {
            let half_sides =
                if let Shape::Rect { half_sides, .. } = light.shape { half_sides } else { Vec2::ZERO };
            let (axis, cos_cone, range) = (record.axis, record.cos_cone, light.range.min(HUGE));
            let least_height = -half_sides.length();
            ReachRecord {
                position: light.position,
                is_lamp: 1.0,
                axis,
                cos_cone,
                range,
                least_height,
                ..everywhere
            }
        }
        _ if record.sky.is_some() => everywhere,
        _ => ReachRecord { position: -record.axis, ..everywhere },
    }
}

/// The library does not know how bright a lamp is, so the farthest from the camera count least.
fn rank_lamps(reaches: &mut [ReachRecord], eye: Vec3) {
    let mut lamps: Vec<_> =
        reaches.iter_mut().filter(|reach| reach.is_lamp > 0.0 && reach.tiles > 0).collect();
    lamps.sort_by(|a, b| b.position.distance(eye).total_cmp(&a.position.distance(eye)));
    let count = lamps.len() as u32;
    for (lamp, place) in lamps.into_iter().zip(0..) {
        lamp.rank = LAST_RANK - place * RANKS_PER_STEP / count;
    }
}

/// With some to spare, since lamps' rectangles change as the camera moves.
fn entries_to_hold(world: World, shape: ResolveCapacity, needed: u32) -> Result<u32, Error> {
    let by_texture = u64::from(TABLE_WIDTH) * u64::from(world.limits.max_texture_dimension_2d);
    let limit = by_texture.min(crate::gpu::largest_binding(world.limits) / size_of::<u32>() as u64);
    within("tiles of the screen, summed over the lights that cover them", needed.into(), limit)?;
    let most = world.lights.all.len() as u32 * shape.tiles.element_product() * shape.surfaces;
    let entries = (needed + needed / 2).min(most).max(1).next_multiple_of(TABLE_WIDTH);
    Ok(u64::from(entries).min(limit / u64::from(TABLE_WIDTH) * u64::from(TABLE_WIDTH)) as u32)
}

fn with_pages(world: World, capacity: ResolveCapacity, budget: u64) -> ResolveCapacity {
    let ResolveCapacity { tiles, surfaces, entries, answer_bytes, .. } = capacity;
    let tiles = tiles.element_product();
    let page_bytes = u64::from(TILE * TILE * answer_bytes);
    let affordable = (budget / BUDGET_PARTS / page_bytes).min(u32::MAX.into()) as u32;
    let wanted = tiles * if world.settings.is_multipass() { surfaces } else { PAGES_PER_TILE };
    // At its coarsest a block is one texel, and each light rounds its own up to a page.
    let least = (entries / (TILE * TILE) + MAX_LIGHTS as u32).max(tiles * surfaces);
    let pages = wanted.min(affordable).max(least).min(entries);
    // A row is at least 256 bytes, so that it can be copied to a buffer.
    let most_across = world.limits.max_texture_dimension_2d / TILE;
    let row_bits = pages.isqrt().next_power_of_two().max(16).min(most_across).ilog2();
    let rows = pages.div_ceil(1 << row_bits).min(most_across);
    ResolveCapacity { pages: rows << row_bits, row_bits, ..capacity }
}
