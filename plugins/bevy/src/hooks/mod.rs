//! All that leans on Bevy's internals. Each file says what it relies on: check those with every release of Bevy.
//!
//! Bevy uses all four bind groups and keeps its view's layout private, so no binding can be added. Antumbra takes the
//! place of Bevy's own maps, and borrows room in one of its buffers.

mod bindings;
mod clusters;
mod materials;
mod meshlets;
mod own_maps;
mod prepass;
mod shaders;
mod slabs;
#[cfg(test)]
mod tests;

use bevy::prelude::*;
pub(crate) use bindings::{bind_atlas, most_point_lights, name_lamp, name_sun};
pub(crate) use clusters::{Lent, Room};
pub(crate) use materials::{Materials, Traits};
pub(crate) use meshlets::Meshlets;
pub(crate) use shaders::Shaders;
pub(crate) use slabs::Vertices;

pub(crate) fn install(app: &mut App) {
    app.init_resource::<Shaders>();
    materials::install(app);
    own_maps::install(app);
    prepass::install(app);
}
