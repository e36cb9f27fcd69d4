//! Finds every map of a frame its texels and its cells.

use glam::UVec2;

use super::View;
use crate::{
    Error, Statistics,
    casters::{Casters, Kind},
    gpu::Table,
    maps::{AtlasBounds, Request, formats::Description, pyramid},
    projection::PlanInputs,
    technique::Technique,
};

const MIB: u64 = 1 << 20;

/// The most bytes for one view's maps.
pub(super) fn budget(inputs: &PlanInputs) -> u64 {
    let pixels = UVec2::from(inputs.eye.size).as_u64vec2().element_product();
    let default = if inputs.settings.map_size.is_some() { 2048 * MIB } else { (96 * pixels).max(32 * MIB) };
    inputs.settings.memory_budget.unwrap_or(default)
}

impl View {
    /// True if a texture or a buffer was replaced, and the cached maps with it.
    pub(super) fn allocate(
        &mut self,
        technique: &Technique,
        inputs: &PlanInputs,
        casters: &Casters,
    ) -> Result<bool, Error> {
        let (gpu, settings) = (&technique.gpu, inputs.settings);
        let (plans, requests) = (&mut self.lists.plans, &mut self.lists.requests);
        let longest_side = gpu.limits.max_texture_dimension_2d;
        requests.clear();
        requests.extend(plans.iter().map(|(key, plan)| {
            let wanted = || Request::round(plan.wanted_size(inputs)).min(longest_side);
            Request {
                light: key.slot,
                maps: plan.light.map_count,
                size: settings.map_size.unwrap_or_else(wanted),
            }
        }));
        if settings.is_multipass() {
            let shared = requests.drain(..).reduce(|a, b| Request {
                light: 0,
                maps: a.maps.max(b.maps),
                size: a.size.max(b.size),
            });
            requests.extend(shared.map(|shared| Request { light: 0, ..shared }));
        }
        let sheets = self.sheets.and_for(casters, settings);
        let has_new_sheets = std::mem::replace(&mut self.sheets, sheets) != sheets;
        if has_new_sheets {
            self.atlas = Default::default();
        }
        let texel_bytes = technique.description.texel_bytes + sheets.texel_bytes();
        let layers = gpu.limits.max_texture_array_layers / sheets.depths();
        let bounds = AtlasBounds { bytes: budget(inputs), longest_side, layers };
        self.atlas.arrange(
            requests,
            &Description { texel_bytes, ..technique.description },
            bounds,
            self.cache.is_smooth,
        )?;
        let sizes = requests.iter().map(|request| self.atlas.tiles(request.light).0);
        self.statistics = Statistics {
            lights: plans.len() as u32,
            maps: requests.iter().map(|request| request.maps).sum(),
            largest_map: sizes.max().unwrap_or(0),
            resolution: self.atlas.scale,
        };

        let lights = self.cache.entries.len();
        for index in (0..lights).filter(|&index| self.lists.records[index].map_count == 0) {
            self.cache.cells.claim(index, 0);
            self.cache.nodes.claim(index, 0);
        }
        let any_dithered = casters.has_any(Kind::SeeThrough) && !settings.colored_shadows;
        let [width, height, layers] = self.atlas.size();
        let [panes, untested] = sheets.first_layers(layers);
        for (key, plan) in plans {
            plan.light.sheets = panes | untested << 16;
            plan.set_size(inputs, self.atlas.tiles(if settings.is_multipass() { 0 } else { key.slot }).0);
            let count = plan.light.map_count * plan.light.cells().pow(2);
            plan.light.first_cell = self.cache.cells.claim(key.slot as usize, count);
            let is_summed = settings.has_pyramids() && plan.light.size > 0.0;
            let nodes = if is_summed {
                plan.light.map_count * pyramid::nodes_per_map(plan.light.map_size as u32)
            } else {
                0
            };
            // The node 0 stands for none.
            plan.light.first_node =
                (1 + self.cache.nodes.claim(key.slot as usize, nodes)) * u32::from(is_summed);
            plan.light.is_soft = is_summed || any_dithered;
        }

        let is_resized =
            has_new_sheets || self.textures.maps().size() != [width, height, layers * sheets.depths()];
        if is_resized {
            self.textures = technique.format.textures(gpu, &self.frame, self.atlas.size(), sheets);
        }
        let lacks_rows = self.table.bytes() < self.row_bytes() as u64;
        if lacks_rows {
            self.table = Table::new(gpu, "antumbra rows", self.row_bytes());
        }
        let nodes_end = pyramid::STORE_HEAD_BYTES + self.node_bytes();
        Ok(is_resized
            | lacks_rows
            | self.maps.reserve(gpu, nodes_end.max(Table::whole_lines(self.row_bytes())))?
            | self.fit.reserve(gpu, lights)?
            | self.buffers.reserve(gpu, lights, self.cache.cells.end())?)
    }
}
