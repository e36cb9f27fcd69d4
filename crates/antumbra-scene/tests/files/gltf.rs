//! glTF's geometry, nodes, cameras and lights.

use std::f32::consts::FRAC_1_SQRT_2;

use antumbra_scene::{Lens, LightKind};
use glam::Vec3;
use serde_json::json;

use crate::builder::{Gltf, SQUARE, float_bytes};
use crate::folder::{Folder, assert_refused, assert_warned, open};
use crate::shape::{areas, assert_bounds, assert_near, triangles};

/// The square with its third corner lifted to z = 5.
pub fn sparse() -> Gltf {
    let mut gltf = Gltf::square();
    let (indices, values) = (gltf.view(&[2]), gltf.view(&float_bytes(&[[1.0, 1.0, 5.0]])));
    let indices = json!({"bufferView": indices, "componentType": 5121});
    gltf.with("accessors/0/sparse", json!({"count": 1, "indices": indices, "values": {"bufferView": values}}))
}

/// Two copies of the square, the second moved, turned and doubled, on a node at z = 1.
pub fn instanced() -> Gltf {
    let mut gltf = Gltf::square();
    let attributes = json!({
        "TRANSLATION": gltf.floats(&[[0.0; 3], [10.0, 0.0, 0.0]]),
        "ROTATION": gltf.floats(&[[0.0, 0.0, 0.0, 1.0], [0.0, 0.0, 1.0, 0.0]]),
        "SCALE": gltf.floats(&[[1.0; 3], [2.0; 3]]),
    });
    gltf.with("nodes/0/extensions/EXT_mesh_gpu_instancing/attributes", attributes)
        .with("nodes/0/translation", [0, 0, 1])
}

/// The square, two cameras and three lights.
pub fn furnished() -> Gltf {
    let light = |index: usize| json!({"KHR_lights_punctual": {"light": index}});
    let down = [-FRAC_1_SQRT_2, 0.0, 0.0, FRAC_1_SQRT_2];
    let nodes = json!([
        {"mesh": 0, "children": [1, 2, 3, 4, 5], "translation": [0, 1, 0]},
        {"camera": 1, "name": "plan", "rotation": down, "scale": [2, 2, 2]},
        {"camera": 0, "translation": [0, 0, 5]},
        {"extensions": light(0), "rotation": down},
        {"extensions": light(1), "translation": [1, 2, 3]},
        {"extensions": light(2), "matrix": [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 4, 0, 0, 1]},
    ]);
    let cameras = json!([
        {"name": "front", "type": "perspective", "perspective": {"yfov": 0.5, "znear": 0.1}},
        {"type": "orthographic", "orthographic": {"xmag": 1, "ymag": 3, "znear": 0, "zfar": 9}},
    ]);
    let lights = json!([
        {"type": "directional", "intensity": 2, "color": [1, 0.5, 0]},
        {"type": "point", "range": 7},
        {"type": "spot", "spot": {"innerConeAngle": 0.25, "outerConeAngle": 0.5}},
    ]);
    Gltf::square()
        .with("nodes", nodes)
        .with("cameras", cameras)
        .with("extensions/KHR_lights_punctual/lights", lights)
}

#[test]
fn embedded_external_and_binary_files_agree() {
    let gltf = Gltf::square();
    let external = Folder::new().with("a.bin", &gltf.data).load(gltf.external("a.bin")).unwrap();
    let expected = [[0, 1, 2], [0, 2, 3]].map(|triangle| triangle.map(|corner| Vec3::from(SQUARE[corner])));
    for scene in [external, open(gltf.embedded()), open(gltf.glb())] {
        assert_eq!(triangles(&scene), expected);
    }
}

#[test]
fn sparse_elements_replace_data_or_zeros() {
    assert_bounds(&open(sparse().glb()), [0.0; 3], [1.0, 1.0, 5.0]);
    let mut over_zeros = sparse();
    over_zeros.json["accessors"][0].as_object_mut().unwrap().remove("bufferView");
    assert_eq!(triangles(&open(over_zeros.glb()))[0], [Vec3::ZERO, Vec3::ZERO, Vec3::new(1.0, 1.0, 5.0)]);
}

