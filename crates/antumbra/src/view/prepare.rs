//! The CPU's share of a frame: plan each light, place its maps, choose what to draw, and upload.

use glam::{DVec3, UVec2, Vec2, Vec3, Vec4, Vec4Swizzles};

use super::{Lists, View, World, allocate::budget, schedule::Schedule};
use crate::{
    Camera, Error, MAX_LIGHTS,
    casters::Casters,
    depth_buffer::DepthBuffer,
    geometry::{Bounds, Eye},
    maps::{
        pyramid,
        refresh::{self, MAX_SCROLLS},
    },
    mask::{Content, Mask},
    packed_light::PackedLight,
    projection::{self, Plan, PlanInputs, fitted::Targets},
    records::{FrameRecord, LightRecord},
    technique::Technique,
};

/// A caster that spans fewer pixels than this, far beyond all the others, takes no part in laying the maps out.
const STRAY_PIXELS: f64 = 2.0;

impl View {
    /// `camera` is valid. `was_prepared` says that the last frame's `prepare` succeeded.
    pub fn prepare(
        &mut self,
        technique: &Technique,
        world: World,
        camera: &Camera,
        was_prepared: bool,
    ) -> Result<(), Error> {
        let (settings, eye, tree) = (&technique.settings, Eye::new(camera)?, &world.casters.parts.tree);
        let casters =
            tree.bounds_without_strays(eye.position.as_vec3(), (STRAY_PIXELS * eye.pixel_angle()) as f32);
        let inputs = PlanInputs {
            settings,
            eye: &eye,
            casters,
            with_strays: tree.summary().bounds,
            bounds: camera.volumes().fold(casters, Bounds::union),
            is_fitted: settings.reads_depth_buffer() && camera.depth.is_some(),
        };
        (self.serial, self.origin) = (self.serial.wrapping_add(1), camera.origin);
        self.depth = camera.depth.map(|texture| DepthBuffer::updated(self.depth.take(), texture));
        self.cache.begin(world.casters, &inputs, world.lights.slot_count());
        if let Some(mask) = self.mask.as_mut().filter(|_| self.cache.is_forgotten) {
            mask.forget();
        }
        self.plan(&inputs, world, camera);
        let is_replaced = self.allocate(technique, &inputs, world.casters)?;
        self.cache.is_forgotten |= is_replaced || !was_prepared || settings.is_multipass();
        self.schedule(technique, &inputs, world, camera)?;
        self.upload(technique, &inputs, world.casters, camera)?;
        self.ledger.reset();
        self.was_skipped = std::mem::replace(self.is_fresh.get_mut(), true);
        self.is_prepared = true;
        Ok(())
    }

    /// Plans the maps of each light that reaches the view. The others get a record without maps.
    fn plan(&mut self, inputs: &PlanInputs, world: World, camera: &Camera) {
        let lists = &mut self.lists;
        if projection::needs_receivers(inputs.settings) {
            lists.receivers.gather(inputs, world.casters, camera.volumes());
        }
        lists.plans.clear();
        lists.records.clear();
        lists.records.resize(world.lights.slot_count() + 1, LightRecord::default());
        lists.contents.clear();
        lists.contents.resize(world.lights.slot_count().max(1), Content::Lit);
        let mut is_chosen = [camera.lights.is_none(); MAX_LIGHTS];
        camera.lights.unwrap_or_default().iter().for_each(|light| is_chosen[light.index() as usize] = true);
        for (key, light) in world.lights.iter().filter(|(key, _)| is_chosen[key.slot as usize]) {
            let plan = Plan::new(inputs, light, &mut lists.receivers);
            lists.records[key.slot as usize] = plan.light;
            lists.contents[key.slot as usize] =
                if plan.is_in_view { Content::Shadows } else { Content::Dark };
            if plan.light.map_count > 0 {
                lists.plans.push((key, plan));
            }
        }
    }

    fn schedule(
        &mut self,
        technique: &Technique,
        inputs: &PlanInputs,
        world: World,
        camera: &Camera,
    ) -> Result<(), Error> {
        let is_same_fit = self.fit.begin(inputs, camera) && camera.depth_unchanged && self.cache.is_same_eye;
        let is_only_jittered =
            std::mem::replace(&mut self.jitter, camera.jitter) != camera.jitter && self.cache.is_same_eye;
        self.work.clear(world.casters.parts.tree.leaf_count());
        let mut schedule = Schedule {
            inputs,
            world,
            cache: &mut self.cache,
            selector: &mut self.lists.selector,
            work: &mut self.work,
            fit: &mut self.fit,
            is_same_fit,
            is_only_jittered,
            can_patch: technique.description.shares_layers,
        };
        for (key, plan) in &self.lists.plans {
            let (_, tiles) = self.atlas.tiles(if inputs.settings.is_multipass() { 0 } else { key.slot });
            let maps = plan.record(tiles);
            if schedule.add(*key, plan, maps)? {
                self.maps.write(&technique.gpu, key.slot as usize, &[maps]);
                *self.is_table_stale.get_mut() = true;
            }
            self.lists.records[key.slot as usize] = plan.light;
        }
        let spare = budget(inputs).saturating_sub(self.texture_bytes());
        let work = &mut self.work;
        let room =
            spare.min(technique.gpu.largest_binding() / 2) / (4 * u64::from(work.scroll_side).pow(2)).max(1);
        work.scroll_slots = if work.scroll_side == 0 { 0 } else { room.min(MAX_SCROLLS as u64) as u32 };
        work.changes.extend(&self.cache.changes);
        work.room.divide(technique.gpu.largest_binding());
        Ok(())
    }

