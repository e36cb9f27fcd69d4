//! Handing the shadows to Bevy and back, and the edits to Bevy's shaders.

use bevy::{
    light::{NotShadowCaster, NotShadowReceiver},
    pbr::{Shadow, ViewShadowBindings},
    prelude::*,
    render::{
        RenderApp, pipelined_rendering::PipelinedRenderingPlugin, render_phase::ViewBinnedRenderPhases,
        render_resource::PipelineCache,
    },
};
use bevy_antumbra::{
    ShadowSource,
    antumbra::{Filter, Lighting, Settings, Storage},
};

use crate::{
    stage::{MOST_ERROR, Stage, point, spot, sun},
    version::shadows_shader,
};

/// The maps that Bevy draws, and the texels on a side of its two textures.
fn bevys_maps(stage: &mut Stage) -> (usize, [u32; 2]) {
    let world = stage.bevy.app.sub_app_mut(RenderApp).world_mut();
    let maps = world.query::<&ViewShadowBindings>().single(world).unwrap();
    let sides = [maps.directional_light_depth_texture.width(), maps.point_light_depth_texture.width()];
    (world.resource::<ViewBinnedRenderPhases<Shadow>>().len(), sides)
}

fn assert_switches(mut stage: Stage, maps: usize) {
    for _ in 0..2 {
        stage.assert_true("switched on");
        assert_eq!(bevys_maps(&mut stage), (0, [1, 1]));

        stage.settings().enabled = false;
        stage.settle();
        assert_eq!(stage.status().source(), ShadowSource::Bevy);
        assert_eq!(bevys_maps(&mut stage), (maps, [2048, 1024]));
        stage.assert_within("switched off", 3.0 * MOST_ERROR);

        stage.add_roof();
        stage.settings().enabled = true;
        stage.settle();
    }
}

#[test]
fn bevy_draws_its_maps_only_while_the_plugin_is_off() {
    assert_switches(Stage::new(sun()), 4);
    assert_switches(Stage::new(point(0.0)), 6);
    assert_switches(Stage::new(spot()), 1);
}

/// `DefaultPlugins` draw each frame on another thread, while the next is updated. The other tests turn that off.
#[test]
fn shadows_follow_casters_and_switches_under_pipelined_rendering() {
    let mut stage = Stage::with(sun(), |app| _ = app.add_plugins(PipelinedRenderingPlugin));
    assert!(stage.bevy.app.get_sub_app(RenderApp).is_none(), "the render world is still on this thread");
    stage.assert_true("pipelined");
    let roof = stage.add_roof();
    stage.assert_follows("pipelined, with a new caster");

    stage.settings().enabled = false;
    stage.settle();
    assert_eq!(stage.status().source(), ShadowSource::Bevy);
    stage.settings().enabled = true;
    stage.settle();
    stage.assert_true("pipelined, and switched on again");
    stage.edit(roof).despawn();
    stage.assert_follows("pipelined, in the frame after a caster went");
}

#[test]
fn a_technique_is_used_or_refused_with_a_warning() {
    let mut stage = Stage::new(sun());
    let fine = stage.error();
    stage.settings().technique = Settings::default().map_size(Some(32));
    stage.settle();
    let coarse = stage.error();
    assert!(coarse > 2.0 * fine && coarse < 5.0, "{fine:.2}% became {coarse:.2}%");

    stage.settings().technique = Settings::default().storage(Storage::R32f);
    stage.settle();
    assert_eq!(stage.status().source(), ShadowSource::Bevy);
    stage.assert_warnings(&["Bevy's own shadows stay in use"]);
    stage.assert_within("Bevy's in place of a refused technique", 3.0 * MOST_ERROR);

    stage.settings().technique = Settings::default().lighting(Lighting::Multipass);
    stage.settle();
    assert_eq!(stage.status().source(), ShadowSource::Bevy);
    stage.assert_warnings(&["needs bindings", "`Lighting::Multipass`"]);

    stage.settings().technique = Settings::default();
    stage.settle();
    assert_eq!(stage.status().source(), ShadowSource::Antumbra);
    stage.assert_within("the default again", MOST_ERROR);
}

#[test]
fn no_filter_size_or_colour_compiles_a_material_again() {
    let compiled = |stage: &mut Stage| {
        let handle = shadows_shader(stage.world());
        let text =
            stage.world().resource::<Assets<Shader>>().get(&handle).unwrap().source.as_str().to_owned();
        let cache = stage.bevy.app.sub_app(RenderApp).world().resource::<PipelineCache>();
        (text, cache.pipelines().count(), cache.waiting_pipelines().count())
    };
    let mut stage = Stage::new(point(0.0));
    let (before, light, default) = (compiled(&mut stage), stage.light, Settings::default());
    for (technique, radius) in [
        (default, 0.1),
        (default.filter(Filter::Exact), 0.1),
        (default.filter(Filter::Bilinear).colored_shadows(true), 0.0),
    ] {
        stage.settings().technique = technique;
        stage.edit(light).get_mut::<PointLight>().unwrap().radius = radius;
        stage.assert_within("in the frame after a change", 2.0 * MOST_ERROR);
        assert!(compiled(&mut stage) == before, "{technique:?}");
    }
}

