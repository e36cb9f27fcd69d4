//! A frame's passes, from top to bottom. Each dispatch names all that it reads and writes.

use std::ops::DerefMut;

use super::{FrameBuffers, MapStorage, Recording, Shared, View, resolve::Resolve, row_bytes};
use crate::{
    HostMap, LightId, Measurement,
    casters::{CasterBuffers, Kind},
    error::{Error, require},
    gpu::{Bind, ComputePass, Entry, Step},
    maps::{
        cull,
        draw::{Groups, Painter, Sheet, host::DrawMap},
        pyramid, refresh,
        work::{PASS_BYTES, SavedRecord},
    },
    plan::{FramePlan, LightPlan},
    projection::cells::CellNodeRecord,
    records::MAPS_PER_LIGHT,
    resolve::ResolveStorage,
    shader::Slot,
    statistics::Tallies,
    technique::Technique,
};

/// A frame while it is being encoded.
pub(super) struct Frame<'a> {
    pub view: &'a View,
    pub technique: &'a Technique,
    casters: &'a CasterBuffers,
    pub plan: &'a FramePlan,
    pub recording: &'a mut Recording,
    pub encoder: &'a mut wgpu::CommandEncoder,
}

impl View {
    /// Encodes one light, or else all.
    pub fn encode(
        &self,
        shared: Shared,
        light: Option<u32>,
        encoder: &mut wgpu::CommandEncoder,
        mut host: Option<DrawMap>,
    ) -> Result<(), Error> {
        let (plan, technique) = (self.plan()?, shared.technique);
        require(
            host.is_some() || plan.lights.iter().all(|light| !light.has_host_casters),
            "some casters are of a mesh from `add_host_mesh`, which only the host can draw: use `encode_with`",
        )?;
        let mut recording = self.recording();
        let (casters, recording) = (shared.caster_buffers, recording.deref_mut());
        let mut frame = Frame { view: self, technique, casters, plan, recording, encoder };
        if light.is_some() || !technique.settings.is_multipass() {
            frame.encode(light, &mut host);
            return Ok(());
        }
        require(
            self.mask.is_some() || plan.statistics.lights <= 1,
            "with multipass lighting each light overwrites the last one's maps: use `encode_light`, or the mask",
        )?;
        (0..plan.contents.len() as u32).for_each(|light| frame.encode(Some(light), &mut host));
        Ok(())
    }

    pub fn measure(
        &self,
        technique: &Technique,
        encoder: &mut wgpu::CommandEncoder,
    ) -> Result<Measurement, Error> {
        let (work, recording) = (&self.plan()?.work, self.recording());
        require(recording.is_begun, "there is nothing to measure before the view is encoded")?;
        let (counters, own_draws) = (&self.storage.counters, &self.buffers.own_draws);
        let resolve = self.resolved.as_ref().map(|resolved| &resolved.tallies);
        Ok(Measurement::new(
            &technique.gpu,
            &Tallies { work, counters, own_draws, resolve, ledger: &recording.ledger },
            encoder,
        ))
    }
}