    fn upload(
        &mut self,
        technique: &Technique,
        inputs: &PlanInputs,
        casters: &Casters,
        camera: &Camera,
    ) -> Result<(), Error> {
        let gpu = &technique.gpu;
        let (all, any_see_through) = (finite(inputs.casters), !casters.blended_bounds.is_empty());
        let Lists { records, packed, .. } = &mut self.lists;
        packed.clear();
        packed.extend(records.iter().map(|light| PackedLight::new(light, all, any_see_through)));
        self.frame.write_with_tail(gpu, &self.frame_record(inputs, casters, camera), &self.lists.packed);
        let Self { frame, maps, work, buffers, .. } = self;
        if let (Some(kernels), Some(DepthBuffer { view: depth })) = (&technique.fit, &self.depth) {
            self.fit.upload(gpu, kernels, &Targets { frame, maps, wanted: &buffers.wanted, depth })?;
        }
        if !work.jobs.is_empty() {
            buffers.upload(gpu, work, inputs.is_fitted);
            let atlas = self.textures.maps();
            self.refresh.upload(
                gpu,
                &technique.refresh,
                &refresh::Inputs { work, buffers, frame, maps, atlas },
            )?;
            self.culling.upload(gpu, &technique.cull, work, buffers, casters)?;
            self.groups.update(gpu, &technique.draw, casters, &buffers.passes, &self.culling.list);
        }
        if let Some(kernels) = technique.pyramids.as_ref().filter(|_| work.summed_lights > 0) {
            let inputs = pyramid::Inputs { frame, store: maps, buffers, atlas: self.textures.maps() };
            self.pyramids.bind(gpu, kernels, &inputs, 0);
        }
        technique.lookup.bind(gpu, &mut self.binding, (frame, maps, &self.table), &*self.textures, casters);

        let size = [inputs.eye.size[0], inputs.eye.size[1], self.lists.contents.len() as u32];
        let (last, depth) = (self.mask.take(), self.depth.as_ref().filter(|_| camera.mask));
        self.mask = depth.and_then(|depth| {
            Some(Mask::updated(last, gpu, technique.mask(depth.is_multisampled())?, depth, size))
        });
        Ok(())
    }

    fn frame_record(&self, inputs: &PlanInputs, casters: &Casters, camera: &Camera) -> FrameRecord {
        let eye = inputs.eye;
        // A pixel shows what lies at its own place less the jitter.
        let jitter = Vec2::from(camera.jitter).as_dvec2();
        let rows = |[center, x, y]: [DVec3; 3]| {
            [center - x * jitter.x - y * jitter.y, x, y].map(|row| row.as_vec3().extend(0.0))
        };
        let [width, height, _] = self.atlas.size();
        let (all, blended) = (finite(inputs.casters), finite(casters.blended_bounds));
        FrameRecord {
            eye: eye.position.as_vec3(),
            far_depth: if eye.reversed { 0.0 } else { 1.0 },
            forward: eye.forward.as_vec3(),
            light_count: self.lists.records.len() as u32 - 1,
            casters_min: all.min,
            casters_max: all.max,
            padding: 0,
            blended_min: blended.min.extend(0.0),
            blended_max: blended.max.extend(0.0),
            depth_step: self.depth.as_ref().map_or(0.0, |depth| depth.step(eye)),
            atlas_texel: 1.0 / UVec2::new(width, height).as_vec2(),
            viewport: Vec4::from((UVec2::from(camera.origin).as_vec2(), UVec2::from(eye.size).as_vec2())),
            blur_plane: casters.blur_plane,
            ray_origin: rows(eye.ray_origin),
            ray_direction: rows(eye.ray_direction),
            distance_from_depth: eye
                .distance_from_depth
                .map(|row| row.with_w(row.w - row.xy().dot(jitter)).as_vec4()),
            serial: self.serial,
            number: camera.frame,
        }
    }
}

fn finite(bounds: Bounds) -> Bounds {
    if bounds.is_empty() { Bounds::around([Vec3::ZERO]) } else { bounds }
}
