//! Users' files, from the flags that open them to their pictures.

use base64::{Engine, prelude::BASE64_STANDARD};
use image::{RgbImage, Rgba, RgbaImage};
use serde_json::json;

use super::*;

impl Folder {
    fn write(&self, name: &str, text: impl ToString) {
        fs::write(self.0.path().join(name), text.to_string()).unwrap();
    }

    /// The picture that `render -o -` writes, and its warnings.
    #[track_caller]
    fn piped(&self, flags: &str) -> (RgbImage, String) {
        let outcome = self.run_with(&format!("render -o - {flags}"), &[]);
        assert_eq!(outcome.code, 0, "{flags}: {}", outcome.err);
        (image::load_from_memory(&outcome.bytes).unwrap().into_rgb8(), outcome.err)
    }

    #[track_caller]
    fn traced(&self, flags: &str) -> RgbImage {
        self.piped(&format!("{flags} --size 96x64 --show visibility --traced")).0
    }
}

/// The table with each vertex moved.
fn table(moved: impl Fn([f64; 3]) -> [f64; 3]) -> String {
    let line = |line: &str| {
        let Some(numbers) = line.strip_prefix("v ") else { return format!("{line}\n") };
        let numbers: Vec<f64> = numbers.split(' ').map(|number| number.parse().unwrap()).collect();
        let [x, y, z] = moved(numbers.try_into().unwrap());
        format!("v {x:.3} {y:.3} {z:.3}\n")
    };
    TABLE.lines().map(line).collect()
}

/// Level squares 2 units wide, a sun overhead, and a camera that looks down on exactly one square from y = 5.
///
/// Node 0 is at y = 0, and has material 0 with `texture.png`. Node 1 is plain, and 1 unit under it.
fn squares(material: Value) -> Value {
    let corners = [[-1.0_f32, -1.0], [-1.0, 1.0], [1.0, 1.0], [1.0, -1.0]];
    let numbers = corners.iter().flat_map(|&[x, z]| [x, 0.0, z, (x + 1.0) / 2.0, (z + 1.0) / 2.0]);
    let bytes: Vec<u8> = numbers.flat_map(f32::to_le_bytes).collect();
    let accessor = |offset: u32, kind: &str| json!({"bufferView": 0, "byteOffset": offset, "componentType": 5126, "count": 4, "type": kind});
    let mesh = |material: Value| json!({"primitives": [{"attributes": {"POSITION": 0, "TEXCOORD_0": 1}, "mode": 6, "material": material}]});
    let down = [-1, 0, 0, 1];
    json!({
        "asset": {"version": "2.0"},
        "scenes": [{"name": "Both", "nodes": [0, 1, 2, 3]}, {"name": "Unlit", "nodes": [0, 2]}, {"name": "Empty"}],
        "nodes": [
            {"mesh": 0},
            {"mesh": 1, "translation": [0, -1, 0]},
            {"name": "Hero", "camera": 0, "translation": [0, 5, 0], "rotation": down},
            {"extensions": {"KHR_lights_punctual": {"light": 0}}, "rotation": down},
        ],
        "cameras": [{"name": "Camera.001", "orthographic": {"xmag": 1, "ymag": 1, "znear": 0, "zfar": 9}}],
        "extensions": {"KHR_lights_punctual": {"lights": [{"type": "directional"}]}},
        "meshes": [mesh(0.into()), mesh(Value::Null)],
        "materials": [material],
        "textures": [{"source": 0, "sampler": 0}],
        "samplers": [{"magFilter": 9728}],
        "images": [{"uri": "texture.png"}],
        "accessors": [accessor(0, "VEC3"), accessor(12, "VEC2")],
        "bufferViews": [{"buffer": 0, "byteLength": bytes.len(), "byteStride": 20}],
        "buffers": [{"uri": format!("data:;base64,{}", BASE64_STANDARD.encode(&bytes))}],
    })
}

/// A folder with a `texture.png` of four texels: green on one diagonal, and clear black on the other.
fn with_checkers() -> Folder {
    let folder = Folder::new();
    let checkers = RgbaImage::from_fn(2, 2, |x, y| Rgba(if x == y { [0, 255, 0, 255] } else { [0; 4] }));
    checkers.save(folder.0.path().join("texture.png")).unwrap();
    folder
}

fn share(picture: &RgbImage, of: impl Fn([u8; 3]) -> bool) -> f32 {
    picture.pixels().filter(|pixel| of(pixel.0)).count() as f32 / picture.pixels().len() as f32
}

fn is_green([red, green, _]: [u8; 3]) -> bool {
    green > red.saturating_add(100)
}