#[test]
fn interleaved_attributes_are_read_at_their_stride() {
    let mut gltf = Gltf::square();
    let view = gltf.view(&float_bytes(&SQUARE.map(|[x, y, z]| [2.0, 0.0, 0.0, x, y, z])));
    let at = |offset| {
        json!({
            "bufferView": view, "byteOffset": offset,
            "componentType": 5126, "type": "VEC3", "count": 4,
        })
    };
    let normals = gltf.push("accessors", at(0));
    let gltf = gltf.with("accessors/0", at(12)).with("bufferViews/2/byteStride", 24);
    let scene = open(gltf.attribute("NORMAL", normals).glb());
    assert_eq!(scene.meshes[0].positions, SQUARE);
    assert_eq!(scene.meshes[0].normals, [[1.0, 0.0, 0.0]; 4]);
}

#[test]
fn quantised_positions_are_integers_or_fractions() {
    let mut gltf = Gltf::square();
    let shorts = SQUARE.as_flattened().iter().map(|&number| if number > 0.0 { i16::MAX } else { i16::MIN });
    let positions = gltf.accessor(&shorts.flat_map(i16::to_le_bytes).collect::<Vec<_>>(), 5122, 3, 4);
    let gltf = gltf.attribute("POSITION", positions).with("extensionsRequired", ["KHR_mesh_quantization"]);
    assert_bounds(&open(gltf.glb()), [-32768.0; 3], [32767.0, 32767.0, -32768.0]);
    assert_bounds(&open(gltf.with("accessors/2/normalized", true).glb()), [-1.0; 3], [1.0, 1.0, -1.0]);
}

#[test]
fn strips_and_fans_keep_their_winding() {
    let mut strip = Gltf::square().with("meshes/0/primitives/0/mode", 5);
    let indices = strip.bytes(&[[0], [1], [3], [2]]);
    assert_eq!(areas(&open(strip.with("meshes/0/primitives/0/indices", indices).glb())), [0.5; 2]);
    let fan = Gltf::square().with("meshes/0/primitives/0/mode", 6).without("indices");
    assert_eq!(areas(&open(fan.glb())), [0.5; 2]);
}

#[test]
fn missing_normals_are_flat() {
    let scene = open(sparse().glb());
    let mesh = &scene.meshes[0];
    for ([a, b, c], corners) in triangles(&scene).into_iter().zip(&mesh.triangles) {
        for &corner in corners {
            assert_near(mesh.normals[corner as usize], (b - a).cross(c - a).normalize());
        }
    }
}

#[test]
fn points_and_lines_give_one_warning() {
    let primitives = [0, 1, 2, 3, 6].map(|mode| json!({"attributes": {"POSITION": 0}, "mode": mode}));
    let scene = Folder::new().load(Gltf::square().with("meshes/0/primitives", primitives).glb()).unwrap();
    assert_eq!(scene.triangles(), 2);
    assert_warned(&scene, "points and lines");
}

#[test]
fn instances_share_a_mesh_and_are_counted() {
    let scene = open(instanced().glb());
    assert_eq!((scene.meshes.len(), scene.triangles()), (1, 4));
    assert_bounds(&scene, [0.0, -2.0, 1.0], [10.0, 1.0, 1.0]);
}

#[test]
fn a_mirrored_parent_mirrors_its_children() {
    let nodes = json!([{"scale": [-2, 1, 1], "children": [1]}, {"mesh": 0, "translation": [1, 0, 0]}]);
    assert_bounds(&open(Gltf::square().with("nodes", nodes).glb()), [-4.0, 0.0, 0.0], [-2.0, 1.0, 0.0]);
}

#[test]
fn only_the_default_scene_is_shown() {
    let gltf = Gltf::square()
        .with("nodes", json!([{"mesh": 0}, {"mesh": 0, "translation": [5, 0, 0]}]))
        .with("scenes", json!([{"nodes": [0]}, {"nodes": [1]}]));
    assert_bounds(&open(gltf.with("scene", 1).glb()), [5.0, 0.0, 0.0], [6.0, 1.0, 0.0]);
}

#[test]
fn cameras_keep_the_files_order_and_lose_their_scale() {
    let [front, plan] = &open(furnished().glb()).cameras[..] else { panic!("there should be two cameras") };
    assert_eq!((&*front.name, front.lens, front.far), ("front", Lens::Perspective { fov_y: 0.5 }, None));
    assert_near(front.world_from_view.transform_point3(Vec3::ZERO), [0.0, 1.0, 5.0]);
    assert_eq!(
        (&*plan.name, plan.lens, plan.far),
        ("plan", Lens::Orthographic { half_height: 3.0 }, Some(9.0))
    );
    assert_near(plan.world_from_view.transform_vector3(Vec3::NEG_Z), Vec3::NEG_Y);
}

