//! One-sided surfaces: which materials are, and where their fronts end up.

use antumbra_scene::{Camera, Light, LightKind, Look, Options, Scene, Up, load_with};
use glam::{Mat4, Vec3};
use serde_json::json;

use crate::animation::skinned;
use crate::builder::Gltf;
use crate::folder::{Folder, open};
use crate::obj::TRIANGLE;
use crate::shape::{assert_near, triangles};
use crate::{ply, stl};

fn sides(scene: &Scene) -> Vec<bool> {
    scene.materials.iter().map(|material| material.double_sided).collect()
}

#[test]
fn only_gltf_is_one_sided_and_only_where_it_does_not_say_otherwise() {
    let painted =
        |material| Gltf::square().with("meshes/0/primitives/0/material", 0).with("materials", [material]);
    assert_eq!(sides(&open(painted(json!({"doubleSided": true})).glb())), [true]);
    for gltf in [Gltf::square(), painted(json!({})), painted(json!({"doubleSided": false}))] {
        let mut scene = open(gltf.glb());
        scene.stage(1.0);
        assert_eq!(sides(&scene), [false, true]);
        scene.make_two_sided();
        assert_eq!(sides(&scene), [true, true]);
    }
    for file in [TRIANGLE.into(), stl::text(), ply::text()] {
        assert_eq!(sides(&open(file)), [true]);
    }
}

#[test]
fn a_front_follows_its_normal_through_mirrors_skins_and_the_up_axis() {
    for (scale, z) in [([1, 1, 1], 1.0), ([-1, 1, 1], 1.0), ([1, 1, -1], -1.0), ([-1, -1, 1], 1.0)] {
        let mut with_normals = skinned();
        let normals = with_normals.floats(&[[0.0, 0.0, 1.0]; 4]);
        for gltf in [
            Gltf::square().with("nodes/0/scale", scale),
            skinned().with("nodes/1/scale", scale),
            with_normals.attribute("NORMAL", normals).with("nodes/1/scale", scale),
        ] {
            for (up, expected) in [(Up::Y, Vec3::Z * z), (Up::Z, Vec3::Y * z)] {
                let folder = Folder::new();
                let mut scene =
                    load_with(&folder.write("scene", gltf.glb()), &Options { scene: None, up }).unwrap();
                scene.pose(0, 0.0);
                let instance = &scene.instances[0];
                for [a, b, c] in triangles(&scene) {
                    let anticlockwise = (b - a).cross(c - a).normalize();
                    assert_near(
                        if instance.is_mirrored() { -anticlockwise } else { anticlockwise },
                        expected,
                    );
                }
                let normal = scene.meshes[0].normals[0].into();
                assert_near(instance.world_from_object.transform_vector3(normal), expected);
            }
        }
    }
}

#[test]
fn a_picture_of_backs_alone_is_explained() {
    let camera = Camera::looking_at(Vec3::Z * 5.0, Vec3::ZERO, 1.0);
    for (scale, is_seen) in [([1, 1, 1], true), ([-1, 1, 1], true), ([1, 1, -1], false), ([-1, 1, -1], false)]
    {
        let mut scene = open(Gltf::square().with("nodes/0/scale", scale).glb());
        let why = (!is_seen)
            .then_some("only the backs of one-sided triangles are in view (--two-sided shows them)");
        assert_eq!(scene.why_unseen(1, &camera, [99, 99]), why, "{scale:?}");
        scene.make_two_sided();
        assert_eq!(scene.why_unseen(1, &camera, [99, 99]), None);
    }
}

#[test]
fn the_meter_reads_the_floor_through_a_ceiling_that_faces_down() {
    const CORNERS: &str = "v -9 0 -9\nv -9 0 9\nv 9 0 9\nv 9 0 -9\nv -9 3 -9\nv -9 3 9\nv 9 3 9\nv 9 3 -9\n";
    let exposure = |faces: &str, double_sided| {
        let mut scene = open(format!("{CORNERS}{faces}"));
        scene.materials.iter_mut().for_each(|material| material.double_sided = double_sided);
        scene
            .instances
            .iter_mut()
            .for_each(|it| it.world_from_object = Mat4::from_scale(Vec3::new(-1.0, 1.0, 1.0)));
        scene.lights.push(Light {
            name: String::new(),
            kind: LightKind::Point,
            position: Vec3::Y * 2.5,
            direction: Vec3::NEG_Y,
            color: Vec3::ONE,
            intensity: 1.0,
            range: None,
            size: 0.0,
        });
        Look::of(&scene, &Camera::looking_at(Vec3::Y * 8.0, Vec3::ZERO, 0.5)).exposure
    };
    let floor = exposure("f 1 2 3 4\n", true);
    for room in ["f 1 2 3 4\nf 8 7 6 5\n", "f 1 2 3 4\no ceiling\nf 8 7 6 5\n"] {
        assert!((exposure(room, false) / floor - 1.0).abs() < 1e-4, "{room}");
        assert!(exposure(room, true) < floor / 2.0, "{room}");
    }
}
