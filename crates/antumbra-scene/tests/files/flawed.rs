//! Files with a flaw in one part. Each loses that part, keeps its triangles, and gives one warning.

use antumbra_scene::{AlphaMode, Scene};
use glam::Vec3;
use serde_json::json;

use crate::animation::{morphed, skinned, sliding};
use crate::builder::{Gltf, data_uri};
use crate::folder::{Folder, assert_warned, png};
use crate::gltf::furnished;
use crate::shape::{assert_bounds, assert_near};

/// Loads a square whose one warning holds `words`.
#[track_caller]
fn forgiven(gltf: &Gltf, words: &str) -> Scene {
    let scene = Folder::new().load(gltf.glb()).unwrap();
    assert_warned(&scene, words);
    assert_eq!(scene.triangles(), 2, "{words}");
    scene
}

#[test]
fn a_flawed_track_is_dropped_and_its_neighbour_plays() {
    let mut gltf = sliding(Gltf::square(), "LINEAR", &[2.0, 10.0]);
    let (one_key, backward) = (gltf.floats(&[[5.0; 3]]), gltf.floats(&[[3.0], [1.0]]));
    let sampler = gltf.json["animations"][0]["samplers"][0].clone();
    let channel = |sampler, path| json!({"sampler": sampler, "target": {"node": 0, "path": path}});
    let gltf = gltf
        .with("animations/0/samplers", vec![sampler; 2])
        .with("animations/0/channels", [channel(0, "translation"), channel(1, "scale")]);
    for (path, value, words) in [
        ("samplers/1/output", json!(one_key), "output: 2 keyframes need 6 numbers"),
        ("samplers/1/input", json!(backward), "input: its keyframes' times do not increase"),
        ("samplers/1/input", json!(99), "input: accessor 99 is past the end"),
        ("samplers/1/interpolation", json!(0), "sampler 1: interpolation: invalid type"),
        ("samplers/1/interpolation", json!("BEZIER"), "the interpolation \"BEZIER\""),
        ("channels/1/sampler", json!(-1), "sampler: invalid value"),
        ("channels/1/target/node", json!(7), "node 7 is past the end"),
        ("channels/1", json!({"sampler": 1}), "missing field `target`"),
    ] {
        let flawed = gltf.clone().with(&format!("animations/0/{path}"), value);
        let mut scene = forgiven(&flawed, &format!("animation 0: channel 1 is skipped: {words}"));
        scene.pose(0, 2.0);
        assert_bounds(&scene, [6.0, 0.0, 0.0], [7.0, 1.0, 0.0]);
    }
}

#[test]
fn a_flawed_light_or_camera_is_dropped_and_the_others_stay() {
    const LIGHTS: &str = "extensions/KHR_lights_punctual/lights";
    for (path, value, words, left) in [
        ("nodes/3/scale".to_owned(), json!([0, 0, 0]), "light 0 is skipped: it has no direction", (2, 2)),
        (format!("{LIGHTS}/1/type"), json!("area"), "light 1 is skipped: the type \"area\"", (2, 2)),
        (format!("{LIGHTS}/1/color"), json!([1, 1]), "light 1 is skipped: color", (2, 2)),
        (format!("{LIGHTS}/2/spot/outerConeAngle"), json!(0), "outerConeAngle", (2, 2)),
        ("nodes/4/extensions/KHR_lights_punctual/light".into(), json!(9), "light 9 is past the end", (2, 2)),
        ("nodes/4/extensions/KHR_lights_punctual".into(), json!({}), "missing field `light`", (2, 2)),
        ("cameras/0/perspective/znear".into(), json!("near"), "perspective.znear", (3, 1)),
        ("cameras/0/perspective".into(), json!({"znear": 1}), "missing field `yfov`", (3, 1)),
        (
            "nodes/2/translation".into(),
            json!([0, null, 5]),
            "camera 0 is skipped: node 2: translation",
            (3, 1),
        ),
        ("nodes/4/scale".into(), json!([1e30, 1, 1]), "light 1 is skipped: node 4: its transform", (2, 2)),
        ("nodes/1/camera".into(), json!(-1), "node 1: its camera is skipped", (3, 1)),
    ] {
        let scene = forgiven(&furnished().with(&path, value), words);
        assert_eq!((scene.lights.len(), scene.cameras.len()), left, "{path}");
    }
}