#[test]
fn a_scene_that_has_been_still_follows_what_moves_though_it_casts_nothing() {
    let mut stage = Stage::new(sun());
    let screen = stage.add(Cuboid::new(3.0, 0.01, 3.0), Transform::from_xyz(-1.0, 3.0, 5.5));
    stage.edit(screen).insert((NotShadowCaster, NotShadowReceiver));
    stage.settle();
    let pictures = [(); 8].map(|()| stage.bevy.picture().unwrap());
    assert!(pictures.iter().all(|picture| *picture == pictures[0]));
    stage.edit(screen).insert(Transform::from_xyz(0.0, -5.0, 0.0));
    let next = stage.bevy.picture().unwrap();
    stage.settings().caching = false;
    assert!(next != pictures[0] && next == stage.bevy.picture().unwrap());
}

#[test]
fn glass_tints_the_light_once_shadows_have_colour() {
    let mut stage = Stage::new(sun());
    stage.settings().technique = Settings::default().colored_shadows(true);
    let roof = stage.add_roof();
    let red = Color::linear_rgb(0.9, 0.3, 0.3);
    stage.paint(roof, StandardMaterial { base_color: red, specular_transmission: 1.0, ..default() });
    stage.edit(roof).insert(Transform::from_xyz(-8.0, 12.0, -6.0));
    stage.settle();
    let picture = stage.bevy.picture().unwrap();
    let tinted = picture.iter().filter(|[red, green, _]| *red > 0.05 && *red > 2.0 * green).count();
    assert!(tinted > 200, "{tinted} pixels are red");
}

#[test]
fn a_shader_that_is_not_bevys_own_is_left_alone() {
    let mut stage = Stage::new(sun());
    stage.settings().enabled = false;
    stage.settle();
    let handle = shadows_shader(stage.world());
    let mut shaders = stage.world().resource_mut::<Assets<Shader>>();
    let mut shader = shaders.get_mut(&handle).unwrap();
    let changed = shader.source.as_str().replace("fn fetch_spot_shadow(", "fn  fetch_spot_shadow(");
    shader.source = crate::version::source(changed);
    drop(shader);
    stage.settings().enabled = true;
    stage.settle();
    assert_eq!(stage.status().source(), ShadowSource::Bevy);
    stage.assert_warnings(&["`fn fetch_spot_shadow(` has changed"]);
    stage.assert_within("Bevy's with another shader", 3.0 * MOST_ERROR);
}

/// A debug build of Bevy 0.19 checks each module as it composes it, and refuses names that a release build accepts.
#[cfg(not(bevy_0_20))]
#[test]
fn the_edited_shaders_pass_the_checks_of_a_debug_build() {
    use bevy::{
        render::{
            render_resource::{CachedPipelineState, PipelineDescriptor},
            renderer::{RenderAdapter, RenderDevice},
        },
        shader::{ShaderCache, ShaderDefVal},
    };

    let stage = Stage::new(sun());
    let (main, render) = (stage.bevy.app.world(), stage.bevy.app.sub_app(RenderApp).world());
    let (features, flags) = (
        main.resource::<RenderDevice>().features(),
        main.resource::<RenderAdapter>().get_downlevel_capabilities().flags,
    );
    let mut cache = ShaderCache::new((), features, flags, |(), _, _| Ok(()));
    cache.composer.validate = true;
    for (id, shader) in main.resource::<Assets<Shader>>().iter() {
        cache.set_shader(id, shader.clone());
    }
    let pbr = main.resource::<AssetServer>().load::<Shader>("embedded://bevy_pbr/render/pbr.wgsl").id();
    let mut checked = 0;
    for pipeline in render.resource::<PipelineCache>().pipelines() {
        if let PipelineDescriptor::RenderPipelineDescriptor(descriptor) = &pipeline.descriptor
            && let Some(fragment) =
                descriptor.fragment.as_ref().filter(|fragment| fragment.shader.id() == pbr)
        {
            assert!(matches!(pipeline.state, CachedPipelineState::Ok(_)));
            let globals = [
                ("AVAILABLE_STORAGE_BUFFER_BINDINGS", 8),
                ("MAX_DIRECTIONAL_LIGHTS", 10),
                ("MAX_CASCADES_PER_LIGHT", 4),
                ("MAX_RECT_LIGHTS", 8),
            ];
            let mut defs = fragment.shader_defs.clone();
            defs.extend(globals.map(|(name, value)| ShaderDefVal::UInt(name.into(), value)));
            cache.get(0, pbr, &defs).unwrap();
            checked += 1;
        }
    }
    assert!(checked > 0);
}
