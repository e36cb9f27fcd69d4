//! The plug-in's WGSL, composed and validated by Bevy's own shader cache, in an app with no renderer.

use std::{collections::BTreeSet, fs, path::Path, time::Instant};

use antumbra::{Settings, Shadows, wgpu};
use bevy::{
    prelude::*,
    render::{RenderPlugin, settings::WgpuSettings},
    shader::{ShaderCache, ShaderCacheError, ShaderDefVal},
    tasks::block_on,
};

use super::Shaders;

/// Calls the lookups as Bevy's PBR shader and custom materials do.
const MATERIAL: &str = "
#import bevy_pbr::shadows

@fragment
fn fragment(@builtin(position) pixel: vec4f, @location(0) position: vec4f, @location(1) normal: vec3f) -> @location(0) vec4f {
    let of_point = shadows::fetch_point_shadow(0u, position, normal, pixel.xy);
    let of_spot = shadows::fetch_spot_shadow(0u, position, normal, 0.1, pixel.xy);
    let of_sun = shadows::fetch_directional_shadow(0u, position, normal, pixel.z, pixel.xy);
    return vec4(of_point, of_spot, of_sun, 1.0);
}";
const FOG: &str = "embedded://bevy_pbr/volumetric_fog/volumetric_fog.wgsl";
/// What the library declares for a mesh's shader.
const VERTEX: &str =
    "struct AntumbraVertex { position: vec3f, index: u32, world_from_object: mat4x4f, data: u32 }";

#[test]
fn every_shader_is_valid_with_every_set_of_its_conditions() {
    let mut app = app_with_no_renderer();
    let world = app.world_mut();
    let files = wgsl_under(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"));
    let roots = [world.add_asset(Shader::from_wgsl(MATERIAL, "material.wgsl")), world.load_asset(FOG)];
    let conditions = conditions(&files);
    Shaders::patch(world, &lookup()).unwrap();
    validate(world, &roots, &conditions);

    // A file that went into none of Bevy's shaders is a shader of its own, or a mesh's.
    let shaders = world.resource::<Assets<Shader>>();
    let is_added = |text: &str| shaders.iter().any(|(_, shader)| shader.source.as_str().contains(text));
    let (added, others): (Vec<_>, Vec<_>) = files.iter().cloned().partition(|(_, text)| is_added(text));
    assert!(!added.is_empty(), "the patch added no file");
    for file in others {
        let root = world.add_asset(Shader::from_wgsl(format!("{}\n{VERTEX}", file.1), file.0.clone()));
        validate(world, &[root], &self::conditions(&[file]));
    }
}

fn app_with_no_renderer() -> App {
    let no_gpu =
        RenderPlugin { render_creation: WgpuSettings { backends: None, ..default() }.into(), ..default() };
    let mut app = App::new();
    app.add_plugins(DefaultPlugins.set(no_gpu).disable::<bevy::winit::WinitPlugin>());
    app.finish();
    app.cleanup();
    app.init_resource::<Shaders>();
    load_until(app.world_mut(), Shaders::are_loaded);
    app
}

/// The library gives its text only once it has a device, which draws nothing.
fn lookup() -> String {
    let instance = wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle_from_env());
    let adapter = block_on(instance.request_adapter(&default())).expect("this test needs a driver");
    let (device, queue) = block_on(adapter.request_device(&default())).unwrap();
    Shadows::new(&device, &queue, Settings::default()).unwrap().resolved().hosted_wgsl().unwrap()
}

/// Each file's path and text.
fn wgsl_under(folder: &Path) -> Vec<(String, String)> {
    let mut files = Vec::new();
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        if path.is_dir() {
            files.extend(wgsl_under(&path));
        } else if path.extension().is_some_and(|extension| extension == "wgsl") {
            files.push((path.display().to_string(), fs::read_to_string(&path).unwrap()));
        }
    }
    files
}

/// The names that `#ifdef` and `#ifndef` ask about.
fn conditions(files: &[(String, String)]) -> BTreeSet<&str> {
    let directives =
        files.iter().flat_map(|(_, text)| text.lines()).filter(|line| line.trim_start().starts_with('#'));
    directives
        .filter_map(|line| line.split_whitespace().skip_while(|word| !word.ends_with("def")).nth(1))
        .collect()
}

fn validate(world: &mut World, roots: &[Handle<Shader>], conditions: &BTreeSet<&str>) {
    load_until(world, |world| compose(world, roots, conditions));
}

/// False if a shader has yet to load.
fn compose(world: &World, roots: &[Handle<Shader>], conditions: &BTreeSet<&str>) -> bool {
    let mut cache =
        ShaderCache::new((), wgpu::Features::empty(), wgpu::DownlevelFlags::all(), |(), _, _| Ok(()));
    // As in a debug build, which refuses names that a release build accepts.
    cache.composer.validate = true;
    for (id, shader) in world.resource::<Assets<Shader>>().iter() {
        cache.set_shader(id, shader.clone());
    }
    for set in 0..1u32 << conditions.len() {
        let chosen = conditions.iter().enumerate().filter(|&(bit, _)| (set >> bit) & 1 == 1);
        let mut definitions: Vec<_> = chosen.map(|(_, &name)| ShaderDefVal::from(name)).collect();
        definitions.push(ShaderDefVal::UInt("AVAILABLE_STORAGE_BUFFER_BINDINGS".into(), 8));
        for root in roots {
            match cache.get(0, root.id(), &definitions) {
                Ok(_) => {}
                Err(ShaderCacheError::ProcessShaderError(error)) => {
                    panic!("with {definitions:?}:\n{}", error.emit_to_string(&cache.composer))
                }
                Err(_) => return false,
            }
        }
    }
    true
}

fn load_until(world: &mut World, is_done: impl Fn(&World) -> bool) {
    let started = Instant::now();
    while !is_done(world) {
        assert!(started.elapsed().as_secs() < 300, "Bevy's shaders did not load, or an import names none");
        std::thread::yield_now();
        bevy::asset::handle_internal_asset_events(world);
    }
}