impl Frame<'_> {
    /// The first call after each `prepare` also fits, refreshes and culls for all lights.
    fn encode(&mut self, light: Option<u32>, host: &mut Option<DrawMap>) {
        let is_first = !std::mem::replace(&mut self.recording.is_begun, true);
        if is_first {
            self.upload();
            self.clear();
            self.read_depth();
            self.refresh_and_cull();
            self.copy_rows();
        }
        if !self.plan.work.jobs.is_empty() {
            self.draw(light, is_first);
            host.iter_mut().for_each(|host| self.draw_host_casters(light, *host));
            self.build_pyramids(light);
        }
        let lights = light.map_or(0..self.plan.contents.len() as u32, |light| light..light + 1);
        self.filter_pages(lights.clone());
        for light in lights {
            self.recording.lights.insert(light);
            self.draw_mask(light);
        }
    }

    fn changes_rows(&self) -> bool {
        !self.plan.work.jobs.is_empty() || self.plan.lights.iter().any(|light| light.sends_maps)
    }

    /// Deals out what `prepare` sent, and copies the frame's stamp to its receipt.
    fn upload(&mut self) {
        let (View { buffers, uploads, .. }, plan) = (self.view, self.plan);
        uploads.encode(self.encoder);
        if self.changes_rows() || plan.due_resolve().is_some() {
            self.recording.receipts.request(
                &self.technique.gpu,
                self.encoder,
                &buffers.frame,
                plan.record.stamp,
            );
        }
    }

    /// Zeroes what the kernels add to.
    fn clear(&mut self) {
        if let Some(resolve) = Resolve::of(self.view, self.technique, self.plan) {
            self.encoder.clear_buffer(&resolve.storage.tallies.raw, 0, None);
        }
        if self.plan.work.jobs.is_empty() {
            return;
        }
        let MapStorage { counters, cell_nodes, saved, .. } = &self.view.storage;
        let node_bytes = u64::from(self.plan.cell_nodes) * size_of::<CellNodeRecord>() as u64;
        self.encoder.clear_buffer(&counters.raw, 0, None);
        self.encoder.clear_buffer(&cell_nodes.raw, 0, Some(node_bytes));
        if !self.plan.fit.jobs.is_empty() {
            self.encoder.clear_buffer(&self.view.buffers.bins.raw, 0, Some(self.plan.fit.bin_bytes() as u64));
        }
        if self.plan.work.scroll_slots > 0 {
            self.encoder.clear_buffer(&saved.raw, 0, Some(size_of::<SavedRecord>() as u64));
        }
    }

    /// Places the maps around the pixels in the depth buffer, marks the cells that those read, and gives each light's
    /// answers there a place.
    fn read_depth(&mut self) {
        let Self { view, technique, plan, .. } = *self;
        let (fit, Some(depth)) = (&plan.fit, &view.depth) else { return };
        let fitting = if fit.jobs.is_empty() { None } else { technique.fit.as_ref() };
        let resolve = Resolve::of(view, technique, plan);
        let reduce = match (fitting, &resolve) {
            (Some(fitting), _) => fitting.tiles(depth.is_multisampled()),
            (None, Some(resolve)) => &resolve.pipelines.tiles,
            (None, None) => return,
        };
        let FrameBuffers { frame, screen, tiles, blocks, bins, .. } = &view.buffers;
        let MapStorage { store, windows, cell_nodes, .. } = &view.storage;

        let mut pass = self.begin_compute(Step::Fit);
        pass.dispatch(reduce, fit.tile_groups(), &[frame, screen, depth, tiles]);
        if let Some(Resolve { pipelines, storage, plan: resolve }) = resolve {
            let ResolveStorage { result, tallies, items, .. } = storage;
            let directory = &Entry::Texture(Slot::OwnDirectory, storage.directory.clone());
            if let Some(split) = &pipelines.split {
                let splits = &Entry::Texture(Slot::OwnSplits, storage.splits.clone());
                pass.dispatch(split, resolve.split_groups(), &[frame, depth, tallies, splits]);
            }
            let listed = [frame as &dyn Bind, screen, tiles, result, tallies, items, directory];
            pass.dispatch(&pipelines.list, resolve.list_groups(), &listed);
        }
        if let Some(fitting) = fitting {
            let each_job = [fit.jobs.len() as u32, 1, 1];
            if let Some(coarsen) = &fitting.coarsen {
                pass.dispatch(coarsen, fit.coarse_groups(), &[screen, tiles]);
            }
            pass.dispatch(&fitting.bounds, fit.block_groups(), &[frame, screen, tiles, blocks, bins]);
            pass.dispatch(&fitting.partition, each_job, &[frame, screen, bins, windows, store]);
            pass.dispatch(
                &fitting.mark,
                fit.block_groups(),
                &[frame, screen, tiles, blocks, store, cell_nodes],
            );
        }
        if let Some(Resolve { pipelines, storage, .. }) = resolve {
            pass.dispatch(&pipelines.pack, [1; 3], &[&storage.result, &storage.tallies]);
        }
    }

    /// Finds the cells that lack casters, and then the casters that they lack.
    fn refresh_and_cull(&mut self) {
        let Self { view, technique, casters, plan: FramePlan { work: planned, .. }, .. } = *self;
        if planned.jobs.is_empty() {
            return;
        }
        let Technique { refresh: refreshing, cull: culling, .. } = technique;
        let CasterBuffers { leaves, parts, clusters, levels, .. } = casters;
        let levels = &levels.table.entry(Slot::Levels);
        let FrameBuffers { frame, work, changes, candidates, own_draws, list, .. } = &view.buffers;
        let MapStorage { textures, store, passes, counters, cells, cell_nodes, clear_rects, saved, .. } =
            &view.storage;
        let atlas = &textures.maps().entry(Slot::Atlas);
        let each_job = [1, 1, planned.jobs.len() as u32];
        let each_map = |groups| [groups, planned.most_maps, planned.jobs.len() as u32];
        let each_candidate = [cull::candidate_groups(planned), 1, 1];

        let mut pass = self.begin_compute(Step::Cull);
        pass.dispatch(&refreshing.compare, each_job, &[frame, work, store, passes, counters, saved]);
        if let Some(patching) = &refreshing.patching {
            pass.dispatch(
                &patching.touch,
                each_map(refresh::touch_groups(planned)),
                &[work, changes, passes, cell_nodes],
            );
            pass.dispatch(&patching.save, refresh::save_groups(planned), &[atlas, saved]);
        }
        let each_cell = each_map(refresh::settle_groups(planned));
        pass.dispatch(
            &refreshing.settle,
            each_cell,
            &[work, passes, cells, cell_nodes, counters, clear_rects],
        );

        let each_leaf = each_map(cull::leaf_groups(planned));
        pass.dispatch(
            &culling.parts,
            each_leaf,
            &[work, leaves, parts, passes, cell_nodes, counters, candidates],
        );
        pass.dispatch(
            &culling.clusters,
            each_candidate,
            &[work, parts, clusters, levels, passes, cell_nodes, counters, candidates],
        );
        pass.dispatch(&culling.allot, each_job, &[work, passes, counters, store]);
        pass.dispatch(
            &culling.fill,
            each_candidate,
            &[work, parts, levels, passes, counters, candidates, own_draws, list],
        );
    }

    /// Copies the maps' rows to where lookups read them.
    fn copy_rows(&mut self) {
        if self.changes_rows() {
            let MapStorage { rows, store, .. } = &self.view.storage;
            rows.copy_from(self.encoder, &store.raw, row_bytes(self.plan.record.light_count));
        }
    }

    fn draw(&mut self, light: Option<u32>, is_first: bool) {
        let Technique { gpu, settings, draw: pipelines, refresh, .. } = self.technique;
        let FrameBuffers { own_draws, list, .. } = &self.view.buffers;
        let MapStorage { textures, passes, counters, clear_rects, saved, .. } = &self.view.storage;
        let Recording { groups, ledger, .. } = self.recording;
        let one_pass = Entry::BufferRange {
            slot: Slot::Passes,
            buffer: passes.raw.clone(),
            offset: 0,
            size: PASS_BYTES as u64,
        };
        let patching = refresh.patching.as_ref();
        let painter = Painter {
            pipelines,
            patching,
            groups: Groups {
                map: groups.get(gpu, &pipelines.map_layout, &[&one_pass, &self.casters.parts]),
                pool: groups.get(gpu, &pipelines.pool_layout, &[list, &self.casters.pool]),
                patches: patching.map(|patching| groups.get(gpu, &patching.layout, &[clear_rects, saved])),
            },
            work: &self.plan.work,
            counters: &counters.raw,
            own_draws: &own_draws.raw,
            list: &list.raw,
            ledger,
            light,
            clears: is_first || settings.is_multipass(),
        };
        // A light that takes its turn with no maps leaves the last one's alone.
        if !settings.is_multipass() || painter.maps().next().is_some() {
            textures.draw(&painter, self.encoder);
        }
    }

    fn draw_host_casters(&mut self, only: Option<u32>, host: DrawMap) {
        let Self { view, technique: Technique { settings, .. }, plan, .. } = *self;
        let layers = &view.storage.textures.maps().layers;
        let is_apart = Sheet::of(Kind::Untested, settings) == Sheet::Untested;
        // The sheet of the casters that the exact filter lacks is the last.
        let layers = &layers[if is_apart { layers.len() - plan.capacity.atlas[2] as usize } else { 0 }..];
        let is_wanted = |light: &&LightPlan| {
            light.has_host_casters && only.is_none_or(|only| only == light.sublight.owner.slot)
        };
        for light in plan.lights.iter().filter(is_wanted) {
            for (number, (_, tile)) in light.tiles().enumerate().filter(|(_, (state, _))| state.has_work()) {
                let map = HostMap {
                    light: LightId(light.sublight.owner),
                    face: light.face(settings, number),
                    passes: &view.storage.passes.raw,
                    offset: ((light.sublight.index as usize * MAPS_PER_LIGHT + number) * PASS_BYTES) as u64,
                    layer: &layers[tile.w as usize],
                    tile,
                };
                host(self.encoder, map);
            }
        }
    }

    fn build_pyramids(&mut self, light: Option<u32>) {
        let Self { view, technique, plan: FramePlan { work: planned, .. }, .. } = *self;
        let Some(kernels) = technique.pyramids.as_ref().filter(|_| planned.pyramid_side > 0) else { return };
        // Each turn is one job, or else all.
        let turns = match light {
            Some(light) => Vec::from_iter(planned.jobs_of(light).into_iter().map(|job| (Some(job), 1))),
            None => vec![(None, planned.jobs.len() as u32)],
        };
        let MapStorage { textures, store, passes, counters, cells, cell_nodes, .. } = &view.storage;
        let (work, atlas) = (&view.buffers.work, &textures.maps().entry(Slot::Atlas));
        for (job, jobs) in turns {
            let turn = &technique.turns.entry(job);
            let [base, upper, around] =
                pyramid::groups(planned.pyramid_side).map(|groups| [groups, planned.most_maps, jobs]);

            let mut pass = self.begin_compute(Step::Draw);
            pass.dispatch(
                &kernels.base,
                base,
                &[work, turn, passes, counters, cells, cell_nodes, atlas, store],
            );
            pass.dispatch(&kernels.upper, upper, &[work, turn, passes, counters, store]);
            pass.dispatch(&kernels.around, around, &[work, turn, passes, counters, store]);
        }
    }

    pub fn begin_compute(&mut self, step: Step) -> ComputePass<'_> {
        let Recording { groups, ledger, .. } = self.recording;
        ComputePass { gpu: &self.technique.gpu, groups, raw: ledger.begin_compute(self.encoder, step) }
    }
}
