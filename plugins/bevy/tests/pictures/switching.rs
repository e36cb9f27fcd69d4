//! Handing the shadows to Bevy and back, and the edits to Bevy's shaders.

use bevy::{
    core_pipeline::prepass::DepthPrepass,
    pbr::{Shadow, ViewShadowBindings},
    prelude::*,
    render::{
        RenderApp, pipelined_rendering::PipelinedRenderingPlugin, render_phase::ViewBinnedRenderPhases,
    },
};
use bevy_antumbra::{
    ShadowSource,
    antumbra::{Filter, Lighting, Settings},
};

use crate::stage::{MOST_ERROR, Stage, point, spot, sun};

/// The maps that Bevy draws, and the texels on a side of its two textures.
fn bevys_maps(stage: &mut Stage) -> (usize, [u32; 2]) {
    let world = stage.bevy.app.sub_app_mut(RenderApp).world_mut();
    let maps = world.query::<&ViewShadowBindings>().single(world).unwrap();
    let sides = [maps.directional_light_depth_texture.width(), maps.point_light_depth_texture.width()];
    (world.resource::<ViewBinnedRenderPhases<Shadow>>().len(), sides)
}

fn assert_switches(mut stage: Stage, maps: usize) {
    let camera = stage.camera;
    for _ in 0..2 {
        stage.assert_true("switched on");
        assert_eq!(bevys_maps(&mut stage), (0, [1, 1]));
        assert!(stage.edit(camera).contains::<DepthPrepass>());

        stage.settings().enabled = false;
        stage.settle();
        assert_eq!(stage.status().source(), ShadowSource::Bevy);
        assert_eq!(bevys_maps(&mut stage), (maps, [2048, 1024]));
        assert!(!stage.edit(camera).contains::<DepthPrepass>());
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

    stage.settings().technique = Settings::default().filter(Filter::Silhouette);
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
fn the_soft_filter_joins_the_shaders_when_it_is_first_needed_and_stays() {
    let has_soft_filter = |stage: &mut Stage| {
        stage.settle();
        let handle: Handle<Shader> = stage.world().load_asset("embedded://bevy_pbr/render/shadows.wgsl");
        let shaders = stage.world().resource::<Assets<Shader>>();
        shaders.get(&handle).unwrap().source.as_str().contains("fn antumbra_wide(")
    };
    let mut stage = Stage::new(point(0.0));
    assert!(!has_soft_filter(&mut stage));
    for is_lazy in [false, true] {
        stage.settings().lazy_soft_shadows = is_lazy;
        assert_eq!(has_soft_filter(&mut stage), !is_lazy);
    }
    let light = stage.light;
    for radius in [0.1, 0.0] {
        stage.edit(light).get_mut::<PointLight>().unwrap().radius = radius;
        assert!(has_soft_filter(&mut stage), "with a radius of {radius}");
    }
}

#[test]
fn a_shader_that_is_not_bevys_own_is_left_alone() {
    let mut stage = Stage::new(sun());
    stage.settings().enabled = false;
    stage.settle();
    let handle: Handle<Shader> = stage.world().load_asset("embedded://bevy_pbr/render/shadows.wgsl");
    let mut shaders = stage.world().resource_mut::<Assets<Shader>>();
    let changed = shaders
        .get(&handle)
        .unwrap()
        .source
        .as_str()
        .replace("fn fetch_spot_shadow(", "fn  fetch_spot_shadow(");
    shaders.insert(&handle, Shader::from_wgsl(changed, "shadows.wgsl")).unwrap();
    stage.settings().enabled = true;
    stage.settle();
    assert_eq!(stage.status().source(), ShadowSource::Bevy);
    stage.assert_warnings(&["shadows.wgsl is not Bevy 0.19's"]);
    stage.assert_within("Bevy's with another shader", 3.0 * MOST_ERROR);
}

/// A debug build of Bevy checks each module as it composes it, and refuses names that a release build accepts.
#[test]
fn the_edited_shaders_pass_the_checks_of_a_debug_build() {
    use bevy::{
        render::{
            render_resource::{CachedPipelineState, PipelineCache, PipelineDescriptor},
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
