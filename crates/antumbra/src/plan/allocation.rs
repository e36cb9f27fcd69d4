//! Finds every map of a frame its texels, its cells and its pyramid, within the memory budget.

use std::ops::Range;

use glam::{UVec2, Vec4};

use super::World;
use crate::{
    Error, Settings, Statistics,
    casters::Kind,
    gpu::{self, Ranges},
    light::{LightSet, Sublight},
    maps::{
        Atlas, AtlasBounds, Request,
        formats::{Description, Sheets},
        pyramid,
        work::ClearRectRecord,
    },
    projection::{
        Layout, LayoutInputs,
        cells::{self, CellNodeRecord},
    },
    records::LightRecord,
};

const MIB: u64 = 1 << 20;
/// The default budget: enough for four lamps that fill the picture to have all the texels that they want, and
/// for their answers...
const BYTES_PER_PIXEL: u64 = 112;
/// ...but no more than a phone can spare.
const DEFAULT_BUDGETS: Range<u64> = 32 * MIB..256 * MIB;
/// Coloured glass makes a texel up to seven times as large.
const TIMES_WITH_PANES: u64 = 2;
/// A sky brings its own, so that it does not shrink the other lights' maps.
const SKY_BUDGET: u64 = 48 * MIB;
/// Whoever sets a map's size means it.
const BUDGET_WITH_MAP_SIZE: u64 = 2048 * MIB;
/// The nodes' buffers are this much longer than the atlas calls for, since maps come and go and leave holes.
const SLACK: f64 = 1.25;

/// The sizes of the textures and buffers that hold a view's maps from frame to frame. If any changes, all are new.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Capacity {
    /// Width, height and layers of one sheet.
    pub atlas: [u32; 3],
    pub sheets: Sheets,
    pub lights: u32,
    pub cell_nodes: u32,
    pub pyramid_nodes: u32,
}

impl Capacity {
    /// A node's two keys, what a frame learns of it, and half a rectangle to clear: a row has a gap between any two.
    const CELL_NODE_BYTES: usize =
        2 * size_of::<u32>() + size_of::<CellNodeRecord>() + size_of::<ClearRectRecord>() / 2;

    pub(super) fn texels(&self) -> u64 {
        self.atlas.into_iter().map(u64::from).product()
    }

    /// What the budget counts of it.
    pub(super) fn bytes(&self, format: &Description) -> u64 {
        self.texels() * (format.texel_bytes + self.sheets.texel_bytes())
            + u64::from(self.atlas[0] * self.atlas[1]) * format.scratch_bytes
            + u64::from(self.cell_nodes) * Self::CELL_NODE_BYTES as u64
            + u64::from(self.pyramid_nodes) * pyramid::NODE_BYTES as u64
    }
}

pub(super) struct Allocation {
    pub capacity: Capacity,
    /// How many of each are in use.
    pub cell_nodes: u32,
    pub pyramid_nodes: u32,
    /// What is left of the budget.
    pub spare_bytes: u64,
    pub statistics: Statistics,
}

#[derive(Debug, Default)]
pub(super) struct Allocator {
    atlas: Atlas,
    cells: Claims,
    pyramids: Claims,
    capacity: Capacity,
    bytes: u64,
    /// Once the device has run out of memory.
    memory_limit: Option<u64>,
}

impl Allocator {
    /// The most bytes for the resolve, and for all that grows with the maps.
    pub fn budget(&self, inputs: &LayoutInputs, layouts: &[(Sublight, Layout)]) -> u64 {
        let pixels = UVec2::from(inputs.eye.size).as_u64vec2().element_product();
        let has_panes = self.capacity.sheets.and_for(inputs.scene, inputs.settings).has_panes();
        let times = if has_panes { TIMES_WITH_PANES } else { 1 };
        let by_picture =
            ((BYTES_PER_PIXEL * pixels).max(DEFAULT_BUDGETS.start) * times).min(DEFAULT_BUDGETS.end);
        let for_sky =
            if layouts.iter().any(|(_, it)| it.light.sky.is_some()) { SKY_BUDGET * times } else { 0 };
        let default =
            if inputs.settings.map_size.is_some() { BUDGET_WITH_MAP_SIZE } else { by_picture + for_sky };
        inputs.settings.memory_budget.unwrap_or(default).min(self.memory_limit.unwrap_or(u64::MAX))
    }

