//! The CPU's share of a frame: plan each light, place its maps, choose what to draw, and upload.

use std::sync::atomic::AtomicBool;

use glam::{DVec3, UVec2, Vec3, Vec4};

use super::{Tools, View, cache::Entry, schedule::Schedule};
use crate::{
    Camera, Error, Filter, Light, Statistics,
    casters::Casters,
    depth_buffer::DepthBuffer,
    geometry::{Bounds, Eye},
    handle::Arena,
    maps::{Request, Textures},
    mask::Mask,
    projection::{self, Plan, Stage, fitted::Targets},
    records::{FrameRecord, LightRecord, MapsRecord},
};

const MIB: u64 = 1 << 20;

impl View {
    pub fn prepare(
        &mut self,
        tools: &Tools,
        casters: &mut Casters,
        lights: &Arena<Light>,
        camera: &Camera,
    ) -> Result<(), Error> {
        let (gpu, settings) = (&tools.gpu, &tools.settings);
        let was_prepared = std::mem::take(&mut self.prepared);
        camera.validate(&gpu.limits)?;
        let eye = Eye::new(camera)?;
        tools.verdict.is_valid()?;
        casters.upload(gpu)?;
        let stage = Stage {
            settings,
            eye: &eye,
            casters: casters.bounds,
            bounds: camera.volumes().fold(casters.bounds, Bounds::union),
            fitted: settings.reads_depth_buffer() && camera.depth.is_some(),
        };
        self.depth = camera.depth.map(|texture| DepthBuffer::updated(self.depth.take(), texture));
        self.cache.begin(casters, &eye, lights.slot_count());
        self.plan(&stage, casters, lights, camera);
        let replaced = self.allocate(tools, &stage, lights.slot_count())?;
        if replaced || !was_prepared || settings.is_multipass() {
            self.cache.forget();
        }
        self.schedule(tools, &stage, casters, lights, camera)?;

        self.frame.write(gpu, 0, &[self.frame_record(&stage, casters, camera)]);
        self.frame.write_at(gpu, size_of::<FrameRecord>(), &self.scratch.records);
        if let (Some(kernels), Some(DepthBuffer { view: depth })) = (&tools.fit, &self.depth) {
            self.fit.upload(
                gpu,
                kernels,
                &Targets { frame: &self.frame, maps: &self.maps, wanted: &self.culling.wanted, depth },
            )?;
        }
        let shared = [&self.frame, &self.maps, &casters.instances];
        self.culling.upload(
            gpu,
            (&tools.cull, &tools.pipelines),
            shared,
            &mut self.batches,
            &self.cache.changes,
        )?;
        tools.lookup.bind(gpu, &mut self.binding, &self.frame, &self.maps, &self.textures);
        let size = [eye.size[0], eye.size[1], lights.slot_count().max(1) as u32];
        let depth = self.depth.as_ref().filter(|_| camera.mask);
        self.mask = depth
            .map(|depth| Mask::updated(self.mask.take(), gpu, settings, &tools.lookup, depth, size))
            .transpose()?;
        self.prepared = true;
        *self.fresh.get_mut() = true;
        Ok(())
    }

    /// Plans the maps of each light that reaches the view. The others get a record without maps.
    fn plan(&mut self, stage: &Stage, casters: &Casters, lights: &Arena<Light>, camera: &Camera) {
        let scratch = &mut self.scratch;
        if projection::needs_receivers(stage.settings) {
            scratch.receivers.gather(stage, casters, camera.volumes());
        }
        scratch.plans.clear();
        scratch.records.clear();
        scratch.records.resize(lights.slot_count() + 1, LightRecord::default());
        for (key, light) in lights.iter() {
            let plan = Plan::new(stage, light, &mut scratch.receivers);
            scratch.records[key.slot as usize] = plan.light;
            if plan.light.map_count > 0 {
                scratch.plans.push((key, plan));
            }
        }
    }

