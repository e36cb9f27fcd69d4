//! All that leans on Bevy's internals. Each file says what it relies on: check those with every release of Bevy.
//!
//! Bevy uses all four bind groups and keeps its view's layout private, so no binding can be added. Antumbra takes the
//! place of Bevy's own maps, and borrows room in one of its buffers.

mod bindings;
mod clusters;
mod depth_pass;
mod depth_pipelines;
mod host_draws;
mod kernel;
mod materials;
mod meshlets;
mod own_maps;
mod queued;
mod shaders;
mod shadow_views;
mod slabs;
#[cfg(test)]
mod tests;

use bevy::{
    prelude::*,
    render::render_phase::{BinnedPhaseItem, BinnedRenderPhase},
};
pub(crate) use bindings::{Name, bind_atlas, most_point_lights};
pub(crate) use clusters::{Contents, Lent, Room};
pub(crate) use depth_pass::{DepthPass, DepthPlanner};
pub(crate) use host_draws::HostDraws;
pub(crate) use materials::{Materials, ShadowPass, Traits};
pub(crate) use meshlets::Meshlets;
pub(crate) use shaders::{Lookup, Shaders};
pub(crate) use shadow_views::ShadowViews;
pub(crate) use slabs::Vertices;

pub(crate) fn install(app: &mut App) {
    app.init_resource::<Shaders>();
    depth_pass::install(app);
    depth_pipelines::install(app);
    host_draws::install(app);
    materials::install(app);
    own_maps::install(app);
    shadow_views::install(app);
    slabs::install(app);
}

/// The key of all that a phase draws, with its pipeline and its draw function.
fn batch_sets<Item: BinnedPhaseItem>(
    phase: &BinnedRenderPhase<Item>,
) -> impl Iterator<Item = &Item::BatchSetKey> {
    let bins = phase
        .batchable_meshes
        .keys()
        .chain(phase.unbatchable_meshes.keys())
        .chain(phase.non_mesh_items.keys());
    phase.multidrawable_meshes.keys().chain(bins.map(|(key, _)| key))
}

fn is_bevys(shader: &Handle<Shader>) -> bool {
    shader.path().is_some_and(|path| path.path().starts_with("bevy_pbr"))
}
