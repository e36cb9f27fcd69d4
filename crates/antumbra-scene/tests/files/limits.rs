//! Small files that ask for more than the limits. Each is refused under a cap on memory and time.

use std::fs::File;
use std::process::Command;

use antumbra_scene::{limits, load};
use serde_json::{Value, json};

use crate::builder::{Gltf, data_uri};
use crate::folder::{Folder, assert_failed, assert_refused, open, png};
use crate::obj::TRIANGLE;
use crate::ply;

/// Runs the calling test again, in a process with 768 MiB of address space and 120 s of processor time.
///
/// Only Linux enforces the first, so elsewhere the test simply runs.
fn capped(test: impl FnOnce()) {
    if !cfg!(target_os = "linux") || std::env::var_os("ANTUMBRA_CAPPED").is_some() {
        return test();
    }
    let child = Command::new("sh")
        .args(["-c", "ulimit -v 786432 && ulimit -t 120 && exec \"$0\" --exact \"$1\""])
        .arg(std::env::current_exe().unwrap())
        .arg(std::thread::current().name().unwrap())
        .env("ANTUMBRA_CAPPED", "1")
        .output()
        .unwrap();
    let said = String::from_utf8_lossy(&child.stdout) + String::from_utf8_lossy(&child.stderr);
    assert!(child.status.success() && said.contains(" 1 passed"), "{}\n{said}", child.status);
}

/// The header of a BMP image of the greatest size, which decodes to 1 GiB.
fn vast_image() -> Vec<u8> {
    let side = limits::TEXTURE_SIDE;
    let words = [0, 0, 54, 40, side, side, 24 << 16 | 1, 0, 0, 0, 0, 0, 0];
    [b"BM", words.map(u32::to_le_bytes).as_flattened()].concat()
}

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
    capped(|| {
        let folder = Folder::new();
        File::create(folder.path("huge.glb")).unwrap().set_len(limits::FILE_BYTES + 1).unwrap();
        assert_failed(
            load(&folder.path("huge.glb")),
            &format!("limit of {} for one file", limits::FILE_BYTES),
        );
    });
}

#[test]
fn instances_are_limited() {
    capped(|| {
        let cause = format!("limit of {} instances", limits::INSTANCES);
        assert_refused(copied(Gltf::square(), 1 << 40).glb(), &cause);
        let mut halves = copied(Gltf::square(), limits::INSTANCES / 2 + 1);
        let half = halves.json["nodes"][0].clone();
        halves.push("nodes", half);
        assert_refused(halves.with("scenes/0/nodes", [0, 1]).glb(), &cause);
    });
}

#[test]
fn drawn_triangles_are_limited() {
    capped(|| {
        let mut gltf = Gltf::square().without("indices");
        let positions = zeros(&mut gltf, 300_000);
        let gltf = copied(gltf.attribute("POSITION", positions), limits::DRAWN_TRIANGLES / 100_000 + 1);
        assert_refused(gltf.glb(), &format!("limit of {} drawn triangles", limits::DRAWN_TRIANGLES));
    });
}

#[test]
fn stored_triangles_are_limited() {
    capped(|| {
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
    });
}

#[test]
fn an_accessor_with_no_data_is_limited() {
    capped(|| {
        let mut gltf = Gltf::square();
        let positions = zeros(&mut gltf, 1 << 40);
        assert_refused(
            gltf.attribute("POSITION", positions).glb(),
            &format!("limit of {}", limits::UNBACKED_ELEMENTS),
        );
    });
}

#[test]
fn morph_weights_that_many_nodes_repeat_count_as_decoded_data() {
    capped(|| {
        let gltf = Gltf::square()
            .with("nodes", vec![json!({"mesh": 0}); 70_000])
            .with("meshes/0/primitives/0/targets", vec![json!({}); 70_000]);
        assert_refused(gltf.glb(), &format!("limit of {} bytes", limits::DECODED_BYTES));
    });
}

#[test]
fn texture_size_is_limited() {
    capped(|| {
        let row = |width: u32| {
            Folder::new()
                .with("a.png", png(&vec![[0; 4]; width as usize]))
                .load(Gltf::textured("a.png").glb())
        };
        assert_eq!(row(limits::TEXTURE_SIDE).unwrap().textures[0].size, [limits::TEXTURE_SIDE, 1]);
        assert_failed(row(limits::TEXTURE_SIDE + 1), "texture \"a.png\": 16385x1 passes the limit");
    });
}

#[test]
fn nesting_is_limited() {
    capped(|| {
        let chain = |levels: usize| {
            let nodes = (1..levels).map(|child| json!({"children": [child]})).chain([json!({"mesh": 0})]);
            Gltf::square().with("nodes", nodes.collect::<Value>()).glb()
        };
        assert_eq!(open(chain(limits::NESTING)).triangles(), 2);
        assert_refused(chain(limits::NESTING + 1), &format!("limit of {} levels", limits::NESTING));
    });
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
    capped(|| {
        let face = " 1".repeat(limits::POLYGON_CORNERS + 1);
        assert_refused(
            format!("{TRIANGLE}f{face}\n"),
            &format!("limit of {} corners", limits::POLYGON_CORNERS),
        );
    });
}

