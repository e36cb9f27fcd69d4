//! Small files that ask for more than the limits. Were the memory taken first, these would be slow or abort.

use std::fs::File;

use antumbra_scene::{limits, load};
use serde_json::{Value, json};

use crate::builder::Gltf;
use crate::folder::{Folder, assert_failed, assert_refused, open, png};
use crate::obj::TRIANGLE;

/// Adds an accessor of `count` zero vectors, which take no room in the file.
fn zeros(gltf: &mut Gltf, count: u64) -> usize {
    gltf.push("accessors", json!({"componentType": 5126, "type": "VEC3", "count": count}))
}

fn copied(mut gltf: Gltf, count: u64) -> Gltf {
    let places = zeros(&mut gltf, count);
    gltf.with("nodes/0/extensions/EXT_mesh_gpu_instancing/attributes/TRANSLATION", places)
}

/// The file is one hole, which only some systems store for free.
#[cfg(unix)]
#[test]
fn file_size_is_limited() {
    let folder = Folder::new();
    File::create(folder.path("huge.glb")).unwrap().set_len(limits::FILE_BYTES + 1).unwrap();
    assert_failed(load(&folder.path("huge.glb")), &format!("limit of {} for one file", limits::FILE_BYTES));
}

#[test]
fn instances_are_limited() {
    assert_refused(
        copied(Gltf::square(), 1 << 40).glb(),
        &format!("limit of {} instances", limits::INSTANCES),
    );
}

#[test]
fn drawn_triangles_are_limited() {
    let mut gltf = Gltf::square().without("indices");
    let positions = zeros(&mut gltf, 300_000);
    let gltf = copied(gltf.attribute("POSITION", positions), limits::DRAWN_TRIANGLES / 100_000 + 1);
    assert_refused(gltf.glb(), &format!("limit of {} drawn triangles", limits::DRAWN_TRIANGLES));
}

#[test]
fn stored_triangles_are_limited() {
    let (folder, count) = (Folder::new(), limits::STORED_TRIANGLES + 3);
    File::create(folder.path("a.bin")).unwrap().set_len(count).unwrap();
    let strip = Gltf::square()
        .with("meshes/0/primitives/0/mode", 5)
        .with("accessors/1/count", count)
        .with("bufferViews/1", json!({"buffer": 0, "byteLength": count}));
    assert_failed(
        folder.load(strip.external("a.bin")),
        &format!("limit of {} stored", limits::STORED_TRIANGLES),
    );
}

#[test]
fn an_accessor_with_no_data_is_limited() {
    let mut gltf = Gltf::square();
    let positions = zeros(&mut gltf, 1 << 40);
    assert_refused(
        gltf.attribute("POSITION", positions).glb(),
        &format!("limit of {}", limits::UNBACKED_ELEMENTS),
    );
}

#[test]
fn morph_weights_that_many_nodes_repeat_count_as_decoded_data() {
    let gltf = Gltf::square()
        .with("nodes", vec![json!({"mesh": 0}); 70_000])
        .with("meshes/0/primitives/0/targets", vec![json!({}); 70_000]);
    assert_refused(gltf.glb(), &format!("limit of {} bytes", limits::DECODED_BYTES));
}

#[test]
fn texture_size_is_limited() {
    let row = |width: u32| {
        Folder::new().with("a.png", png(&vec![[0; 4]; width as usize])).load(Gltf::textured("a.png").glb())
    };
    assert_eq!(row(limits::TEXTURE_SIDE).unwrap().textures[0].size, [limits::TEXTURE_SIDE, 1]);
    assert_failed(row(limits::TEXTURE_SIDE + 1), "texture \"a.png\": 16385x1 passes the limit");
}

#[test]
fn nesting_is_limited() {
    let chain = |levels: usize| {
        let nodes = (1..levels).map(|child| json!({"children": [child]})).chain([json!({"mesh": 0})]);
        Gltf::square().with("nodes", nodes.collect::<Value>()).glb()
    };
    assert_eq!(open(chain(limits::NESTING)).triangles(), 2);
    assert_refused(chain(limits::NESTING + 1), &format!("limit of {} levels", limits::NESTING));
}

#[test]
fn deep_json_does_not_overflow_the_stack() {
    let deep = "[".repeat(200_000) + &"]".repeat(200_000);
    let text = |gltf: Gltf| gltf.with("extras", "deep").embedded().replace("\"deep\"", &deep);
    assert_eq!(open(text(Gltf::square())).triangles(), 2);
    assert_refused(text(Gltf::square().with("scene", "first")), "not valid glTF");
}

#[test]
fn polygon_corners_are_limited() {
    let face = " 1".repeat(limits::POLYGON_CORNERS + 1);
    assert_refused(format!("{TRIANGLE}f{face}\n"), &format!("limit of {} corners", limits::POLYGON_CORNERS));
}
