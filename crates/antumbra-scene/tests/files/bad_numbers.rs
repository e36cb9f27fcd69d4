//! One bad number among the geometry. It costs the faces, meshes or nodes that use it, and gives one warning.

use antumbra_scene::Scene;
use serde_json::{Value, json};

use crate::animation::{morphed, skinned};
use crate::builder::{Gltf, SQUARE};
use crate::folder::{Folder, assert_failed, assert_refused, assert_warned, open};
use crate::gltf::{furnished, instanced};
use crate::obj::TRIANGLE;
use crate::ply;
use crate::shape::{areas, assert_bounds, triangles};

/// Loads a file whose one warning holds `words`, and of which so many triangles are `left`.
#[track_caller]
fn salvaged(file: impl AsRef<[u8]>, words: &str, left: u64) -> Scene {
    let scene = Folder::new().load(file).unwrap();
    assert_warned(&scene, words);
    assert_eq!(scene.triangles(), left, "{words}");
    scene
}

/// The square, and under node 1 two nodes that share a second mesh, which has accessor and view 2 to itself.
fn three_squares() -> Gltf {
    let mut gltf = Gltf::square();
    let positions = gltf.floats(&SQUARE.map(|[x, y, _]| [x, y, 5.0]));
    gltf.push("meshes", json!({"primitives": [{"attributes": {"POSITION": positions}, "indices": 1}]}));
    gltf.with("nodes", json!([{"mesh": 0}, {"children": [2, 3]}, {"mesh": 1}, {"mesh": 1}]))
        .with("scenes/0/nodes", [0, 1])
}

#[test]
fn in_an_obj_it_costs_the_faces_that_use_it() {
    for (more, words) in [
        ("v 1 nan 2\n", "a vertex that no face uses is skipped: line 2: a coordinate is not a finite"),
        ("v 1 1e30 2\nf 1 2 3\nf 4 3 2 1\n", "2 faces are skipped: line 2: a coordinate"),
        ("v 1 one 2 nan 0 0\nf 1 2 3\n", "1 face is skipped: line 2: \"one\" is not a number"),
        ("v 1 2\nf 1 2 3\n", "1 face is skipped: line 2: a vertex needs 3 coordinates"),
        ("f 1 2 4\n", "1 face is skipped: line 2: vertex 4 is past the end"),
        ("f 1 2 -4\n", "1 face is skipped: line 2: vertex -4 is before the start"),
        ("f 0 1 2\n", "1 face is skipped: line 2: the corner \"0\" names no vertex"),
        ("f 1 2 nan\n", "1 face is skipped: line 2: \"nan\" is not an index"),
    ] {
        for object in ["o lost", "o kept"] {
            let sound = TRIANGLE.replace("1 2 3", "-3 -2 -1");
            let scene = salvaged(format!("{object}\n{more}o kept\n{sound}"), words, 1);
            assert_eq!(triangles(&scene), triangles(&open(TRIANGLE)), "{more}");
            assert_eq!((scene.meshes.len(), &*scene.instances[0].name), (1, "kept"));
        }
    }
}

#[test]
fn in_a_ply_it_costs_the_faces_that_use_it() {
    let halves =
        ply::square(&[], "", "element face 2\nproperty list int int vertex_indices\n\n3 0 1 2\n3 0 2 3");
    for (from, to, words) in [
        ("1 0 0", "1 nan 0", "line 11: a coordinate is not a finite number"),
        ("1 0 0", "1 x 0", "line 11: \"x\" is not a number"),
        ("1 0 0", "1 0", "line 11: it has fewer numbers"),
        ("3 0 1 2", "3 0 4 2", "line 14: vertex 4 is not among the file's 4"),
        ("3 0 1 2", "-3 0 1 2", "line 14: -3 is not the length of a list"),
        ("3 0 1 2", "99999 0 1 2", "line 14: it has fewer numbers"),
    ] {
        let scene = salvaged(halves.replace(from, to), &format!("1 face is skipped: {words}"), 1);
        assert_eq!(triangles(&scene)[0], triangles(&open(&halves))[1]);
    }
    let strips = ply::square(&[], "", &ply::STRIPS.replace("8 0 1 3", "8 9 1 3"));
    assert_eq!(areas(&salvaged(strips, "1 face is skipped", 2)), [0.5; 2]);

    let header = halves[..halves.find("0 0 0").unwrap()].replace("ascii", "binary_little_endian");
    let positions = crate::builder::float_bytes(&[SQUARE[0], [f32::NAN; 3], SQUARE[2], SQUARE[3]]);
    let faces = [3, 0, 1, 2, 3, 0, 2, 3].map(i32::to_le_bytes);
    salvaged([header.as_bytes(), &positions, faces.as_flattened()].concat(), "\"vertex\" 1: a coordinate", 1);
}

#[test]
fn in_a_gltf_position_or_index_it_costs_the_triangles_that_use_it() {
    let mut gltf = Gltf::square();
    let colors = gltf.floats(&[0.0, 0.25, 0.5, 1.0].map(|grey| [grey; 3]));
    let gltf = gltf.attribute("COLOR_0", colors);
    for (at, bytes, words) in [
        (12, &f32::NAN.to_le_bytes()[..], "a position is not a finite number"),
        (49, &[200], "index 200 is past the end"),
    ] {
        let mut flawed = gltf.clone();
        flawed.data[at..at + bytes.len()].copy_from_slice(bytes);
        let mesh =
            salvaged(flawed.glb(), &format!("mesh 0: 1 triangle is skipped: {words}"), 1).meshes.remove(0);
        assert_eq!(mesh.positions, [SQUARE[0], SQUARE[2], SQUARE[3]]);
        assert_eq!(mesh.colors.iter().map(|color| color[0]).collect::<Vec<_>>(), [0.0, 0.5, 1.0]);
    }
}

