//! Files that must be refused, each by a message that names the file and the cause. A flaw leaves them no triangle.

use std::io::ErrorKind;
use std::net::TcpListener;

use antumbra_scene::load;
use serde_json::json;

use crate::builder::Gltf;
use crate::folder::{Folder, assert_failed, assert_refused, assert_warned, png};
use crate::gltf::sparse;
use crate::obj::{PAINTED, TRIANGLE};

const LFS_POINTER: &str = "version https://git-lfs.github.com/spec/v1\noid sha256:00\nsize 12\n";

#[test]
fn files_that_are_no_scene_say_what_they_are() {
    let folder = Folder::new();
    assert_failed(load(&folder.path("gone.glb")), "no such file");
    assert_failed(load(&folder.path("")), "it is a folder");
    assert_refused(png(&[[0; 4]]), "format is unknown");
    for (text, cause) in [
        ("", "empty"),
        ("\u{FEFF} \r\n", "blank"),
        (LFS_POINTER, "git lfs pull"),
        ("LASF", "point cloud"),
        ("Kaydara FBX Binary", "FBX"),
        ("\n<!DOCTYPE html>", "web page"),
        ("\u{FEFF}<!DOCTYPE html>", "web page"),
        ("{\"name\": 1}", "JSON but not glTF"),
        ("newmtl m\nKd 1 1 1\n", "not glTF, GLB, STL, PLY or an OBJ"),
    ] {
        assert_refused(text, cause);
    }
}

#[test]
fn a_gltf_cut_anywhere_says_so() {
    let (folder, gltf) = (Folder::new(), Gltf::square());
    for (bytes, shortest) in [(gltf.glb(), 4), (gltf.embedded().into_bytes(), 1)] {
        for length in shortest..bytes.len() {
            assert_failed(folder.load(&bytes[..length]), "cut short");
        }
    }
}

#[test]
fn a_bad_buffer_is_named() {
    let gltf = Gltf::square();
    let folder = Folder::new().with("cut.bin", &gltf.data[..9]).with("lfs.bin", LFS_POINTER);
    assert_failed(folder.load(gltf.external("gone.bin")), "buffer \"gone.bin\": no such file");
    assert_failed(folder.load(gltf.external("cut.bin")), "buffer \"cut.bin\" is cut short");
    assert_failed(folder.load(gltf.external("lfs.bin")), "buffer \"lfs.bin\": it is a Git LFS pointer");
    assert_refused(gltf.external("data:;base64,???"), "buffer 0: its base64 data is damaged");
}

#[test]
fn each_flaw_in_a_gltf_is_named() {
    for (path, value, cause) in [
        ("asset/version", json!("1.0"), "version \"1.0\""),
        ("asset/minVersion", json!("2.1"), "minVersion is \"2.1\""),
        ("extensionsRequired", json!(["EXT_unheard_of"]), "extension \"EXT_unheard_of\""),
        ("nodes/0/mesh", json!(1), "mesh 1 is past the end"),
        ("nodes/0/mesh", json!(0.5), "node 0: its mesh: invalid type"),
        ("nodes/0/children", json!([0]), "cycle"),
        ("nodes", json!([{"children": [1]}, {"children": [2]}, {"children": [1]}]), "cycle"),
        ("nodes/0/scale", json!([1e30, 1, 1]), "node 0: its transform is not a finite number"),
        (
            "nodes",
            json!([{"children": [1], "rotation": [0, 0, 0]}, {"mesh": 0}]),
            "node 0: rotation: invalid length",
        ),
        ("meshes/0/primitives/0/mode", json!(7), "mode 7"),
        ("meshes/0/primitives/0/attributes/POSITION", json!(-1), "POSITION: invalid value"),
        ("accessors/0/count", json!("4"), "accessor 0: count: invalid type"),
        ("accessors/0/count", json!(2), "index 2 is past the end of its 2 vertices"),
        ("accessors/0/count", json!(u64::MAX), "past the end of a buffer view"),
        ("accessors/0/type", json!("VEC2"), "POSITION: its elements have 2 components"),
        ("bufferViews/0/byteStride", json!(4), "stride of 4 bytes"),
    ] {
        assert_refused(Gltf::square().with(path, value).glb(), cause);
    }
    assert_refused(sparse().with("accessors/0/count", 2).glb(), "sparse index 2 is past the end");
    let mut not_a_number = Gltf::square();
    not_a_number.data[..4].copy_from_slice(&f32::NAN.to_le_bytes());
    assert_refused(not_a_number.glb(), "a position is not a finite number");
}

#[test]
fn each_flaw_in_an_obj_is_named_with_its_line() {
    for (last, cause) in [
        ("f 1 2 4\n", "vertex 4 is past the end"),
        ("f 1 2 -4\n", "vertex -4 is before the start"),
        ("f 0 1 2\n", "the corner \"0\" names no vertex"),
        ("f 1 2 x\n", "\"x\" is not an index"),
        ("f 1 2", "a face needs 3 corners and this has 2: the file is cut short"),
        ("v 1 2", "a vertex needs 3 coordinates and this has 2: the file is cut short"),
        ("v 1 nan 2\nf 1 2 4\n", "a coordinate is not a finite number"),
    ] {
        assert_refused(format!("{}{last}", TRIANGLE.replace("f 1 2 3", "")), &format!("line 5: {cause}"));
    }
    assert_refused("v 0 0 0\n", "no faces");
    assert_refused("v 0 0 0\nsurf 0 1 0 1 1 1 1\n", "only free-form");
}

#[test]
fn a_url_is_never_fetched() {
    let server = TcpListener::bind("127.0.0.1:0").unwrap();
    server.set_nonblocking(true).unwrap();
    let url = format!("http://{}/a.mtl", server.local_addr().unwrap());
    assert_refused(Gltf::square().external(&url), "the network is never used");
    for file in [Gltf::textured(&url).glb(), PAINTED.replace("a.mtl", &url).into()] {
        assert_warned(&Folder::new().load(file).unwrap(), "the network is never used");
    }
    assert_eq!(server.accept().unwrap_err().kind(), ErrorKind::WouldBlock);
}

/// Opening a pipe that has no writer would never return.
#[cfg(unix)]
#[test]
fn only_regular_files_are_opened() {
    let folder = Folder::new();
    let pipe = folder.path("pipe");
    assert!(std::process::Command::new("mkfifo").arg(&pipe).status().unwrap().success());
    std::os::unix::fs::symlink(&pipe, folder.path("a.mtl")).unwrap();
    assert_failed(load(&pipe), "only regular files");
    assert_failed(folder.load(Gltf::square().external(pipe.to_str().unwrap())), "only regular files");
    for file in [Gltf::textured("pipe").glb(), PAINTED.into()] {
        assert_warned(&folder.load(file).unwrap(), "only regular files");
    }
}
