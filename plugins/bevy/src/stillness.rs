//! Notices when nothing that writes depth has changed, so that a still camera's shadows cost nothing.
//!
//! A wrong "still" would leave stale shadows in the picture, so whatever cannot be seen into counts as moving.

use bevy::{
    core_pipeline::{
        deferred::{AlphaMask3dDeferred, Opaque3dDeferred},
        prepass::{AlphaMask3dPrepass, Opaque3dPrepass},
    },
    prelude::*,
    render::{
        Render, RenderApp,
        render_phase::{BinnedPhaseItem, ViewBinnedRenderPhases},
        render_resource::PipelineCache,
    },
};

use crate::{Step, casters::Surfaces, switch::Active};

/// A new mesh, material or pipeline can take this many frames to reach the prepass.
const SETTLING_FRAMES: u32 = 2;

#[derive(Resource, Default)]
pub(crate) struct Stillness {
    /// Since anything changed.
    frames: u32,
}

impl Stillness {
    pub fn is_still(&self) -> bool {
        self.frames > SETTLING_FRAMES
    }
}

pub(crate) fn install(app: &mut App) {
    app.sub_app_mut(RenderApp).init_resource::<Stillness>().add_systems(Render, watch.in_set(Step::Views));
}

pub(crate) fn watch(
    mut stillness: ResMut<Stillness>,
    mut surfaces: ResMut<Surfaces>,
    active: Res<Active>,
    pipelines: Res<PipelineCache>,
    forward: (Res<ViewBinnedRenderPhases<Opaque3dPrepass>>, Res<ViewBinnedRenderPhases<AlphaMask3dPrepass>>),
    deferred: (
        Res<ViewBinnedRenderPhases<Opaque3dDeferred>>,
        Res<ViewBinnedRenderPhases<AlphaMask3dDeferred>>,
    ),
) {
    let has_changed = std::mem::take(&mut surfaces.is_touched)
        || active.casters.may_have_moved()
        || pipelines.waiting_pipelines().next().is_some()
        || has_custom_draws(&forward.0)
        || has_custom_draws(&forward.1)
        || has_custom_draws(&deferred.0)
        || has_custom_draws(&deferred.1);
    stillness.frames = if has_changed { 0 } else { stillness.frames.saturating_add(1) };
}

fn has_custom_draws<Item: BinnedPhaseItem>(phases: &ViewBinnedRenderPhases<Item>) -> bool {
    phases.values().any(|phase| !phase.non_mesh_items.is_empty())
}