#[test]
fn in_a_gltf_node_or_mesh_it_costs_that_node_or_mesh() {
    for (path, value, words, left) in [
        ("nodes/2/matrix", json!(vec![Value::Null; 16]), "node 2 is skipped: matrix", 4),
        ("nodes/1/translation", json!([0, null, 0]), "node 1 is skipped: translation", 2),
        ("nodes/1/scale", json!([1e30, 1, 1]), "node 1 is skipped: its transform", 2),
        ("nodes/2/scale", json!([1, 1, 9e14]), "node 2: 1 instance is skipped: a world position", 4),
        ("nodes/2/mesh", json!(-1), "node 2: its mesh is skipped", 4),
        ("nodes/2/mesh", json!(2), "node 2: its mesh is skipped: mesh 2 is past the end", 4),
        ("nodes/1/children/0", json!(9), "node 1: a child is skipped: node 9 is past the end", 4),
        ("nodes/1/children/0", json!(null), "node 1: a child is skipped", 4),
        ("scenes/0/nodes/1", json!(-1), "scene 0: a node is skipped", 2),
        ("scene", json!(1), "the choice of scene 1 is skipped", 6),
        ("scene", json!(-1), "the choice of scene -1 is skipped", 6),
        ("meshes/1/primitives/0/mode", json!(7), "mesh 1: primitive 0 is skipped: the primitive mode 7", 2),
        ("meshes/1/primitives/0/indices", json!(-1), "mesh 1: primitive 0 is skipped: indices", 2),
        ("accessors/2/count", json!(5), "mesh 1: primitive 0 is skipped: POSITION: accessor 2", 2),
        ("bufferViews/2/byteLength", json!(999), "a view needs 1055 bytes of buffer 0", 2),
    ] {
        salvaged(three_squares().with(path, value).glb(), words, left);
    }
}

#[test]
fn missing_data_and_limits_still_refuse_a_file_that_has_other_meshes() {
    let gltf = three_squares();
    let folder = Folder::new().with("cut.bin", &gltf.data[..60]);
    assert_failed(folder.load(gltf.external("cut.bin")), "buffer \"cut.bin\" is cut short");
    let unbacked = json!({"componentType": 5126, "type": "VEC3", "count": 1_u64 << 40});
    assert_refused(gltf.with("accessors/2", unbacked).glb(), "pass the limit");
}

#[test]
fn in_a_copy_a_weight_or_a_joint_it_costs_only_that() {
    // The second copy's translation, rotation and scale.
    for at in [68, 96, 124] {
        let mut gltf = instanced();
        gltf.data[at..at + 4].copy_from_slice(&f32::NAN.to_le_bytes());
        assert_bounds(&salvaged(gltf.glb(), "node 0: 1 instance is skipped", 2), [0.0, 0.0, 1.0], [1.0; 3]);
    }
    for (gltf, words) in [
        (morphed().with("meshes/0/weights/1", Value::Null), "mesh 0: its list of weights is skipped"),
        (skinned().with("nodes/2/translation/0", Value::Null), "node 2 is skipped: translation"),
    ] {
        assert_bounds(&salvaged(gltf.glb(), words, 2), [0.0; 3], [1.0, 1.0, 0.0]);
    }
}

#[test]
fn a_bare_infinity_or_nan_in_json_is_an_absent_value() {
    let with = |gltf: Gltf, word| gltf.embedded().replace("\"?\"", word);
    for word in ["inf", "-inf", "Infinity", "-Infinity", "NaN", "nan", "-nan(ind)", "1.#INF00", "1e999"] {
        let name = "a \\\": NaN, é";
        let far = furnished().with("cameras/0/perspective/zfar", "?").with("cameras/0/name", name);
        let scene = salvaged(with(far, word), "\"zfar\" on line", 2);
        assert_eq!((scene.cameras[0].far, &*scene.cameras[0].name), (None, name), "{word}");
        salvaged(
            with(three_squares().with("nodes/2/scale", json!([1, "?", 1])), word),
            "node 2 is skipped",
            4,
        );
        assert_eq!(open(with(Gltf::square().with("accessors/0/min", ["?"; 3]), word)).triangles(), 2);
    }
    salvaged(with(three_squares().with("bufferViews/2/byteOffset", "?"), "NaN"), "primitive 0 is skipped", 2);
    let unread = Gltf::square().with("extras", json!({"ior": "?", "other": "?"}));
    salvaged(with(unread.clone(), "inf"), "is skipped, the first of 2 such values: inf is not a finite", 2);
    assert_refused(with(unread, "infamy"), "not valid JSON");
}

#[test]
fn a_wrong_total_in_a_glb_header_costs_nothing() {
    for length in [0, 40, u32::MAX] {
        let mut file = Gltf::square().glb();
        file[8..12].copy_from_slice(&length.to_le_bytes());
        assert_eq!(open(file).triangles(), 2);
    }
}
