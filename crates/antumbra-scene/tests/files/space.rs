//! Survey coordinates, the axis that is up, and the choice of scene.

use antumbra_scene::{Error, Options, Scene, Up, load_with};
use glam::{DVec3, Vec3};
use serde_json::json;

use crate::animation::{skinned, sliding};
use crate::builder::{Gltf, SQUARE};
use crate::folder::{Folder, assert_failed, assert_warned, open};
use crate::gltf::furnished;
use crate::obj::TRIANGLE;
use crate::shape::{assert_bounds, assert_near, triangles};

/// Eastings and northings, where an `f32` has steps of a half.
const SURVEY: DVec3 = DVec3::new(500_000.123, 312.5, 5_400_000.456);
const SMALL: [DVec3; 3] = [DVec3::ZERO, DVec3::new(0.1, 0.0, 0.02), DVec3::new(0.0, 0.3, 0.07)];

fn load(bytes: impl AsRef<[u8]>, scene: Option<&str>, up: Up) -> Result<Scene, Error> {
    load_with(&Folder::new().write("scene", bytes), &Options { scene: scene.map(String::from), up })
}

/// The [`SMALL`] triangle at `place`, in every format that can hold it there.
fn files(place: DVec3) -> Vec<Vec<u8>> {
    let corners = SMALL.map(|corner| (corner + place).to_array());
    let lines = |start: &str| corners.map(|[x, y, z]| format!("{start}{x} {y} {z}\n")).concat();
    let mut gltf = Gltf::square().without("indices");
    let positions = gltf.floats(&SMALL.map(|corner| corner.as_vec3().to_array()));
    let nodes = json!([{"translation": (place - 0.01).to_array(), "children": [1]}, {"translation": [0.01, 0.01, 0.01], "mesh": 0}]);
    vec![
        format!("{}v 0 0 0\nf 1 2 3\n", lines("v ")).into(),
        format!("solid\nfacet\nouter loop\n{}endloop\nendfacet\nendsolid\n", lines("vertex ")).into(),
        format!(
            "ply\nformat ascii 1.0\nelement vertex 3\nproperty float x\nproperty float y\nproperty float z\n\
            element face 1\nproperty list uchar int vertex_indices\nend_header\n{}3 0 1 2\n",
            lines("")
        )
        .into(),
        gltf.attribute("POSITION", positions).with("nodes", nodes).glb(),
    ]
}

#[test]
fn survey_coordinates_keep_their_shape_and_convert_back() {
    for (index, file) in files(SURVEY).iter().enumerate() {
        for up in [Up::Y, Up::Z] {
            let scene = load(file, None, up).unwrap();
            for (corner, small) in triangles(&scene)[0].into_iter().zip(SMALL) {
                let found = scene.source.space.to_file(corner);
                assert!(found.abs_diff_eq(SURVEY + small, 1e-6), "file {index}: {found}");
                assert_near(scene.source.space.to_scene(SURVEY + small), corner);
            }
        }
    }
}

#[test]
fn a_model_near_zero_stays_where_it_is() {
    for file in files(DVec3::splat(5.0)) {
        assert_eq!(triangles(&open(file))[0][0], Vec3::splat(5.0));
    }
}

#[test]
fn z_up_turns_the_front_to_the_camera_and_the_normals_with_it() {
    for file in files(DVec3::ZERO) {
        let scene = load(file, None, Up::Z).unwrap();
        let [a, b, c] = triangles(&scene)[0];
        assert_near(c, [0.0, 0.07, -0.3]);
        let normal =
            scene.instances[0].world_from_object.transform_vector3(scene.meshes[0].normals[0].into());
        assert_near(normal, (b - a).cross(c - a).normalize());
    }
    let given = load("v 0 0 0\nv 1 0 0\nv 0 1 0\nvn 0 0.6 0.8\nf 1//1 2//1 3//1\n", None, Up::Z).unwrap();
    assert_near(given.meshes[0].normals[0], [0.0, 0.8, -0.6]);
}

#[test]
fn cameras_lights_clips_and_skins_follow_the_model() {
    let scene = load(furnished().with("nodes/0/translation", SURVEY.to_array()).glb(), None, Up::Z).unwrap();
    let from_model = |point: Vec3| (scene.source.space.to_file(point) - SURVEY).as_vec3();
    assert_near(from_model(scene.cameras[0].world_from_view.w_axis.truncate()), [0.0, 0.0, 5.0]);
    assert_near(from_model(scene.lights[1].position), [1.0, 2.0, 3.0]);
    assert_near(scene.lights[0].direction, Vec3::Z);

    let mut slid = load(sliding(Gltf::square(), "LINEAR", &[2.0, 10.0]).glb(), None, Up::Z).unwrap();
    slid.pose(0, 2.0);
    assert_bounds(&slid, [6.0, 0.0, -1.0], [7.0, 0.0, 0.0]);
    let mut bent = load(skinned().glb(), None, Up::Z).unwrap();
    bent.pose(0, 1.0);
    assert_bounds(&bent, [0.0, 0.0, -1.0], [1.0, 4.0, 0.0]);
}

#[test]
fn an_empty_scene_names_the_others_and_any_can_be_chosen() {
    let scenes = json!([{"name": "Empty"}, {"name": "Main", "nodes": [0]}]);
    let file = Gltf::square().with("scenes", scenes).glb();
    assert_warned(&load(&file, None, Up::Y).unwrap(), "no triangles; the file also has scene 1 \"Main\"");
    for wanted in ["Main", "1"] {
        let scene = load(&file, Some(wanted), Up::Y).unwrap();
        assert_eq!((scene.triangles(), scene.source.scene), (2, 1));
    }
    assert!(load(&file, Some("2"), Up::Y).unwrap_err().is_unknown_scene());
    assert_failed(load(&file, Some("Other"), Up::Y), "the file has 0 \"Empty\", 1 \"Main\"");
    assert_failed(load(TRIANGLE, Some("1"), Up::Y), "the file has only one");
}

#[test]
fn far_vertices_under_a_turned_node_keep_their_shape() {
    let mut gltf = Gltf::square();
    let positions = gltf.floats(&SQUARE.map(|[x, y, z]| [x + 500_000.0, y + 5_400_000.0, z]));
    let scene = open(gltf.attribute("POSITION", positions).with("nodes/0/rotation", [0, 0, 1, 2]).glb());
    let [a, b, c] = triangles(&scene)[0];
    assert_near(b - a, [0.6, 0.8, 0.0]);
    assert_near(c - b, [-0.8, 0.6, 0.0]);
}

#[test]
fn a_cesium_centre_translates_the_scene() {
    let centred = |center| {
        let gltf =
            furnished().with("nodes/0/translation", [0, 0, 0]).with("extensionsRequired", ["CESIUM_RTC"]);
        gltf.with("extensions/CESIUM_RTC/center", center).glb()
    };
    for up in [Up::Y, Up::Z] {
        let scene = load(centred(json!(SURVEY.to_array())), None, up).unwrap();
        let from_centre = |point: Vec3| (scene.source.space.to_file(point) - SURVEY).as_vec3();
        assert_eq!(scene.warnings, [""; 0]);
        assert_near(from_centre(triangles(&scene)[0][2]), SQUARE[2]);
        assert_near(from_centre(scene.lights[1].position), [1.0, 2.0, 3.0]);
    }
    assert_warned(&load(centred(json!([1, 2])), None, Up::Y).unwrap(), "CESIUM_RTC is skipped: center");
}