    /// Also writes each light's size and places into its layout.
    pub fn allocate(
        &mut self,
        world: World,
        inputs: &LayoutInputs,
        layouts: &mut [(Sublight, Layout)],
        budget: u64,
        is_smooth: bool,
    ) -> Result<Allocation, Error> {
        let World { settings, limits, casters, .. } = world;
        let sheets = self.capacity.sheets.and_for(casters, settings);
        if sheets != self.capacity.sheets {
            self.atlas = Atlas::default();
        }
        let has_pyramids =
            self.capacity.pyramid_nodes > 0 || layouts.iter().any(|(_, it)| has_pyramid(settings, &it.light));
        let format =
            Description { texel_bytes: world.format.texel_bytes + sheets.texel_bytes(), ..*world.format };
        let bounds = AtlasBounds {
            bytes: texture_budget(world, budget, format.texel_bytes, layouts.len(), has_pyramids),
            longest_side: limits.max_texture_dimension_2d,
            layers: limits.max_texture_array_layers / sheets.depths(),
        };
        let requests = requests(inputs, layouts, bounds.longest_side);
        self.atlas.arrange(&requests, &format, bounds, is_smooth)?;

        let any_dithered = casters.has_any(Kind::SeeThrough) && !settings.colored_shadows;
        for (sublight, layout) in layouts.iter_mut() {
            layout.set_size(inputs, self.atlas.tiles(owner(settings, sublight.index)).0);
            layout.light.sheets = sheets.packed(self.atlas.size()[2]);
            layout.light.is_soft = has_pyramid(settings, &layout.light) || any_dithered;
        }
        self.claim_nodes(world, sheets, layouts);

        self.bytes = self.capacity.bytes(world.format);
        let sizes = requests.iter().map(|request| self.atlas.tiles(request.light).0);
        Ok(Allocation {
            capacity: self.capacity,
            cell_nodes: self.cells.end(),
            pyramid_nodes: self.pyramids.end(),
            spare_bytes: budget.saturating_sub(self.bytes),
            statistics: Statistics {
                lights: count_owners(layouts),
                maps: requests.iter().map(|request| request.maps).sum(),
                largest_map: sizes.max().unwrap_or(0),
                resolution: self.atlas.scale,
                memory_limit: self.memory_limit,
            },
        })
    }

    /// For each of a light's maps: the first texel, the texels on a side, and the layer.
    pub fn tiles(&self, settings: &Settings, light: u32) -> impl Iterator<Item = Vec4> {
        self.atlas.tiles(owner(settings, light)).1
    }

    /// Starts afresh, with half the memory of the last allocation. False if that is none.
    pub fn retreat(&mut self) -> bool {
        let limit = self.bytes.min(self.memory_limit.unwrap_or(u64::MAX)) / 2;
        *self = Self { memory_limit: Some(limit), ..Self::default() };
        limit > 0
    }

    /// Keeps the capacity if it holds them all. Otherwise every map is lost anyway, and the claims start afresh.
    fn claim_nodes(&mut self, world: World, sheets: Sheets, layouts: &mut [(Sublight, Layout)]) {
        let (held, atlas, lights) = (self.capacity, self.atlas.size(), world.lights.index_count() as u32);
        self.claim(world.settings, layouts);
        let fits = lights <= held.lights
            && self.cells.end() <= held.cell_nodes
            && self.pyramids.end() <= held.pyramid_nodes;
        if fits && (atlas, sheets) == (held.atlas, held.sheets) {
            return;
        }
        (self.cells, self.pyramids) = Default::default();
        self.claim(world.settings, layouts);
        self.capacity = Capacity { atlas, sheets, lights: lights.next_power_of_two(), ..held };
        let texels = self.capacity.texels() as f64;
        let room = |claims: &Claims, per_texel: f64| match claims.end() {
            0 => 0,
            // Small maps take more nodes for each texel.
            end => ((texels * per_texel * SLACK) as u32).max(end + end / 8),
        };
        self.capacity.cell_nodes = room(&self.cells, cells::NODES_PER_TEXEL);
        self.capacity.pyramid_nodes = room(&self.pyramids, pyramid::NODES_PER_TEXEL);
    }

