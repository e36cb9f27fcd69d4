//! What the tests must say differently to Bevy 0.19 and 0.20.

use bevy::prelude::*;

pub const EXTENSION: &str = if cfg!(bevy_0_20) { "wesl" } else { "wgsl" };

/// Gives `handle` a shader that imports those of Bevy's `modules` that draw meshes.
pub fn add_shader(world: &mut World, handle: &Handle<Shader>, modules: &str, body: &str) {
    let path = format!(
        "tests/shader_{:x}.{EXTENSION}",
        std::hash::BuildHasher::hash_one(&bevy::platform::hash::FixedHasher, body)
    );
    #[cfg(not(bevy_0_20))]
    let shader = Shader::from_wgsl(format!("#import bevy_pbr::{{{modules}}}\n{body}"), path);
    #[cfg(bevy_0_20)]
    let shader = Shader::from_wesl(format!("import bevy_pbr::render::{{{modules}}};\n{body}"), path);
    world.resource_mut::<Assets<Shader>>().insert(handle, shader).unwrap();
}

/// The module of Bevy's shadow lookups.
pub fn shadows_shader(world: &mut World) -> Handle<Shader> {
    world.load_asset(format!("embedded://bevy_pbr/render/shadows.{EXTENSION}"))
}

pub fn source(text: String) -> bevy::shader::Source {
    if cfg!(bevy_0_20) {
        bevy::shader::Source::Wesl(text.into())
    } else {
        bevy::shader::Source::Wgsl(text.into())
    }
}
