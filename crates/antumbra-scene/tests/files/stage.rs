//! The camera, sun and ground that a bare model is given.

use antumbra_scene::{LightKind, Scene};
use glam::Vec3;
use serde_json::json;

use crate::animation::sliding;
use crate::builder::{Gltf, data_uri};
use crate::folder::{open, png};
use crate::gltf::{furnished, sparse};
use crate::shape::triangles;

fn staged(gltf: &Gltf, aspect: f32) -> Scene {
    let mut scene = open(gltf.glb());
    scene.stage(aspect);
    scene
}

/// How near the points come to the picture's edge, which is 1. All must lie past the near plane.
fn reach(scene: &Scene, aspect: f32, points: impl IntoIterator<Item = Vec3>) -> f32 {
    let camera = &scene.cameras[0];
    let view_from_world = camera.world_from_view.as_dmat4().inverse();
    let reach = |point: Vec3| {
        let view = view_from_world.transform_point3(point.as_dvec3()).as_vec3();
        assert!(-view.z > camera.near, "{point} is behind the near plane");
        camera.clip_from_view(aspect).project_point3(view).truncate().abs().max_element()
    };
    points.into_iter().map(reach).fold(0.0, f32::max)
}

#[test]
fn a_model_and_its_shadow_fill_the_view_at_any_scale_and_shape() {
    for (scale, aspect) in
        [1e-6, 1.0, 1e6].into_iter().flat_map(|scale| [0.4, 1.0, 3.0].map(|aspect| (scale, aspect)))
    {
        let gltf = sparse().with("nodes/0/scale", [scale; 3]).with("nodes/0/translation", [100.0 * scale; 3]);
        let scene = staged(&gltf, aspect);
        let (faces, sun) = (triangles(&scene), scene.lights[0].direction);
        let (model, level) = (faces[..2].as_flattened(), faces[2][0].y);
        assert!((99.99 * scale..100.0 * scale).contains(&level), "the ground is at {level} for {scale}");
        let shadow = |point: Vec3| point + sun * ((level - point.y) / sun.y);
        let reach = reach(&scene, aspect, model.iter().flat_map(|&point| [point, shadow(point)]));
        assert!((0.8..0.95).contains(&reach), "{reach} for {scale} at {aspect}");
    }
}

#[test]
fn the_view_holds_the_whole_first_clip() {
    let mut scene = staged(&sliding(Gltf::square(), "LINEAR", &[-20.0, 30.0]), 1.5);
    for seconds in [0.0, 2.0, 2.999] {
        scene.pose(0, seconds);
        assert!(reach(&scene, 1.5, triangles(&scene)[0]) < 1.0, "at {seconds}");
    }
}

#[test]
fn the_view_holds_a_chosen_clip() {
    let gltf = sliding(sliding(Gltf::square(), "LINEAR", &[0.0, 1.0]), "LINEAR", &[0.0, 50.0]);
    let mut scene = open(gltf.glb());
    scene.stage_for_clip(1.5, 1);
    scene.pose(1, 2.999);
    assert!(reach(&scene, 1.5, triangles(&scene)[0]) < 1.0);
}

#[test]
fn a_vast_floor_runs_out_of_the_picture_and_a_small_one_does_not() {
    let on_floor = |width: f32| {
        let half = width / 2.0;
        let matrix =
            [width, 0.0, 0.0, 0.0, 0.0, 0.0, -width, 0.0, 0.0, 1.0, 0.0, 0.0, -half, -0.1, half, 1.0];
        let nodes = json!([{"mesh": 0, "children": [1]}, {"mesh": 0, "matrix": matrix}]);
        staged(&Gltf::square().with("nodes", nodes), 1.5)
    };
    let (vast, small) = (on_floor(1000.0), on_floor(2.5));
    assert!((0.5..1.0).contains(&reach(&vast, 1.5, triangles(&vast)[..2].concat())));
    assert!(triangles(&vast)[4][0].y < -0.1, "the added ground hides the model's own");
    assert!(reach(&small, 1.5, triangles(&small)[..4].concat()) < 1.0);
}

