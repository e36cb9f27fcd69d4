//! Shadows follow the scene in the very frame in which it changes.

use bevy::{
    asset::RenderAssetUsages,
    camera::visibility::VisibilityRange,
    light::{NotShadowCaster, NotShadowReceiver},
    mesh::{PrimitiveTopology, VertexAttributeValues},
    prelude::*,
};

use crate::{
    stage::{Stage, sun},
    truth::TracedAs,
};

#[test]
fn meshes_are_spawned_moved_hidden_changed_and_despawned() {
    let mut stage = Stage::new(sun());
    stage.assert_true("the yard");
    let roof = stage.add_roof();
    stage.assert_follows("spawned");
    stage.edit(roof).insert(Transform::from_xyz(-4.0, 2.0, -2.5).with_scale(Vec3::splat(1.3)));
    stage.assert_follows("moved");

    let parent = stage.world().spawn((Transform::IDENTITY, Visibility::Hidden)).add_child(roof).id();
    stage.assert_follows("hidden by its parent");
    stage.edit(parent).insert(Visibility::Inherited);
    stage.assert_follows("shown");

    let mesh = stage.edit(roof).get::<Mesh3d>().unwrap().0.clone();
    for shift in [5.0, -4.0] {
        let mut meshes = stage.world().resource_mut::<Assets<Mesh>>();
        meshes.get_mut(&mesh).unwrap().translate_by(Vec3::X * shift);
        stage.assert_follows("its vertices rewritten");
    }
    let other = stage.world().add_asset(Mesh::from(Cuboid::new(9.0, 0.1, 3.0)));
    stage.edit(roof).insert(Mesh3d(other));
    stage.assert_follows("given another mesh");

    let material =
        stage.edit(roof).insert(TracedAs(None)).take::<MeshMaterial3d<StandardMaterial>>().unwrap();
    stage.assert_follows("with no material");
    stage.edit(roof).insert(material).remove::<TracedAs>();
    stage.assert_follows("with its material back");
    stage.edit(roof).despawn();
    stage.assert_follows("despawned");
}

/// It is out of the picture, and the sun throws its shadow in.
fn high_roof() -> Mesh {
    Mesh::from(Plane3d::new(Vec3::Y, Vec2::splat(1.5))).translated_by(Vec3::new(-5.0, 8.0, -5.0))
}

#[test]
fn a_caster_out_of_sight_obeys_its_components() {
    let mut stage = Stage::new(sun());
    stage.assert_true("the yard");
    let roof = stage.add(high_roof(), Transform::IDENTITY);
    stage.assert_follows("out of sight");
    stage.edit(roof).insert((NotShadowCaster, TracedAs(None)));
    stage.assert_follows("no caster");
    stage.edit(roof).remove::<(NotShadowCaster, TracedAs)>();
    stage.assert_follows("a caster again");
    stage.edit(roof).insert((VisibilityRange::abrupt(50.0, 99.0), TracedAs(None)));
    stage.assert_follows("a level of detail that is not in use");
    stage.edit(roof).insert(VisibilityRange::abrupt(0.0, 50.0)).remove::<TracedAs>();
    stage.assert_follows("a level of detail that is");

    let ground = stage.ground;
    stage.edit(ground).insert(NotShadowCaster);
    stage.assert_true("on a ground that is no caster");
    let shadowed =
        |stage: &mut Stage| stage.visibility().iter().filter(|&&visibility| visibility < 0.5).count();
    let before = shadowed(&mut stage);
    stage.edit(ground).insert(NotShadowReceiver);
    let after = shadowed(&mut stage);
    assert!(before > after + 2000, "{before} pixels were dark, and {after} on a ground that is no receiver");
}

#[test]
fn a_strip_that_only_the_gpu_keeps_casts_after_a_switch() {
    let mut stage = Stage::new(sun());
    stage.assert_true("the yard");
    stage.settings().enabled = false;
    let mut strip = Mesh::new(PrimitiveTopology::TriangleStrip, RenderAssetUsages::RENDER_WORLD);
    for (attribute, values) in high_roof().attributes() {
        strip.insert_attribute(*attribute, values.clone());
    }
    // As a strip, a plane's corners face down.
    let Some(VertexAttributeValues::Float32x3(corners)) = strip.attribute_mut(Mesh::ATTRIBUTE_POSITION)
    else {
        panic!("a plane has positions");
    };
    corners.swap(1, 2);
    let roof = stage.add(strip, Transform::IDENTITY);
    stage.edit(roof).insert(TracedAs(Some(high_roof())));
    stage.settle();
    stage.settings().enabled = true;
    stage.settle();
    stage.assert_follows("a strip with no indices");
}