#[test]
fn flags_and_info_speak_in_the_files_own_coordinates() {
    let folder = Folder::new();
    folder.write("survey.obj", table(|[x, y, z]| [500_000.05 + x, 5_400_000.2 - z, 300.0 + y]));
    let near = folder.traced("table.obj --eye 3,3,-5 --target 0,0.2,0 --lamp 0.5,3,-1");
    let far = folder.traced(
        "survey.obj --up z --eye 500003.05,5400005.2,303 --target 500000.05,5400000.2,300.2 \
        --lamp 500000.55,5400001.2,303",
    );
    assert!(mean_difference(&near, &far) < 5e-4 && share(&near, |pixel| pixel[0] == 0) > 0.02);
    assert!(mean_difference(&folder.traced("table.obj"), &folder.traced("survey.obj --up z")) < 5e-4);
    for up in ["y", "z"] {
        let bounds = &folder.json(&format!("info survey.obj --json --up {up}"))["bounds"];
        assert_eq!(*bounds, json!([[499_999.05, 5_399_999.2, 300.0], [500_001.05, 5_400_001.2, 301.0]]));
    }
}

#[test]
fn a_nearest_cut_out_is_a_checkerboard_in_the_picture_and_in_the_shadow() {
    let folder = with_checkers();
    let color = json!({"baseColorTexture": {"index": 0}, "metallicFactor": 0});
    let mut file = squares(json!({"alphaMode": "MASK", "alphaCutoff": 0.9, "pbrMetallicRoughness": color}));
    folder.write("above.gltf", &file);
    file["nodes"][2]["translation"][1] = json!(-0.5);
    folder.write("between.gltf", file);
    for how in ["", " --traced"] {
        let lit = folder.piped(&format!("above.gltf --size 64x64{how}")).0;
        let shadow = folder.piped(&format!("between.gltf --size 64x64 --show visibility{how}")).0;
        for share in [share(&lit, is_green), share(&shadow, |pixel| pixel[0] < 128)] {
            assert!((share - 0.5).abs() < 0.03, "{share}{how}");
        }
    }
}

#[test]
fn an_emissive_texture_glows_and_a_narrow_picture_crops_nothing() {
    let folder = with_checkers();
    let black = json!({"baseColorFactor": [0, 0, 0, 1]});
    let material =
        json!({"emissiveFactor": [1, 1, 1], "emissiveTexture": {"index": 0}, "pbrMetallicRoughness": black});
    folder.write("glow.gltf", squares(material));
    for how in ["", " --traced"] {
        // The square spans the width, and so half of the height.
        let picture = folder.piped(&format!("glow.gltf --size 32x64 --camera Hero{how}")).0;
        assert!((share(&picture, is_green) - 0.25).abs() < 0.02, "{how}");
    }
}

#[test]
fn a_scene_and_a_ground_are_chosen_and_an_empty_picture_says_why() {
    let folder = Folder::new();
    let mut file = squares(json!({}));
    file["scene"] = 2.into();
    folder.write("three.gltf", file);
    let said = folder.run_with("info three.gltf", &[]).err;
    assert!(said.contains("0 \"Both\", 1 \"Unlit\"") && said.contains("--scene"), "{said}");
    let info = folder.json("info three.gltf --json --scene Unlit --no-ground --ground");
    assert_eq!([&info["triangles"], &info["scene"], &info["ground"]], [&json!(2), &json!(1), &json!(true)]);

    let shadowed = |flags: &str| share(&folder.traced(flags), |pixel| pixel[0] == 0);
    assert!(shadowed("three.gltf --scene 1") == 0.0 && shadowed("three.gltf --scene 1 --ground") > 0.02);
    assert!(shadowed("table.obj --no-ground --sun 0,90") < 0.02 && shadowed("table.obj --sun 0,90") > 0.05);

    let warnings = |flags: &str| folder.piped(&format!("table.obj --size 32x32 --traced {flags}")).1;
    assert_eq!(warnings("--eye 0,2,5"), "");
    assert!(
        warnings("--eye 0,2,5 --target 0,2,9").contains("shows nothing of the scene: the camera looks away")
    );
}

#[test]
fn standard_output_holds_the_picture_alone() {
    let folder = Folder::new();
    let outcome = folder.run_with("render table.obj --size 32x32 --show error -o -", &[]);
    assert_eq!(folder.run_with("compare table.obj -o -", &[]).code, 2);
    assert!(outcome.err.contains("leak") && folder.files() == ["table.obj"], "{}", outcome.err);
    folder.succeed("render table.obj --size 32x32 --show error -o out.png");
    assert_eq!(outcome.bytes, fs::read(folder.0.path().join("out.png")).unwrap());
}
