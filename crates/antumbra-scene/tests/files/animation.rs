//! Clips that move nodes, skins and morph targets.

use std::f32::consts::{FRAC_1_SQRT_2, FRAC_PI_8};

use antumbra_scene::Scene;
use glam::{Mat4, Vec3};
use serde_json::json;

use crate::builder::Gltf;
use crate::folder::open;
use crate::gltf::furnished;
use crate::shape::{assert_bounds, assert_near, triangles};

const QUARTER_TURN: [[f32; 4]; 2] = [[0.0, 0.0, 0.0, 1.0], [0.0, 0.0, FRAC_1_SQRT_2, FRAC_1_SQRT_2]];

/// Slides the first node along X, with keys at 1 and 3 seconds.
pub fn sliding(mut gltf: Gltf, interpolation: &str, xs: &[f32]) -> Gltf {
    let values = gltf.floats(&xs.iter().map(|&x| [x, 0.0, 0.0]).collect::<Vec<_>>());
    gltf.clip(0, "translation", interpolation, &[1.0, 3.0], values);
    gltf
}

/// The square's top corners follow, wholly and by half, a joint at z = 1 that rises to z = 9 in 2 seconds.
pub fn skinned() -> Gltf {
    let mut gltf = Gltf::square();
    let joints = gltf.bytes(&[[0, 1, 0, 0]; 4]);
    let weights = gltf.floats(&[0.0, 0.0, 1.0, 0.5].map(|share| [1.0 - share, share, 0.0, 0.0]));
    let binds =
        gltf.floats(&[Mat4::IDENTITY, Mat4::from_translation(Vec3::NEG_Z)].map(|bind| bind.to_cols_array()));
    let places = gltf.floats(&[[0.0, 0.0, 1.0], [0.0, 0.0, 9.0]]);
    gltf.clip(2, "translation", "LINEAR", &[0.0, 2.0], places);
    let nodes = json!([{"mesh": 0, "skin": 0, "translation": [50, 0, 0]}, {"children": [2]}, {"translation": [0, 0, 1]}]);
    gltf.attribute("JOINTS_0", joints)
        .attribute("WEIGHTS_0", weights)
        .with("nodes", nodes)
        .with("skins", json!([{"joints": [1, 2], "inverseBindMatrices": binds}]))
}

/// Two targets move the square by 4 along X and along Z. In 2 seconds, the first gives way to the second.
pub fn morphed() -> Gltf {
    let mut gltf = Gltf::square();
    let targets =
        [[4.0, 0.0, 0.0], [0.0, 0.0, 4.0]].map(|offset| json!({"POSITION": gltf.floats(&[offset; 4])}));
    let weights = gltf.floats(&[[1.0], [0.0], [0.0], [1.0]]);
    gltf.clip(0, "weights", "LINEAR", &[0.0, 2.0], weights);
    gltf.with("meshes/0/primitives/0/targets", targets).with("meshes/0/weights", [0.5, 0.0])
}

fn posed(gltf: &Gltf, clip: usize, seconds: f32) -> Scene {
    let mut scene = open(gltf.glb());
    scene.pose(clip, seconds);
    scene
}

#[test]
fn keys_are_stepped_blended_or_splined() {
    let x = |interpolation, xs| posed(&sliding(Gltf::square(), interpolation, xs), 0, 1.5).bounds().min.x;
    assert_eq!(x("STEP", &[2.0, 10.0]), 2.0);
    assert_eq!(x("LINEAR", &[2.0, 10.0]), 4.0);
    // A cubic spline reproduces x = t³, whose slopes at the keys are 3 and 27.
    assert_eq!(x("CUBICSPLINE", &[99.0, 1.0, 3.0, 27.0, 27.0, 99.0]), 3.375);
}

#[test]
fn rotations_turn_evenly_by_the_short_way() {
    for sign in [1.0, -1.0] {
        let mut gltf = Gltf::square();
        let turns = gltf.floats(&[QUARTER_TURN[0], QUARTER_TURN[1].map(|number| sign * number)]);
        gltf.clip(0, "rotation", "LINEAR", &[0.0, 4.0], turns);
        assert_near(triangles(&posed(&gltf, 0, 1.0))[0][1], [FRAC_PI_8.cos(), FRAC_PI_8.sin(), 0.0]);
    }
}

#[test]
fn time_loops_and_holds_before_the_first_key() {
    let gltf = sliding(Gltf::square(), "LINEAR", &[2.0, 10.0]);
    for (seconds, x) in [(0.5, 2.0), (5.0, 6.0), (-1.0, 6.0), (f32::NAN, 2.0), (f32::INFINITY, 2.0)] {
        assert_eq!(posed(&gltf, 0, seconds).bounds().min.x, x, "at {seconds}");
    }
}

#[test]
fn a_pose_depends_on_its_clip_alone() {
    let mut gltf = sliding(Gltf::square(), "LINEAR", &[2.0, 10.0]);
    let scales = gltf.floats(&[[1.0; 3], [5.0; 3]]);
    gltf.clip(0, "scale", "LINEAR", &[0.0, 2.0], scales);
    let mut scene = posed(&gltf, 0, 2.0);
    let clips: Vec<_> = scene.clips().iter().map(|clip| (&*clip.name, clip.duration)).collect();
    assert_eq!(clips, [("translation", 3.0), ("scale", 2.0)]);
    scene.pose(1, 1.0);
    assert_bounds(&scene, [0.0; 3], [3.0, 3.0, 0.0]);
    scene.pose(2, 0.5);
    assert_bounds(&scene, [0.0; 3], [3.0, 3.0, 0.0]);
}

#[test]
fn lights_and_cameras_ride_their_nodes() {
    let scene = posed(&sliding(furnished(), "LINEAR", &[2.0, 10.0]), 0, 2.0);
    assert_near(scene.lights[1].position, [7.0, 2.0, 3.0]);
    assert_near(scene.cameras[0].world_from_view.transform_point3(Vec3::ZERO), [6.0, 0.0, 5.0]);
}

#[test]
fn a_skin_follows_its_joints_and_not_its_node() {
    assert_bounds(&open(skinned().glb()), [0.0; 3], [1.0, 1.0, 0.0]);
    let scene = posed(&skinned(), 0, 1.0);
    assert!(scene.meshes[0].deforms);
    assert_eq!(triangles(&scene)[1].map(|corner| corner.z), [0.0, 4.0, 2.0]);
    assert_near(scene.meshes[0].normals[0], Vec3::new(0.0, -4.0, 1.0).normalize());
    assert_bounds(&scene, [0.0; 3], [1.0, 1.0, 4.0]);
}

#[test]
fn morph_weights_start_at_their_defaults_and_follow_the_clip() {
    assert_bounds(&open(morphed().glb()), [2.0, 0.0, 0.0], [3.0, 1.0, 0.0]);
    assert_bounds(&posed(&morphed(), 0, 1.5), [1.0, 0.0, 3.0], [2.0, 1.0, 3.0]);
}

#[test]
fn two_nodes_morph_one_mesh_apart() {
    let nodes = json!([{"mesh": 0, "children": [1]}, {"mesh": 0, "weights": [-1, 0]}]);
    assert_bounds(&posed(&morphed().with("nodes", nodes), 0, 1.5), [-4.0, 0.0, 0.0], [2.0, 1.0, 3.0]);
}