#[test]
fn a_flawed_material_keeps_its_other_fields() {
    let gltf = Gltf::textured(&data_uri(&png(&[[9; 4]]))).with("materials/0/alphaMode", "MASK");
    for (path, value, words, textured) in [
        ("materials/0/pbrMetallicRoughness/baseColorFactor", json!([1, 0, 0]), "baseColorFactor", true),
        ("materials/0/emissiveFactor", json!([1, "1", 1]), "emissiveFactor[1]", true),
        ("materials/0/pbrMetallicRoughness/baseColorTexture", json!({}), "baseColorTexture", false),
        ("materials/0/pbrMetallicRoughness/baseColorTexture/index", json!(4), "texture 4 is past", false),
        ("textures/0/sampler", json!(0), "sampler 0 is skipped", true),
        ("textures/0/source", json!(-1), "texture 0 loses a field: source", false),
        ("images/0", json!({"uri": 5}), "image 0: uri", false),
        ("images/0", json!({"bufferView": 50}), "buffer view 50 is past the end", false),
    ] {
        let material = forgiven(&gltf.clone().with(path, value), words).materials.remove(0);
        assert_eq!((material.alpha, material.texture.is_some()), (AlphaMode::Mask(0.5), textured), "{path}");
    }
    forgiven(&gltf.clone().with("materials/0/alphaMode", "mask"), "alphaMode \"mask\"");
    forgiven(&gltf.clone().with("meshes/0/primitives/0/material", 1), "material 1 is past the end");
    forgiven(&gltf.with("meshes/0/primitives/0/material", -1), "mesh 0: its material is skipped");
}

#[test]
fn a_flawed_attribute_is_dropped() {
    for (name, width) in [("NORMAL", 3), ("COLOR_0", 3), ("TEXCOORD_0", 2)] {
        let mut gltf = Gltf::textured(&data_uri(&png(&[[9; 4]])));
        let short = gltf.accessor(&[0; 12], 5126, width, 1);
        let not_numbers = gltf.accessor(&[255; 48], 5126, width, 4);
        let uncounted = gltf.push("accessors", json!({"componentType": 5126, "type": "VEC3"}));
        for accessor in [json!(short), json!(not_numbers), json!(uncounted), json!(1), json!(99), json!(-1)] {
            let flawed = gltf.clone().with(&format!("meshes/0/primitives/0/attributes/{name}"), accessor);
            let mesh = forgiven(&flawed, &format!("mesh 0: {name} is skipped")).meshes.remove(0);
            assert_near(mesh.normals[0], Vec3::Z);
            assert!(mesh.colors.iter().all(|&color| color == [1.0; 4]));
        }
    }
}

#[test]
fn a_flawed_skin_or_morph_target_leaves_the_mesh_at_rest() {
    let unskinned = forgiven(&skinned().with("skins/0/joints", [1]), "its skin is skipped: joint 1 is past");
    assert_bounds(&unskinned, [50.0, 0.0, 0.0], [51.0, 1.0, 0.0]);
    forgiven(&skinned().attribute("WEIGHTS_0", 0), "WEIGHTS_0 is skipped");
    let unmorphed = morphed().with("meshes/0/primitives/0/targets/0/POSITION", 1);
    assert_bounds(&forgiven(&unmorphed, "morph target 0: POSITION is skipped"), [0.0; 3], [1.0, 1.0, 0.0]);
}

#[test]
fn a_required_extension_that_changes_only_shading_is_a_warning() {
    for name in ["KHR_techniques_webgl", "KHR_materials_sheen", "EXT_lights_image_based"] {
        forgiven(&Gltf::square().with("extensionsRequired", [name]), &format!("\"{name}\" is skipped"));
    }
}
