//! Opening files, playing them, and saving pictures.

use std::{
    path::{Path, PathBuf},
    sync::Arc,
};

use base64::{Engine, prelude::BASE64_STANDARD};
use eframe::egui::DroppedFile;

use super::*;

#[derive(Debug)]
struct Dropped(PathBuf);

impl DroppedFile for Dropped {
    fn path(&self) -> &Path {
        &self.0
    }

    fn bytes(&self) -> Result<Vec<u8>, String> {
        std::fs::read(&self.0).map_err(|error| error.to_string())
    }
}

impl Window {
    fn drop_file(&mut self, path: &Path) {
        self.0.input_mut().dropped_files.push(Arc::new(Dropped(path.into())));
        self.settle();
    }
}

/// A triangle that slides sideways for ten seconds, with no camera and no light.
fn sliding_triangle() -> String {
    let numbers = [
        [0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0, 0.0].as_slice(),
        &[0.0, 10.0],
        &[0.0, 0.0, 0.0, 2.0, 0.0, 0.0],
    ];
    let bytes: Vec<u8> = numbers.concat().into_iter().flat_map(f32::to_le_bytes).collect();
    let accessor = |offset: u32, count: u32, kind: &str| serde_json::json!({ "bufferView": 0, "byteOffset": offset, "componentType": 5126, "count": count, "type": kind });
    let uri = format!("data:application/octet-stream;base64,{}", BASE64_STANDARD.encode(&bytes));
    let file = serde_json::json!({
        "asset": { "version": "2.0" },
        "scenes": [{ "nodes": [0] }],
        "nodes": [{ "mesh": 0 }],
        "meshes": [{ "primitives": [{ "attributes": { "POSITION": 0 } }] }],
        "animations": [{
            "samplers": [{ "input": 1, "output": 2 }],
            "channels": [{ "sampler": 0, "target": { "node": 0, "path": "translation" } }],
        }],
        "accessors": [accessor(0, 3, "VEC3"), accessor(36, 2, "SCALAR"), accessor(44, 2, "VEC3")],
        "bufferViews": [{ "buffer": 0, "byteLength": bytes.len() }],
        "buffers": [{ "byteLength": bytes.len(), "uri": uri }],
    });
    file.to_string()
}

#[test]
fn bad_files_show_their_error_and_a_dropped_one_plays() {
    let folder = tempfile::tempdir().unwrap();
    let [broken, missing, good] =
        ["broken.glb", "missing.obj", "good.gltf"].map(|name| folder.path().join(name));
    std::fs::write(&broken, "glTF and then nonsense").unwrap();
    std::fs::write(&good, sliding_triangle()).unwrap();

    let mut window =
        Window::open(&[broken.to_str().unwrap(), "--show", "visibility", "--projection", "uniform"]);
    assert!(window.says("broken.glb") && window.app().open.is_none());
    window.drop_file(&good);
    let start = window.picture();
    assert!(!window.says("broken.glb"));
    window.drop_file(&missing);
    assert!(window.says("missing.obj") && window.picture() == start);
    window.click("Dismiss");
    assert!(!window.says("missing.obj"));

    window.click("Play");
    window.0.run_steps(10);
    window.click("Pause");
    let (played, time) = (window.picture(), window.scene().setup.time);
    assert!((1.0..2.0).contains(&time) && played != start, "{time}");
    window.slide_to_middle("Time");
    assert!(window.picture() != played && (window.scene().setup.time - 5.0).abs() < 0.5);

    window.click("Open…");
    window.click("shapes");
    window.settle();
    assert_eq!(window.scene().document.args.name(), "shapes");
}

#[test]
fn a_screenshot_is_the_full_picture_and_replaces_no_file() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("antumbra-1.png"), "mine").unwrap();
    let mut window = Window::open(&["shapes", "--projection", "uniform", "--filter", "nearest"]);
    window.0.state_mut().as_mut().unwrap().folder = folder.path().into();
    window.click("Ray tracing");
    window.click("Screenshot");
    let shown = window.picture();
    let saved = image::open(folder.path().join("antumbra-2.png")).unwrap().into_rgba8();
    assert!(saved.as_chunks().0 == shown.pixels && window.app().screen.layers.len() == 2);
    assert_eq!(std::fs::read(folder.path().join("antumbra-1.png")).unwrap(), b"mine");

    folder.close().unwrap();
    window.click("Screenshot");
    window.settle();
    assert!(window.says("there is no folder"));
}

#[test]
fn a_far_scene_is_chosen_laid_down_and_lifted_off_the_ground_as_the_copied_command_has_it() {
    let mut file: serde_json::Value = serde_json::from_str(&sliding_triangle()).unwrap();
    let far = serde_json::json!({"translation": [500_000.1, 5_400_000.2, 0], "children": [0]});
    file["nodes"].as_array_mut().unwrap().push(far);
    file["scenes"] = serde_json::json!([{"name": "Empty"}, {"name": "Main", "nodes": [1]}]);
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("site.gltf");
    std::fs::write(&path, file.to_string()).unwrap();

    let mut window = Window::open(&[
        path.to_str().unwrap(),
        "--size",
        "300x400",
        "--show",
        "visibility",
        "--projection",
        "uniform",
    ]);
    assert!(window.says("also has scene 1"));
    window.click("Chosen scene");
    window.click("1: Main");
    let standing = window.picture();
    window.click("Z up");
    assert!(window.picture() != standing);
    let [model, ground] = window.scene().document.scene.instance_bounds()[..] else { panic!("no ground") };
    assert!(model.size().y == 0.0 && ground.max.y < model.min.y);

    window.click("Add lamp");
    let lamp = window.scene().setup.staging.lamp[0].0;
    assert!((lamp.y - 5_400_000.0).abs() < 10.0, "{lamp}");
    let shown = window.picture();
    window.assert_copied_command_draws(&shown);

    window.click("Add a ground");
    window.settle();
    assert_eq!(window.scene().document.scene.instances.len(), 1);
    assert!(window.copy("Copy command").contains("--scene 1 --up z --no-ground"));
}