    fn claim(&mut self, settings: &Settings, layouts: &mut [(Sublight, Layout)]) {
        let cell_nodes = |light: &LightRecord| light.map_count * cells::nodes_per_map(light.cells());
        let pyramid_nodes = |light: &LightRecord| match has_pyramid(settings, light) {
            true => light.map_count * pyramid::nodes_per_map(light.map_size as u32),
            false => 0,
        };
        self.cells.update(layouts.iter().map(|(sublight, it)| (sublight.index, cell_nodes(&it.light))));
        self.pyramids.update(
            layouts.iter().map(|(sublight, it)| (owner(settings, sublight.index), pyramid_nodes(&it.light))),
        );
        for (sublight, Layout { light, .. }) in layouts {
            light.first_cell_node = self.cells.first(sublight.index);
            // The node 0 stands for none.
            light.first_node = if has_pyramid(settings, light) {
                1 + self.pyramids.first(owner(settings, sublight.index))
            } else {
                0
            };
        }
    }
}

fn count_owners(layouts: &[(Sublight, Layout)]) -> u32 {
    LightSet::from_iter(layouts.iter().map(|(sublight, _)| sublight.owner.slot)).count()
}

/// What the cells and the pyramids leave of `budget` for textures, whose texels take `texel_bytes`.
fn texture_budget(world: World, budget: u64, texel_bytes: u64, lights: usize, has_pyramids: bool) -> u64 {
    // Lights that take turns share texels but not cells. All but the suns among them have fewer, larger cells.
    let cell_sets = if world.settings.is_multipass() { 1.0 + lights as f64 * cells::IN_TURNS } else { 1.0 };
    let cell_bytes = SLACK * cell_sets * cells::NODES_PER_TEXEL * Capacity::CELL_NODE_BYTES as f64;
    let pyramid_bytes =
        SLACK * f64::from(u8::from(has_pyramids)) * pyramid::NODES_PER_TEXEL * pyramid::NODE_BYTES as f64;
    let by_budget = budget as f64 / (texel_bytes as f64 + cell_bytes + pyramid_bytes);
    // Each of the two must also fit one binding, with room to spare for rounding.
    let by_binding = 0.9 * gpu::largest_binding(world.limits) as f64 / cell_bytes.max(pyramid_bytes);
    (by_budget.min(by_binding) as u64).saturating_mul(texel_bytes)
}

fn requests(inputs: &LayoutInputs, layouts: &[(Sublight, Layout)], longest_side: u32) -> Vec<Request> {
    let each = layouts.iter().map(|(sublight, layout)| {
        let wanted = || Request::round(layout.wanted_size(inputs)).min(longest_side);
        let size = inputs.settings.map_size.filter(|_| layout.light.sky.is_none()).unwrap_or_else(wanted);
        Request { light: owner(inputs.settings, sublight.index), maps: layout.light.map_count, size }
    });
    if !inputs.settings.is_multipass() {
        return each.collect();
    }
    Vec::from_iter(each.reduce(|a, b| Request { maps: a.maps.max(b.maps), size: a.size.max(b.size), ..a }))
}

/// The light in whose name a light's texels and pyramids are held. Lights that take turns share them.
fn owner(settings: &Settings, light: u32) -> u32 {
    if settings.is_multipass() { 0 } else { light }
}

fn has_pyramid(settings: &Settings, light: &LightRecord) -> bool {
    settings.has_pyramids() && light.size > 0.0
}

/// Each light's range of numbers among all the view's, which stays its own while its length does.
#[derive(Debug, Default)]
struct Claims {
    held: Vec<Range<u32>>,
    ranges: Ranges,
}

impl Claims {
    /// Gives each light the greatest count that `wanted` has for it, and all others none.
    fn update(&mut self, wanted: impl Iterator<Item = (u32, u32)>) {
        let mut counts = vec![0; self.held.len()];
        for (light, count) in wanted {
            counts.resize(counts.len().max(light as usize + 1), 0);
            counts[light as usize] = count.max(counts[light as usize]);
        }
        self.held.resize(counts.len(), 0..0);
        let changed = |(held, count): &(&mut Range<u32>, &u32)| held.len() != **count as usize;
        for (held, _) in self.held.iter_mut().zip(&counts).filter(changed) {
            self.ranges.give_back(std::mem::take(held));
        }
        for (held, &count) in self.held.iter_mut().zip(&counts).filter(changed) {
            *held = self.ranges.take(count);
        }
    }

    fn first(&self, light: u32) -> u32 {
        self.held[light as usize].start
    }

    fn end(&self) -> u32 {
        self.ranges.end()
    }
}
