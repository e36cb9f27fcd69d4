//! All that Bevy keeps of a map's view from frame to frame.
//!
//! Bevy never expects a view to change between direct and indirect draws. Were any of this kept, its kernels would go on
//! running the old jobs into the new buffers. It queues every caster again for a view that is not in `LightKeyCache`.

use std::any::TypeId;

use bevy::{
    ecs::system::SystemParam,
    pbr::{LightKeyCache, MeshInputUniform, MeshUniform, Shadow},
    prelude::*,
    render::{
        batching::gpu_preprocessing::{BatchedInstanceBuffers, PhaseBatchedInstanceBuffers},
        render_phase::ViewBinnedRenderPhases,
        view::RetainedViewEntity,
    },
};

use crate::version::{UnpackingBindGroups, UnpackingJobs, UnpackingKey};

#[derive(SystemParam)]
pub(super) struct Queued<'w> {
    pub phases: ResMut<'w, ViewBinnedRenderPhases<Shadow>>,
    keys: ResMut<'w, LightKeyCache>,
    /// Two sets of buffers take turns.
    next_buffers: Option<ResMut<'w, PhaseBatchedInstanceBuffers<Shadow, MeshUniform>>>,
    last_buffers: Option<ResMut<'w, BatchedInstanceBuffers<MeshUniform, MeshInputUniform>>>,
    jobs: Option<ResMut<'w, UnpackingJobs>>,
    bind_groups: UnpackingBindGroups<'w>,
}

impl Queued<'_> {
    pub fn forget(&mut self, view: RetainedViewEntity) {
        let phase = TypeId::of::<Shadow>();
        self.phases.remove(&view);
        self.keys.remove(&view);
        let next = self.next_buffers.as_mut().map(|next| &mut next.buffers);
        let last = self.last_buffers.as_mut().and_then(|last| last.phase_instance_buffers.get_mut(&phase));
        next.into_iter().chain(last).for_each(|buffers| _ = buffers.work_item_buffers.remove(&view));
        let key = UnpackingKey { phase, view };
        self.jobs.iter_mut().for_each(|jobs| _ = jobs.view_phase_buffers.remove(&key));
        self.bind_groups.remove(&key);
    }
}
