//! Each kind of light, their sizes, their layers, and many at once.

use bevy::{
    camera::visibility::RenderLayers,
    light::{
        VolumetricLight,
        cluster::{ClusterConfig, GlobalClusterSettings},
    },
    prelude::*,
};
use bevy_antumbra::SunSize;

use crate::{
    stage::{MOST_ERROR, Stage, point, spot, sun},
    truth::TracedAs,
};

#[test]
fn each_kind_of_light_matches_the_tracer_among_others() {
    let mut stage = Stage::new(sun());
    stage.assert_true("a sun");

    // These give no light, but Bevy sorts them around the one that does.
    let world = stage.world();
    for shadow_maps_enabled in [true, false] {
        let place = Transform::from_xyz(2.0, 4.0, 1.0).looking_at(Vec3::ZERO, Vec3::Y);
        world.spawn((
            DirectionalLight { illuminance: 0.0, shadow_maps_enabled, ..default() },
            place,
            VolumetricLight,
        ));
        world.spawn((PointLight { intensity: 0.0, shadow_maps_enabled, ..default() }, place));
        world.spawn((SpotLight { intensity: 0.0, shadow_maps_enabled, ..default() }, place));
    }
    stage.assert_true("a sun among others");

    replace_light(&mut stage, point(0.0));
    stage.assert_follows("a point light");
    replace_light(&mut stage, spot());
    stage.assert_follows("a spot");
    let light = stage.light;
    stage.edit(light).insert(Transform::from_xyz(4.0, 6.0, -2.0).looking_at(Vec3::ZERO, Vec3::Y));
    stage.assert_follows("a spot that moved");
}

#[test]
fn the_records_are_found_behind_any_clusters() {
    let mut stage = Stage::new(point(0.0));
    let camera = stage.camera;
    let z_config = default();
    stage.edit(camera).insert(ClusterConfig::XYZ {
        dimensions: UVec3::new(4, 3, 5),
        z_config,
        dynamic_resizing: false,
    });
    stage.settle();
    stage.assert_true("few clusters");

    stage.world().resource_mut::<GlobalClusterSettings>().gpu_clustering = None;
    // On Mesa 26, Bevy's own clustering on the GPU finds no lamp in a single cluster.
    for (config, case) in
        [(ClusterConfig::default(), "clusters from the CPU"), (ClusterConfig::Single, "one cluster")]
    {
        stage.edit(camera).insert(config);
        stage.settle();
        stage.assert_true(case);
    }

    stage.edit(camera).insert(ClusterConfig::None);
    replace_light(&mut stage, sun());
    stage.assert_follows("no clusters");
}

fn replace_light(stage: &mut Stage, light: impl Bundle) {
    let old = stage.light;
    stage.edit(old).despawn();
    stage.light = stage.world().spawn(light).id();
    stage.settle();
}

#[test]
fn a_size_softens_the_shadow() {
    let mut stage = Stage::new(sun());
    stage.add_roof();
    stage.assert_true("a sun with no size");
    let light = stage.light;
    stage.edit(light).insert(SunSize { angular_diameter: 0.2 });
    stage.settle();
    assert_soft(&mut stage, "a wide sun", |light| _ = light.remove::<SunSize>());

    replace_light(&mut stage, point(0.25));
    assert_soft(&mut stage, "a wide lamp", |light| light.get_mut::<PointLight>().unwrap().radius = 0.0);
}

/// The light's shadow is much nearer its truth than the one that it casts once it is hardened.
fn assert_soft(stage: &mut Stage, case: &str, harden: fn(&mut EntityWorldMut)) {
    let (soft, truth, light) = (stage.visibility(), stage.truth(crate::stage::SIZE), stage.light);
    harden(&mut stage.edit(light));
    let [soft, hard] = [soft, stage.visibility()].map(|visibility| truth.measure(&visibility).error);
    println!("{case}: {soft:.2}%, and {hard:.2}% when hard");
    assert!(soft < 0.6 * hard && soft < 4.0 * MOST_ERROR, "{case}: {soft:.2}%, and {hard:.2}% when hard");
}

#[test]
fn a_caster_blocks_only_the_lights_that_share_a_layer() {
    let mut stage = Stage::new((sun(), RenderLayers::from_layers(&[0, 70])));
    stage.assert_true("no roof");
    let roof = stage.add(Cuboid::new(3.0, 0.1, 3.0), Transform::from_xyz(-5.0, 8.0, -5.0));
    stage.edit(roof).insert(RenderLayers::layer(0).without(0).with(70));
    stage.assert_follows("a roof that only the sun sees");
    stage.edit(roof).insert((RenderLayers::none().with(6), TracedAs(None)));
    stage.assert_follows("a roof on another layer");
    let light = stage.light;
    stage.edit(light).insert(RenderLayers::from_layers(&[0, 6]));
    stage.edit(roof).remove::<TracedAs>();
    stage.assert_follows("a sun that joined that layer");
}

#[test]
fn a_lamp_shines_through_its_bulb() {
    let mut stage = Stage::new(point(0.0));
    let light = stage.light;
    // Both are above the picture.
    stage.edit(light).insert(Transform::from_xyz(-0.5, 6.0, -0.5));
    let bulb = stage.add(Sphere::new(0.4).mesh().uv(32, 18), Transform::IDENTITY);
    stage.edit(bulb).insert((ChildOf(light), TracedAs(None)));
    stage.assert_true("a one-sided bulb");

    stage.paint(bulb, StandardMaterial { cull_mode: None, ..default() });
    stage.settle();
    assert!(stage.error() > 90.0, "a two-sided shell is no bulb");
    stage.edit(bulb).insert(Transform::from_scale(Vec3::splat(0.2)));
    stage.assert_true("a two-sided bulb within the near plane");

    stage
        .edit(bulb)
        .insert(Transform::from_xyz(0.0, -0.4, 0.0).with_scale(Vec3::splat(0.2)))
        .remove::<TracedAs>();
    stage.assert_within("a ball below the lamp", 2.0 * MOST_ERROR);
}