#[test]
fn only_what_is_lacking_is_added() {
    let counts = |scene: Scene| (scene.cameras.len(), scene.lights.len(), scene.triangles());
    let keeping = |nodes: &[u8]| staged(&furnished().with("nodes/0/children", nodes), 1.0);
    assert_eq!(counts(keeping(&[1, 2, 3, 4, 5])), (2, 3, 2));
    assert_eq!(counts(keeping(&[1, 2])), (2, 1, 2));
    assert_eq!(counts(keeping(&[4, 5])), (1, 2, 2));
    let bare = keeping(&[]);
    assert_eq!((bare.lights[0].kind, bare.ground()), (LightKind::Sun, Some(1)));
    assert_eq!(counts(bare), (1, 1, 4));
}

#[test]
fn an_empty_scene_is_staged_around_the_origin() {
    let mut scene = Scene::default();
    scene.stage(1.0);
    assert!(reach(&scene, 1.0, [Vec3::ZERO]) < 0.5);
}

#[test]
fn a_node_of_zero_scale_is_framed_only_if_a_clip_shows_it() {
    let nodes = json!([{"mesh": 0}, {"mesh": 0, "translation": [300, 0, 0], "scale": [0, 0, 0]}]);
    let mut gltf = Gltf::square().with("nodes", nodes).with("scenes/0/nodes", [0, 1]);
    assert_eq!(staged(&gltf, 1.5).cameras, staged(&Gltf::square(), 1.5).cameras);
    assert_eq!(open(gltf.glb()).bounds().max.x, 1.0);
    let scales = gltf.floats(&[[0.0; 3], [1.0; 3]]);
    gltf.clip(1, "scale", "LINEAR", &[0.0, 1.0], scales);
    assert!(reach(&staged(&gltf, 1.5), 1.5, [Vec3::X * 300.0]) < 1.0);
}

#[test]
fn a_ground_is_added_or_left_out_when_asked() {
    for (nodes, ground) in [(&[][..], false), (&[2], true), (&[4], true), (&[2, 4], true)] {
        let mut scene = open(furnished().with("nodes/0/children", nodes).glb());
        scene.stage_with_ground(1.5, 0, ground);
        let counts = (scene.cameras.len(), scene.lights.len(), scene.ground());
        assert_eq!(counts, (1, 1, ground.then_some(1)), "{nodes:?}");
        for corner in triangles(&scene)[2..].concat() {
            assert!((0.99..1.0).contains(&corner.y) && corner.x.abs() > 1.0, "{corner}");
        }
    }
}

#[test]
fn the_ground_never_has_the_models_tint() {
    let colors =
        [[0.8; 3], [0.1; 3], [0.55, 0.54, 0.5], [0.24, 0.34, 0.46], [0.58, 0.43, 0.24], [1.0, 0.0, 0.0]];
    for color in colors.map(Vec3::from) {
        let material = json!({"pbrMetallicRoughness": {"baseColorFactor": color.extend(1.0).to_array()}});
        let scene = staged(
            &Gltf::square().with("meshes/0/primitives/0/material", 0).with("materials", [material]),
            1.0,
        );
        let ground = scene.materials[1].base_color.truncate();
        assert!(ground.angle_between(color) > 0.2, "{ground} under {color}");
    }
}

#[test]
fn an_empty_picture_is_explained() {
    let clear = Gltf::textured(&data_uri(&png(&[[9, 9, 9, 0]])));
    let seen = furnished().with("nodes/0/children", [2]);
    for (gltf, why) in [
        (seen.clone(), None),
        (clear.clone(), None),
        (Gltf::square().with("nodes/0/scale", [0, 0, 0]), Some("scale of zero")),
        (clear.clone().with("materials/0/alphaMode", "MASK"), Some("transparent")),
        (clear.with("materials/0/alphaMode", "BLEND"), Some("transparent")),
        (seen.clone().with("nodes/2/rotation", [0, 1, 0, 0]), Some("looks away")),
        (seen.clone().with("nodes/2/translation", [50, 0, 5]), Some("looks away")),
        (seen.clone().with("cameras/0/perspective/zfar", 4), Some("far plane")),
        (seen.clone().with("cameras/0/perspective/znear", 6), Some("near plane")),
        (seen.with("nodes/2/translation", [0, 0, 5000]), Some("less than a pixel")),
    ] {
        let scene = staged(&gltf, 1.5);
        let said = scene.why_unseen(1, &scene.cameras[0], [300, 200]);
        assert!(said.zip(why).map_or(said == why, |(said, why)| said.contains(why)), "{said:?} for {why:?}");
    }
}
