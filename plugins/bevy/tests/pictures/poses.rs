//! Skins and morph targets, against the same meshes posed on the CPU.

use bevy::{
    camera::visibility::NoFrustumCulling,
    mesh::{
        VertexAttributeValues,
        morph::{MeshMorphWeights, MorphAttributes, MorphWeights},
        skinning::{SkinnedMesh, SkinnedMeshInverseBindposes},
    },
    prelude::*,
};

use crate::{
    stage::{Stage, sun},
    truth::TracedAs,
};

/// A strip from x = −2 to 2.
fn strip() -> Mesh {
    Plane3d::new(Vec3::Y, Vec2::new(2.0, 0.8)).mesh().subdivisions(6).build()
}

fn positions(mesh: &Mesh) -> Vec<Vec3> {
    mesh.attribute(Mesh::ATTRIBUTE_POSITION)
        .unwrap()
        .as_float3()
        .unwrap()
        .iter()
        .map(|&at| at.into())
        .collect()
}

/// The strip with each vertex moved. It stays level, so that its normals hold.
fn posed(place: impl Fn(Vec3) -> Vec3) -> TracedAs {
    let moved: Vec<_> = positions(&strip()).into_iter().map(place).collect();
    TracedAs(Some(strip().with_inserted_attribute(Mesh::ATTRIBUTE_POSITION, moved)))
}

fn widened(at: Vec3) -> Vec3 {
    Vec3::new(0.0, 0.0, at.z)
}

fn bowed(at: Vec3) -> Vec3 {
    Vec3::new(0.0, 0.0, -0.5 * at.x * at.x)
}

fn morphing_strip() -> Mesh {
    let at = positions(&strip());
    let targets = [widened, bowed].into_iter().flat_map(|target| at.iter().map(move |&at| target(at)));
    strip().with_morph_targets(
        targets.map(|shift| MorphAttributes::new(shift, Vec3::ZERO, Vec3::ZERO)).collect(),
    )
}

#[test]
fn morph_targets_shape_the_shadow() {
    let mut stage = Stage::new(sun());
    let place = Vec3::new(0.0, 2.2, -2.0);
    let entity = stage.add(morphing_strip(), Transform::from_translation(place));
    stage.edit(entity).insert(MeshMorphWeights::Value { weights: vec![0.0; 2] });
    stage.settle();
    stage.assert_true("at rest");

    stage.edit(entity).insert((
        MeshMorphWeights::Value { weights: vec![1.5, 0.0] },
        posed(|at| place + at + 1.5 * widened(at)),
    ));
    stage.assert_follows("one target");
    let holder = stage.world().spawn(MorphWeights::new(vec![0.5, -1.0], None).unwrap()).id();
    stage.edit(entity).insert((
        MeshMorphWeights::Reference(holder),
        posed(|at| place + at + 0.5 * widened(at) - bowed(at)),
    ));
    stage.assert_follows("two targets, weighed by another entity");
}

#[test]
fn skins_that_share_a_mesh_each_cast_their_own_pose() {
    let mut stage = Stage::new(sun());
    stage.assert_true("the yard");
    let share = |at: Vec3| (at.x + 2.0) / 4.0;
    let weights: Vec<_> =
        positions(&strip()).into_iter().map(|at| [1.0 - share(at), share(at), 0.0, 0.0]).collect();
    let joints = VertexAttributeValues::Uint16x4(vec![[0, 1, 0, 0]; weights.len()]);
    let mesh = morphing_strip()
        .with_inserted_attribute(Mesh::ATTRIBUTE_JOINT_INDEX, joints)
        .with_inserted_attribute(Mesh::ATTRIBUTE_JOINT_WEIGHT, weights);
    let mesh: Handle<Mesh> = stage.world().add_asset(mesh);
    let from_bound = [Mat4::IDENTITY, Mat4::from_translation(Vec3::NEG_X)];
    let inverse_bindposes = stage.world().add_asset(SkinnedMeshInverseBindposes::from(from_bound.to_vec()));

    // The second is out of the picture. A skin's own transform must not count.
    for (case, root) in
        [("one skin", Vec3::new(-1.0, 2.2, -3.0)), ("a second skin", Vec3::new(-3.0, 8.0, -1.5))]
    {
        let joints = [(); 2].map(|()| stage.world().spawn(Transform::IDENTITY).id());
        let entity = stage.add(strip(), Transform::from_xyz(40.0, 0.0, 0.0));
        let skin = SkinnedMesh { inverse_bindposes: inverse_bindposes.clone(), joints: joints.to_vec() };
        stage.edit(entity).insert((Mesh3d(mesh.clone()), skin, NoFrustumCulling));
        for (reach, width) in [(1.0, 0.0), (3.0, 1.0)] {
            let tip = Transform::from_translation(root + Vec3::X * reach)
                .with_rotation(Quat::from_rotation_y(0.2 * reach));
            let transforms = [Transform::from_translation(root), tip];
            joints
                .into_iter()
                .zip(transforms)
                .for_each(|(joint, transform)| _ = stage.edit(joint).insert(transform));
            let moved =
                |joint: usize, at| (transforms[joint].to_matrix() * from_bound[joint]).transform_point3(at);
            let place = |at| [0, 1].map(|joint| moved(joint, at + width * widened(at)));
            let traced = posed(|at| place(at)[0].lerp(place(at)[1], share(at)));
            stage.edit(entity).insert((MeshMorphWeights::Value { weights: vec![width, 0.0] }, traced));
            if width == 0.0 {
                stage.settle();
            }
            stage.assert_follows(case);
        }
    }
}