#[test]
fn meshes_that_pass_a_limit_only_together_are_refused() {
    capped(|| {
        let mut gltf = Gltf::square();
        let positions = zeros(&mut gltf, limits::UNBACKED_ELEMENTS as u64);
        let strip = json!({"attributes": {"POSITION": positions}, "mode": 5});
        let strips = gltf.clone().with("meshes/0/primitives", vec![strip.clone(); 6]);
        assert_refused(strips.glb(), &format!("limit of {} stored", limits::STORED_TRIANGLES));
        let morphed = gltf
            .with("meshes/0/primitives/0", strip)
            .with("meshes/0/primitives/0/targets", vec![json!({"POSITION": positions}); 90]);
        assert_refused(morphed.glb(), &format!("limit of {} bytes", limits::DECODED_BYTES));
    });
}

#[test]
fn keyframes_count_as_decoded_data() {
    capped(|| {
        let mut gltf = Gltf::square();
        let values = zeros(&mut gltf, limits::UNBACKED_ELEMENTS as u64);
        let times = json!({"componentType": 5126, "type": "SCALAR", "count": limits::UNBACKED_ELEMENTS});
        let samplers = json!([{"input": gltf.push("accessors", times), "output": values}]);
        let channels = vec![json!({"sampler": 0, "target": {"node": 0, "path": "scale"}}); 65];
        gltf.push("animations", json!({"samplers": samplers, "channels": channels}));
        assert_refused(gltf.glb(), &format!("limit of {} bytes", limits::DECODED_BYTES));
    });
}

#[cfg(unix)]
#[test]
fn buffers_count_as_decoded_data() {
    capped(|| {
        let folder = Folder::new();
        File::create(folder.path("a.bin")).unwrap().set_len(limits::FILE_BYTES).unwrap();
        let each = |make: fn(usize) -> Value| (0..5).map(make).collect::<Value>();
        let gltf = Gltf::square()
            .with("buffers", each(|_| json!({"uri": "a.bin"})))
            .with("bufferViews", each(|it| json!({"buffer": it, "byteLength": 36})))
            .with(
                "accessors",
                each(|it| json!({"bufferView": it, "componentType": 5126, "type": "VEC3", "count": 3})),
            )
            .with("meshes/0/primitives", each(|it| json!({"attributes": {"POSITION": it}})));
        assert_failed(
            folder.load(gltf.json.to_string()),
            &format!("limit of {} bytes", limits::DECODED_BYTES),
        );
    });
}

#[test]
fn images_that_pass_the_limit_only_together_are_refused_in_every_format() {
    capped(|| {
        let (folder, cause) = (Folder::new(), format!("limit of {} bytes", limits::DECODED_BYTES));
        let lines = |make: &dyn Fn(usize) -> String| (0..17).map(make).collect::<String>();
        let each = |make: &dyn Fn(usize) -> Value| (0..17).map(make).collect::<Value>();
        (0..17).for_each(|it| drop(folder.write(&format!("{it}.bmp"), vast_image())));

        let mut gltf = Gltf::square();
        let view = gltf.view(&vast_image());
        let gltf = gltf
            .with("meshes/0/primitives", each(&|it| json!({"attributes": {"POSITION": 0}, "material": it})))
            .with(
                "materials",
                each(&|it| json!({"pbrMetallicRoughness": {"baseColorTexture": {"index": it}}})),
            )
            .with("textures", each(&|it| json!({"source": it})));
        for image in
            [json!({"uri": "0.bmp"}), json!({"uri": data_uri(&vast_image())}), json!({"bufferView": view})]
        {
            assert_failed(folder.load(gltf.clone().with("images", vec![image; 17]).glb()), &cause);
        }

        folder.write("a.mtl", lines(&|it| format!("newmtl {it}\nmap_Kd {it}.bmp\n")));
        assert_failed(folder.load(lines(&|it| format!("mtllib a.mtl\nusemtl {it}\n{TRIANGLE}"))), &cause);

        let faces = format!(
            "{}element face 17\nproperty list uchar int vertex_indices\nproperty int texnumber\n\n{}",
            lines(&|it| format!("comment TextureFile {it}.bmp\n")),
            lines(&|it| format!("3 0 1 2 {it}\n")),
        );
        assert_failed(folder.load(ply::square(&["float s", "float t"], "0 0", &faces)), &cause);
    });
}

#[test]
fn an_obj_is_counted_before_it_is_parsed() {
    capped(|| {
        let face = format!("f{}\n", " 1".repeat(50_002));
        let faces = face.repeat(limits::STORED_TRIANGLES as usize / 50_000) + TRIANGLE;
        assert_refused(faces, &format!("limit of {} stored", limits::STORED_TRIANGLES));
        let groups: String = (0..=limits::INSTANCES).map(|it| format!("g {it}\nf 1 1 1\n")).collect();
        assert_refused(groups, &format!("limit of {} instances", limits::INSTANCES));
    });
}

#[test]
fn a_ply_is_held_to_its_header() {
    capped(|| {
        for (from, to, cause) in [
            ("face 1", "face 100000001", format!("limit of {} stored", limits::STORED_TRIANGLES)),
            ("vertex 4", "vertex 4000000000", format!("limit of {} bytes", limits::DECODED_BYTES)),
            ("vertex 4", "vertex 200000000", "cut short".into()),
            ("4 0 1 2 3", &format!("65537{}", " 0".repeat(65_537)), "limit of 65536 corners".into()),
        ] {
            assert_refused(ply::text().replace(from, to), &cause);
        }
    });
}