    /// Finds every map a place. True if a texture or a buffer was replaced, and the cached maps with it.
    fn allocate(&mut self, tools: &Tools, stage: &Stage, lights: usize) -> Result<bool, Error> {
        let (gpu, settings, requests) = (&tools.gpu, stage.settings, &mut self.scratch.requests);
        requests.clear();
        requests.extend(self.scratch.plans.iter().map(|(key, plan)| {
            let wanted = || Request::round(plan.wanted_size(stage)).min(gpu.limits.max_texture_dimension_2d);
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
        let pixels = UVec2::from(stage.eye.size).as_u64vec2().element_product();
        let default = if settings.map_size.is_some() { 2048 * MIB } else { (88 * pixels).max(32 * MIB) };
        self.atlas.arrange(
            requests,
            tools.pipelines.layout,
            settings.memory_budget.unwrap_or(default),
            &gpu.limits,
        )?;
        let sizes = requests.iter().map(|request| self.atlas.tiles(request.light).0);
        self.statistics = Statistics {
            lights: self.scratch.plans.len() as u32,
            maps: requests.iter().map(|request| request.maps).sum(),
            largest_map: sizes.max().unwrap_or(0),
            resolution: self.atlas.scale,
        };

        let resized = self.textures.maps.size() != self.atlas.size;
        if resized {
            self.textures = Textures::new(gpu, &tools.pipelines, &self.frame, self.atlas.size);
        }
        Ok(resized
            | self.maps.reserve(gpu, lights * size_of::<MapsRecord>())?
            | self.culling.reserve(gpu, lights, stage.fitted)?)
    }

    fn schedule(
        &mut self,
        tools: &Tools,
        stage: &Stage,
        casters: &Casters,
        lights: &Arena<Light>,
        camera: &Camera,
    ) -> Result<(), Error> {
        let same_pixels = self.fit.begin(stage, camera) && camera.depth_unchanged && self.cache.same_eye;
        self.batches.clear();
        self.wipe = true;
        for (key, plan) in &mut self.scratch.plans {
            let (size, tiles) = self.atlas.tiles(if stage.settings.is_multipass() { 0 } else { key.slot });
            let maps = plan.finish(stage, size, tiles);
            let (light, record) = (*lights.get(*key)?, plan.light);
            let mut entry = Entry {
                key: *key,
                light,
                record,
                maps,
                drawn: Default::default(),
                pending: AtomicBool::new(false),
            };
            self.wipe &= Schedule { stage, casters, cache: &self.cache, same_pixels }.add(
                plan,
                &mut entry,
                &mut self.batches,
            );
            // The GPU fills in a fitted light's record, which must stay while the fit is skipped.
            let refitted = stage.fitted && *entry.pending.get_mut();
            if refitted {
                self.fit.add(stage, key.slot, plan);
            }
            if refitted || !stage.fitted {
                self.maps.write(&tools.gpu, key.slot as usize, &[maps]);
            }
            self.scratch.records[key.slot as usize] = record;
            self.cache.entries[key.slot as usize] = Some(entry);
        }
        Ok(())
    }

    fn frame_record(&self, stage: &Stage, casters: &Casters, camera: &Camera) -> FrameRecord {
        let eye = stage.eye;
        let rows = |rows: [DVec3; 3]| rows.map(|row| row.as_vec3().extend(0.0));
        let [width, height, _] = self.atlas.size;
        let finite = |bounds: Bounds| if bounds.is_empty() { Bounds::around([Vec3::ZERO]) } else { bounds };
        let (all, blended) = (finite(stage.casters), finite(casters.blended_bounds));
        FrameRecord {
            eye: eye.position.as_vec3(),
            far_depth: if eye.reversed { 0.0 } else { 1.0 },
            forward: eye.forward.as_vec3(),
            light_count: self.scratch.records.len() as u32 - 1,
            casters_min: all.min,
            casters_max: all.max,
            any_blended: (!casters.blended_bounds.is_empty()).into(),
            blended_min: blended.min.extend(0.0),
            blended_max: blended.max.extend(0.0),
            depth_step: self.depth.as_ref().map_or(0.0, |depth| depth.step(eye.reversed)),
            atlas_texel: 1.0 / UVec2::new(width, height).as_vec2(),
            viewport: Vec4::from((UVec2::from(camera.origin).as_vec2(), UVec2::from(eye.size).as_vec2())),
            blur_plane: if stage.settings.filter == Filter::Blur { casters.blur_plane() } else { Vec4::ZERO },
            ray_origin: rows(eye.ray_origin),
            ray_direction: rows(eye.ray_direction),
            distance_from_depth: eye.distance_from_depth.map(|row| row.as_vec4()),
            ..Default::default()
        }
    }
}
