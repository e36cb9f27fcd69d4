//! Plans a frame, finds it memory, and uploads it.

use std::{mem::offset_of, sync::PoisonError};

use super::{MapStorage, Recording, Shared, View, receipts::OVERTAKEN};
use crate::{
    Error,
    depth_buffer::DepthBuffer,
    gpu::BindGroups,
    light::LightSet,
    mask::Mask,
    plan::{Capacity, FramePlan, Sight},
    records::FrameRecord,
    resolve::ResolveStorage,
    technique::Technique,
};

impl View {
    fn recording_mut(&mut self) -> &mut Recording {
        self.recording.get_mut().unwrap_or_else(PoisonError::into_inner)
    }

    /// Takes the last plan, with just those of its lights that were encoded. The view is then not prepared.
    pub fn retire_plan(&mut self) -> Option<FramePlan> {
        let mut plan = self.plan.take()?;
        let Recording { is_begun, lights, .. } = *self.recording_mut();
        if !is_begun || plan.lights.iter().any(|light| !lights.contains(light.sublight.owner.slot)) {
            plan.resolve = None;
        }
        plan.lights.retain(|light| lights.contains(light.sublight.owner.slot));
        self.was_skipped = !is_begun;
        Some(plan)
    }

    /// Whether, as far as is known yet, its frames ran as they were planned.
    pub fn audit(&mut self) -> bool {
        self.recording_mut().receipts.audit()
    }

    pub fn prepare(
        &mut self,
        shared: Shared,
        sight: Sight,
        depth: Option<&wgpu::Texture>,
        last: Option<FramePlan>,
    ) -> Result<(), Error> {
        self.depth = depth.map(|texture| DepthBuffer::updated(self.depth.take(), texture));
        let plan = self.plan_within_memory(shared, sight, last)?;
        self.buffers.upload(&shared.technique.gpu, &plan, &mut self.uploads)?;
        self.uploads.send(&shared.technique.gpu)?;
        self.bind(shared, &plan);
        let recording = self.recording_mut();
        (recording.is_begun, recording.lights, recording.has_answers) = (false, LightSet::NONE, false);
        recording.ledger.reset();
        self.plan = Some(plan);
        Ok(())
    }

    /// For when another view's `prepare` has sent changes to the casters that this one's plan does not know of.
    ///
    /// A plan that is not encoded yet is made again. Any other is most likely submitted, and its receipt will tell.
    pub fn catch_up(&mut self, shared: Shared) {
        if self.plan.as_ref().is_none_or(|plan| plan.changes_seen == shared.casters.changes.count()) {
            return;
        }
        if self.recording_mut().receipts.are_awaited() {
            let place = offset_of!(FrameRecord, stamp) / size_of::<u32>();
            self.buffers.frame.write(&shared.technique.gpu, place, &[OVERTAKEN]);
        }
        if !self.recording_mut().is_begun
            && let Some(plan) = self.plan.take()
        {
            let depth = self.depth.as_ref().map(|depth| depth.view.texture().clone());
            // If it fails, the view is not prepared, and encoding it says so.
            _ = self.prepare(shared, plan.sight, depth.as_ref(), None);
        }
    }

    /// Halves the memory until the device has room. A browser says so only later, and that frame is lost.
    fn plan_within_memory(
        &mut self,
        shared: Shared,
        sight: Sight,
        mut last: Option<FramePlan>,
    ) -> Result<FramePlan, Error> {
        loop {
            let plan = self.planner.plan(shared.world(), sight.clone(), last.take().as_ref())?;
            match self.store(shared, &plan) {
                Err(Error::OutOfMemory) => {
                    self.set_storage(MapStorage::new(shared.technique, &self.buffers, Capacity::default()));
                    self.resolved = None;
                    if !self.planner.retreat_from(&plan) {
                        return Err(Error::OutOfMemory);
                    }
                }
                stored => return stored.map(|()| plan),
            }
        }
    }

    fn store(&mut self, shared: Shared, plan: &FramePlan) -> Result<(), Error> {
        let technique = shared.technique;
        self.storage.verdicts.iter().flatten().try_for_each(|verdict| verdict.is_valid().map(drop))?;
        if self.storage.capacity != plan.capacity {
            let (storage, verdict) =
                technique.gpu.allocated(|| MapStorage::new(technique, &self.buffers, plan.capacity))?;
            self.set_storage(MapStorage { verdicts: [Some(verdict), None, None], ..storage });
        }
        let capacity = plan.resolve.as_ref().map(|resolve| resolve.capacity);
        if self.resolved.as_ref().map(|resolved| resolved.capacity) != capacity {
            self.resolved = None;
            self.recording_mut().groups = BindGroups::default();
            let Technique { gpu, settings, host_layout, .. } = technique;
            let create =
                || capacity.map(|capacity| ResolveStorage::new(gpu, settings, host_layout, capacity));
            let (resolved, verdict) = gpu.allocated(create)?;
            (self.resolved, self.storage.verdicts[1]) = (resolved, Some(verdict));
        }
        self.uploads.clear();
        if let Some((resolve, resolved)) = plan.due_resolve().zip(self.resolved.as_ref()) {
            self.uploads.add_with_tail(&resolved.result, &resolve.record, &resolve.reaches);
        }
        self.storage.upload(&technique.gpu, plan, &mut self.uploads)
    }

    /// Also lets go of the groups that would keep the old storage alive.
    fn set_storage(&mut self, storage: MapStorage) {
        (self.storage, self.binding) = (storage, Default::default());
        self.recording_mut().groups = BindGroups::default();
    }

    fn bind(&mut self, shared: Shared, plan: &FramePlan) {
        let (technique, storage) = (shared.technique, &self.storage);
        let records = (&self.buffers.frame, &storage.store, &storage.rows);
        let casters = (shared.casters, shared.caster_buffers);
        technique.lookup.bind(&technique.gpu, &mut self.binding, records, &*storage.textures, casters);

        let size = [plan.sight.eye.size[0], plan.sight.eye.size[1], plan.contents.len() as u32];
        let is_as_before = self.mask.as_ref().is_some_and(|mask| mask.layers.size() == size);
        let (last, depth) = (self.mask.take(), self.depth.as_ref().filter(|_| plan.sight.mask));
        self.mask = depth.and_then(|depth| {
            Some(Mask::updated(
                last,
                &technique.gpu,
                technique.mask(depth.is_multisampled())?,
                (&self.buffers.frame, depth),
                size,
            ))
        });
        if !is_as_before || !plan.trusts_last_frame {
            self.recording_mut().mask_contents = vec![None; plan.contents.len()];
        }
    }
}