#[test]
fn a_camera_that_sees_nothing_is_skipped() {
    let scene = Folder::new().load(furnished().with("cameras/0/perspective/yfov", 45).glb()).unwrap();
    assert_eq!(scene.cameras.len(), 1);
    assert_warned(&scene, "camera 0 is skipped: its yfov");
}

#[test]
fn a_camera_whose_projection_overflows_is_skipped() {
    for path in ["cameras/0/perspective/yfov", "cameras/1/orthographic/zfar", "cameras/1/orthographic/ymag"] {
        let scene = Folder::new().load(furnished().with(path, 2e-38).glb()).unwrap();
        assert_eq!(scene.cameras.len(), 1, "{path}");
        assert_warned(&scene, "an entry of its projection is not a finite number");
    }
    let scene = Folder::new().load(furnished().with("cameras/1/orthographic/ymag", 3e38).glb()).unwrap();
    assert_warned(&scene, "camera 1 is skipped: its ymag");
}

#[test]
fn lights_stand_at_their_nodes() {
    let [sun, point, spot] = &open(furnished().glb()).lights[..] else {
        panic!("there should be three lights")
    };
    assert_eq!((sun.kind, sun.color * sun.intensity), (LightKind::Sun, Vec3::new(2.0, 1.0, 0.0)));
    assert_near(sun.direction, Vec3::NEG_Y);
    assert_eq!((point.position, point.range), (Vec3::new(1.0, 3.0, 3.0), Some(7.0)));
    assert_eq!(spot.kind, LightKind::Spot { inner_angle: 0.25, outer_angle: 0.5 });
    assert_near(spot.position, [4.0, 1.0, 0.0]);
}

#[test]
fn integers_may_be_written_as_decimals_and_absent_values_as_null() {
    let gltf = Gltf::square().with("accessors/0/count", 4.0).with("nodes/0/mesh", 0.0);
    assert_eq!(areas(&open(gltf.glb())), [0.5; 2]);
    let gltf = Gltf::square().with("nodes/0/name", ()).with("nodes/0/extensions", ()).with("animations", ());
    assert_eq!(areas(&open(gltf.glb())), [0.5; 2]);
    assert_refused(gltf.with("scene", "first").glb(), "string \"first\"");
}

#[test]
fn a_hidden_node_hides_the_meshes_and_lights_under_it_but_no_camera() {
    let with = |visible: bool| {
        let gltf = furnished().with("nodes/1/mesh", 0).with("extensionsRequired", ["KHR_node_visibility"]);
        let file = gltf.with("nodes/0/extensions/KHR_node_visibility/visible", visible).glb();
        let scene = Folder::new().load(file).unwrap();
        (scene.triangles(), scene.lights.len(), scene.cameras.len())
    };
    assert_eq!([with(true), with(false)], [(4, 3, 2), (0, 0, 2)]);
}

#[test]
fn a_name_may_be_a_number_and_a_part_that_is_not_used_may_be_anything() {
    let gltf = Gltf::square().with("nodes/0/name", 7).with("materials", json!([[], {"alphaCutoff": "half"}]));
    assert_eq!(&*open(gltf.glb()).instances[0].name, "7");
}

#[test]
fn a_narrow_picture_holds_all_that_a_camera_framed() {
    let gltf = furnished()
        .with("cameras/0/perspective/aspectRatio", 2)
        .with("cameras/1/orthographic/xmag", 6)
        .with("nodes/2/name", "Hero");
    let cameras = open(gltf.glb()).cameras;
    assert_eq!((&*cameras[0].name, &*cameras[0].node), ("front", "Hero"));
    for camera in cameras {
        let half_height = camera.lens.half_height(4.0);
        let corner = Vec3::new(2.0 * half_height, half_height, -4.0);
        for (aspect, expected) in [(0.5, [1.0, 0.25, 0.0]), (2.0, [1.0, 1.0, 0.0]), (4.0, [0.5, 1.0, 0.0])] {
            let seen = camera.clone().fitted(aspect).clip_from_view(aspect).project_point3(corner);
            assert_near(seen.with_z(0.0), expected);
        }
    }
}

#[test]
fn tight_bounds_touch_a_turned_mesh() {
    let (sine, cosine) = std::f32::consts::FRAC_PI_8.sin_cos();
    let lower_half = Gltf::square().with("accessors/1/count", 3);
    let bounds = open(lower_half.with("nodes/0/rotation", [0.0, 0.0, sine, cosine]).glb()).tight_bounds();
    assert_near(bounds.min, Vec3::ZERO);
    assert_near(bounds.max, [FRAC_1_SQRT_2, 2.0 * FRAC_1_SQRT_2, 0.0]);
}
