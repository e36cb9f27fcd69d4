//! The plug-in's WGSL, composed by Bevy's own shader cache and validated, in an app with no renderer.

use std::{fs, path::Path, time::Instant};

use antumbra::{
    Settings, Shadows,
    wgpu::{self, naga},
};
use bevy::{
    prelude::*,
    render::{RenderPlugin, settings::WgpuSettings},
    shader::{ShaderCache, ShaderCacheError, ShaderCacheSource, ShaderDefVal, ValidateShader},
    tasks::block_on,
};

use super::{Lookup, Shaders};
use crate::{
    area_lights::AreaLights,
    version::{SHADER_EXTENSION, SHADOWS_MODULE},
};

/// Calls the lookups as Bevy's PBR shader and custom materials do.
const MATERIAL: &str = "
@fragment
fn fragment(@builtin(position) pixel: vec4f, @location(0) position: vec4f, @location(1) normal: vec3f) -> @location(0) vec4f {
    let of_point = shadows::fetch_point_shadow(0u, position, normal, pixel.xy);
    let of_spot = shadows::fetch_spot_shadow(0u, position, normal, 0.1, pixel.xy);
    let of_sun = shadows::fetch_directional_shadow(0u, position, normal, pixel.z, pixel.xy);
    let in_haze = shadows::antumbra_sun_in_haze(0u, position, normal, pixel.z, pixel.xy);
    return vec4(of_point, of_spot, of_sun, in_haze) * pbr_functions::apply_pbr_lighting(pbr_types::pbr_input_new());
}";
/// One set for each branch of `lookup/conditions.wgsl`. Only the first has Bevy light with rectangles.
const CONDITIONS: [&[&str]; 4] = [
    &["AREA_LIGHT_LUTS"],
    &["DEFERRED_LIGHTING_PIPELINE"],
    &["ANTUMBRA_IN_DEPTH", "ANTUMBRA_DEPTH_ONLY"],
    &["ANTUMBRA_IN_DEPTH", "STANDARD_MATERIAL_DIFFUSE_TRANSMISSION"],
];
/// What the library declares for a mesh's shader.
const VERTEX: &str =
    "struct AntumbraVertex { position: vec3f, index: u32, world_from_object: mat4x4f, data: u32 }";

#[test]
fn every_shader_is_valid_with_every_set_of_its_conditions() {
    let mut app = app_with_no_renderer();
    let world = app.world_mut();
    let fog = format!("embedded://bevy_pbr/volumetric_fog/volumetric_fog.{SHADER_EXTENSION}");
    let roots = [world.add_asset(material()), world.load_asset(fog)];
    for (is_shared, has_area_lights) in [(false, false), (true, false), (false, true)] {
        let area_lights = AreaLights { has_rect: has_area_lights, has_sky: has_area_lights };
        let wgsl = &lookup(area_lights);
        Shaders::patch(world, Lookup { wgsl, draws_depth: true, is_shared, area_lights }).unwrap();
        load_until(world, |world| compose(world, &roots));
    }

    // The other files are shaders of their own, or a mesh's.
    let source = Path::new(env!("CARGO_MANIFEST_DIR")).join("../bevy/src");
    let files =
        ["casters", "hooks"].into_iter().flat_map(|folder| fs::read_dir(source.join(folder)).unwrap());
    let paths = Vec::from_iter(
        files.map(|file| file.unwrap().path()).filter(|path| path.extension() == Some("wgsl".as_ref())),
    );
    assert!(!paths.is_empty());
    paths.iter().for_each(|path| validate(&format!("{}\n{VERTEX}", fs::read_to_string(path).unwrap())));
}

fn material() -> Shader {
    let folder = SHADOWS_MODULE.replace("package", "bevy_pbr").replace("::shadows", "");
    let (modules, path) =
        (format!("{folder}::{{shadows, pbr_functions, pbr_types}}"), format!("material.{SHADER_EXTENSION}"));
    #[cfg(not(bevy_0_20))]
    return Shader::from_wgsl(format!("#import {modules}\n{MATERIAL}"), path);
    #[cfg(bevy_0_20)]
    Shader::from_wesl(format!("import {modules};\n{MATERIAL}"), path)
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
fn lookup(area_lights: AreaLights) -> String {
    let instance = wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle_from_env());
    let adapter = block_on(instance.request_adapter(&default())).expect("this test needs a driver");
    let (device, queue) = block_on(adapter.request_device(&default())).unwrap();
    area_lights.lookup(&mut Shadows::new(&device, &queue, Settings::default()).unwrap()).unwrap()
}

fn validate(wgsl: &str) {
    let module =
        naga::front::wgsl::parse_str(wgsl).unwrap_or_else(|error| panic!("{}", error.emit_to_string(wgsl)));
    let valid = naga::valid::Validator::new(default(), default()).validate(&module);
    valid.unwrap_or_else(|error| panic!("{}", error.emit_to_string(wgsl)));
}

fn validating_cache() -> ShaderCache<(), ()> {
    fn load((): &(), source: ShaderCacheSource, _: &ValidateShader) -> Result<(), ShaderCacheError> {
        if let ShaderCacheSource::Wgsl(wgsl) = source {
            validate(&wgsl);
        }
        Ok(())
    }
    #[cfg(bevy_0_20)]
    return ShaderCache::new((), load);
    #[cfg(not(bevy_0_20))]
    {
        let mut cache = ShaderCache::new((), wgpu::Features::empty(), wgpu::DownlevelFlags::all(), load);
        // As in a debug build, which refuses names that a release build accepts.
        cache.composer.validate = true;
        cache
    }
}

/// False if a shader has yet to load.
fn compose(world: &World, roots: &[Handle<Shader>]) -> bool {
    let mut cache = validating_cache();
    for (id, shader) in world.resource::<Assets<Shader>>().iter() {
        cache.set_shader(id, shader.clone());
    }
    for (conditions, root) in
        CONDITIONS.iter().flat_map(|conditions| roots.iter().map(move |root| (conditions, root)))
    {
        let mut definitions = Vec::from_iter(conditions.iter().map(|&name| ShaderDefVal::from(name)));
        definitions.push(ShaderDefVal::UInt("AVAILABLE_STORAGE_BUFFER_BINDINGS".into(), 8));
        definitions.extend(
            ["AVAILABLE_STORAGE_BUFFER_BINDINGS__GE_3", "AVAILABLE_STORAGE_BUFFER_BINDINGS__GE_6"]
                .map(Into::into),
        );
        match cache.get(0, root.id(), &definitions) {
            Ok(_) => {}
            Err(ShaderCacheError::ProcessShaderError(error)) => panic!("with {conditions:?}: {error}"),
            Err(_) => return false,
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
