//! Shadows that are off, Bevy's or cut short, for one light or one camera.

use bevy::{
    diagnostic::DiagnosticsStore,
    light::{FogVolume, NotShadowCaster, VolumetricFog, VolumetricLight},
    prelude::*,
    reflect::GetPath,
};
use bevy_antumbra::{AntumbraDiagnostics, ShadowDistance, ShadowMode};

use crate::{
    gltf::{self, Gltf},
    plain::{Picture, distance},
    stage::{self, MOST_ERROR, Stage},
};

#[track_caller]
fn assert_same(case: &str, a: &Picture, b: &Picture, [unshadowed, bevys]: &[Picture; 2]) {
    let (error, shadows) = (distance(a, b), distance(unshadowed, bevys));
    assert!(error < 0.005 * shadows, "{case}: {error} apart, and the shadows come to {shadows}");
}

#[test]
fn a_light_or_a_camera_has_bevys_shadows_or_none() {
    for light in [gltf::sun(), gltf::point(Vec3::new(-0.5, 3.0, -0.5)), gltf::spot()] {
        let mut stage = Stage::load(&Gltf::yard(light));
        let (ours, plain) = (stage.settled_picture(), stage.plain_pictures());
        let (camera, light) = (stage.camera, stage.light);
        for (of_light, of_camera, expected) in [
            (ShadowMode::Off, ShadowMode::Antumbra, &plain[0]),
            (ShadowMode::Antumbra, ShadowMode::Off, &plain[0]),
            (ShadowMode::Bevy, ShadowMode::Antumbra, &plain[1]),
            (ShadowMode::Antumbra, ShadowMode::Antumbra, &ours),
            (ShadowMode::Antumbra, ShadowMode::Bevy, &plain[1]),
            (ShadowMode::Off, ShadowMode::Bevy, &plain[0]),
            (ShadowMode::Bevy, ShadowMode::Off, &plain[0]),
            (ShadowMode::Bevy, ShadowMode::Bevy, &plain[1]),
        ] {
            stage.edit(light).insert(of_light);
            stage.edit(camera).insert(of_camera);
            assert_same(
                &format!("{of_light:?} in {of_camera:?}"),
                &stage.settled_picture(),
                expected,
                &plain,
            );
        }
        let memory =
            stage.world().resource::<DiagnosticsStore>().get(&AntumbraDiagnostics::MEMORY).unwrap().value();
        assert!(memory.unwrap() < 0.5, "{memory:?} MiB for no map");
        stage.assert_warnings(&[]);
    }
}

#[test]
fn glass_and_fog_keep_our_shadows_beside_a_spot_of_bevys() {
    let mut stage = Stage::load(&Gltf::yard(gltf::sun()));
    let (camera, sun, ground) = (stage.camera, stage.light, stage.child_of("ground"));
    stage.paint(ground, StandardMaterial { alpha_mode: AlphaMode::Blend, ..default() });
    stage.edit(ground).insert(NotShadowCaster);
    stage.edit(sun).insert(VolumetricLight);
    stage.edit(camera).insert(VolumetricFog { ambient_intensity: 0.0, step_count: 16, ..default() });
    stage
        .world()
        .spawn((FogVolume { density_factor: 0.02, ..default() }, Transform::from_scale(Vec3::splat(6.0))));
    let (alone, plain) = (stage.settled_picture(), stage.plain_pictures());

    let spot = stage.world().spawn((stage::spot(), ShadowMode::Bevy, VolumetricLight)).id();
    stage.assert_like_bevys("a spot of Bevy's");
    stage.edit(spot).get_mut::<SpotLight>().unwrap().intensity = 0.0;
    assert_same("beside a dark spot", &stage.settled_picture(), &alone, &plain);
}

#[test]
fn shadows_end_at_a_lights_or_a_cameras_distance() {
    let mut stage = Stage::load(&Gltf::yard(gltf::sun()));
    let whole = stage.visibility();
    let shadow = |visibility: &[f32]| visibility.iter().map(|share| 1.0 - share).sum::<f32>();
    let shortened = [stage.light, stage.camera].map(|entity| {
        stage.edit(entity).insert(ShadowDistance(7.5));
        let near = shadow(&stage.visibility());
        stage.edit(entity).remove::<ShadowDistance>();
        near / shadow(&whole)
    });
    assert!(
        shortened.iter().all(|share| (0.1..0.8).contains(share))
            && (shortened[0] - shortened[1]).abs() < 0.02,
        "{shortened:?}"
    );
    stage.assert_within("with no distance again", MOST_ERROR);

    *stage.settings().path_mut::<bool>("enabled").unwrap() = false;
    stage.settle();
    assert_eq!(stage.status().source(), bevy_antumbra::ShadowSource::Bevy, "the settings are reflected");
}

#[test]
fn a_camera_that_the_library_refuses_shows_bevys_shadows() {
    let mut stage = Stage::load(&Gltf::yard(gltf::sun()));
    let (plain, camera) = (stage.plain_pictures(), stage.camera);
    stage.edit(camera).insert(ShadowDistance(-1.0));
    stage.settle();
    assert_same("a refused camera", &stage.settled_picture(), &plain[1], &plain);
    stage.assert_warnings(&["shows Bevy's shadows: a shadow distance must be above 0"]);
}
