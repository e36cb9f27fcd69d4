//! What cannot be served gets one warning, and the rest of the scene keeps its shadows.

use bevy::{
    asset::{AssetLoader, LoadContext, io::Reader},
    prelude::*,
    render::{
        RenderPlugin,
        settings::{WgpuLimits, WgpuSettings},
    },
};
use bevy_antumbra::{AntumbraPlugin, AntumbraStatus, ShadowSource, SunSize};

use crate::{
    gltf::{self, Gltf},
    stage::{MOST_ERROR, Stage, sun},
    truth::TracedAs,
};

#[test]
fn each_fault_is_named_once() {
    let mut stage = Stage::new(sun());
    let aside = Transform::from_xyz(30.0, 1.0, 30.0);
    for _ in 0..2 {
        let lost = stage.add(Cuboid::default(), Transform::from_xyz(f32::NAN, 0.0, 0.0));
        let broken =
            Mesh::from(Cuboid::default()).with_inserted_indices(bevy::mesh::Indices::U16(vec![0, 1, 999]));
        let broken = stage.add(broken, aside);
        // These two rightly cast nothing.
        let empty = stage.add(
            Mesh::from(Cuboid::default()).with_inserted_indices(bevy::mesh::Indices::U16(vec![0, 1])),
            aside,
        );
        let flat = stage.add(Cuboid::default(), aside.with_scale(Vec3::ZERO));
        for entity in [lost, broken, empty, flat] {
            stage.edit(entity).insert(TracedAs(None));
        }
        let dark = DirectionalLight { shadow_maps_enabled: true, illuminance: 0.0, ..default() };
        stage.world().spawn((dark, SunSize { angular_diameter: -1.0 }));
    }
    stage.settle();
    stage.assert_within("among faults", MOST_ERROR);
    stage.assert_warnings(&["cannot be placed", "the mesh of", "a light's size must be 0 or more"]);
}

/// Bevy's own is behind a feature that the tests are built without.
#[derive(Component, Reflect)]
#[reflect(no_auto_register)]
struct MeshletMesh3d;

#[test]
fn bevy_keeps_the_shadows_while_there_are_meshlets() {
    let mut stage = Stage::with(sun(), |app| {
        app.register_type::<MeshletMesh3d>();
    });
    let meshlet = stage.world().spawn(MeshletMesh3d).id();
    stage.settle();
    assert_eq!(stage.status().source(), ShadowSource::Bevy);
    stage.assert_within("Bevy's beside a meshlet", 3.0 * MOST_ERROR);
    stage.edit(meshlet).despawn();
    stage.settle();
    assert_eq!(stage.status().source(), ShadowSource::Antumbra);
    stage.assert_within("after the meshlet", MOST_ERROR);
    stage.assert_warnings(&["meshlets"]);
}

#[derive(TypePath)]
struct MeshletLoader;

impl AssetLoader for MeshletLoader {
    type Asset = ();
    type Settings = ();
    type Error = std::io::Error;

    async fn load(&self, _: &mut dyn Reader, (): &(), _: &mut LoadContext<'_>) -> std::io::Result<()> {
        Ok(())
    }

    fn extensions(&self) -> &[&str] {
        &["meshlet_mesh"]
    }
}

#[test]
fn meshlets_are_noticed_with_no_type_registry() {
    let mut stage =
        Stage::load_with(&Gltf::yard(gltf::sun()), |app| _ = app.register_asset_loader(MeshletLoader));
    assert_eq!(stage.status().source(), ShadowSource::Bevy);
    stage.assert_within("Bevy's where meshlets may be", 3.0 * MOST_ERROR);
    stage.assert_warnings(&["meshlets"]);
}

#[test]
fn bevy_keeps_the_shadows_on_a_gpu_that_is_refused() {
    // Bevy needs the last two wherever the driver has arrays of bindings.
    let limits = WgpuLimits {
        max_texture_array_layers: 64,
        max_binding_array_elements_per_shader_stage: u32::MAX,
        max_binding_array_sampler_elements_per_shader_stage: u32::MAX,
        ..default()
    };
    let mut stage = Stage::on(WgpuSettings { constrained_limits: Some(limits), ..default() }, sun(), |_| {});
    assert_eq!(stage.status().source(), ShadowSource::Bevy);
    stage.assert_warnings(&["max_texture_array_layers"]);
    stage.assert_within("Bevy's on a refused GPU", 3.0 * MOST_ERROR);
}

#[test]
fn an_app_with_no_renderer_gets_a_warning() {
    let no_gpu =
        RenderPlugin { render_creation: WgpuSettings { backends: None, ..default() }.into(), ..default() };
    let plugins =
        DefaultPlugins.set(no_gpu).disable::<bevy::winit::WinitPlugin>().disable::<bevy::log::LogPlugin>();
    let mut app = App::new();
    app.add_plugins((plugins, AntumbraPlugin::default()));
    app.finish();
    app.cleanup();
    app.update();
    let status = app.world().resource::<AntumbraStatus>();
    assert_eq!(status.source(), ShadowSource::Bevy);
    assert!(matches!(&status.warnings()[..], [warning] if warning.contains("no renderer")));
}
