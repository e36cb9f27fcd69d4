//! PLY, text and binary.

use antumbra_scene::Scene;
use glam::{Vec3, Vec4};

use crate::as_saved::savings;
use crate::folder::{Folder, assert_failed, assert_refused, assert_warned, open, png};
use crate::shape::{areas, assert_near, triangles};

const ELEMENTS: &str = "comment made in a café\nobj_info scan 7\nelement camera 1\nproperty list uchar short lens\n\
    element vertex 4\nproperty double x\nproperty float y\nproperty short z\nproperty float quality\n\
    property uchar red\nproperty uchar green\nproperty uchar blue\n\
    element face 1\nproperty list uchar int vertex_indices\nproperty uchar flags\nend_header\n";
const CORNERS: [(f64, f32); 4] = [(0.0, 0.0), (1.5, 0.0), (1.5, 2.0), (0.0, 2.0)];

/// An orange rectangle at z = −3, with elements and properties that are of no use.
pub fn text() -> String {
    let vertices = CORNERS.map(|(x, y)| format!("{x} {y} -3 nan 255 102 0\n")).concat();
    format!("ply\nformat ascii 1.0\n{ELEMENTS}2 7 7\n{vertices}4 0 1 2 3 9\n")
}

/// The same rectangle, with the header's lines ended by `ending`.
pub fn binary(big_endian: bool, ending: &str) -> Vec<u8> {
    let order = if big_endian { "big" } else { "little" };
    let header = format!("ply\nformat binary_{order}_endian 1.0\n{ELEMENTS}").replace('\n', ending);
    // The first byte of data is a line feed.
    let mut fields: Vec<Vec<u8>> = vec![vec![10], vec![0; 20]];
    for (x, y) in CORNERS {
        fields.extend([x.to_le_bytes().into(), y.to_le_bytes().into(), (-3_i16).to_le_bytes().into()]);
        fields.extend([vec![255; 4], vec![255], vec![102], vec![0]]);
    }
    fields.push(vec![4]);
    fields.extend((0..4_i32).map(|index| index.to_le_bytes().into()).chain([vec![9]]));
    fields.iter_mut().filter(|_| big_endian).for_each(|field| field.reverse());
    [header.into_bytes(), fields.concat()].concat()
}

/// A unit square with more `properties` on its vertices, which all hold `values`, and then `faces`.
pub fn square(properties: &[&str], values: &str, faces: &str) -> String {
    let properties: String = properties.iter().map(|it| format!("property {it}\n")).collect();
    let (element, rows) = faces.split_once("\n\n").unwrap();
    let vertices = ["0 0 0", "1 0 0", "1 1 0", "0 1 0"].map(|it| format!("{it} {values}\n")).concat();
    format!(
        "ply\nformat ascii 1.0\nelement vertex 4\nproperty float x\nproperty float y\nproperty float z\n\
        {properties}{element}\nend_header\n{vertices}{rows}\n"
    )
}

const QUAD: &str = "element face 1\nproperty list uint8 uint32 vertex_index\n\n4 0 1 2 3";
pub const STRIPS: &str = "element tristrips 1\nproperty list int int vertex_indices\n\n8 0 1 3 2 -1 0 1 2";
pub const TEXTURED: &str = "comment TextureFile a.png\ncomment TextureFile Old Wall.png\nelement face 2\n\
    property list uchar int vertex_indices\nproperty list uchar float texcoord\nproperty int texnumber\n\n\
    3 0 1 2 6 0 0 1 0.25 1 1 1\n3 0 2 3 6 0.5 0 1 1 0 1 0";

#[test]
fn every_way_of_writing_the_rectangle_agrees() {
    let spaced = text().replace('\n', " \n\n").replace(" -3", "\t-3.");
    let binaries = [false, true].map(|big| ["\n", "\r\n", "\r"].map(|ending| binary(big, ending))).concat();
    let texts = [spaced, text().replace("1.5", "1,5"), text().trim_end().to_uppercase()];
    for file in savings(&text()).into_iter().chain(binaries).chain(texts.map(String::into_bytes)) {
        let scene = open(file);
        assert_eq!(areas(&scene), [1.5; 2]);
        assert_near(triangles(&scene)[0][2], [1.5, 2.0, -3.0]);
        assert!(Vec4::from(scene.meshes[0].colors[3]).abs_diff_eq(Vec4::new(1.0, 0.1329, 0.0, 1.0), 1e-4));
    }
}

#[test]
fn colours_are_fractions_bytes_or_words() {
    for (kind, values) in [("float", "1 0.4 0"), ("float", "255 102 0"), ("ushort", "65535 26214 0")] {
        let properties = ["red", "green", "blue"].map(|name| format!("{kind} diffuse_{name}"));
        let scene = open(square(&properties.each_ref().map(String::as_str), values, QUAD));
        assert_near(Vec4::from(scene.meshes[0].colors[0]).truncate(), [1.0, 0.1329, 0.0]);
    }
}

#[test]
fn normals_are_the_files_unless_they_are_flawed() {
    let with =
        |values| Folder::new().load(square(&["float nx", "float ny", "float nz"], values, QUAD)).unwrap();
    assert_near(with("0 3 4").meshes[0].normals[0], [0.0, 0.6, 0.8]);
    let flawed = with("0 -1.#IND none");
    assert_near(flawed.meshes[0].normals[0], [0.0, 0.0, 1.0]);
    assert_warned(&flawed, "normals are skipped");
}

#[test]
fn strips_keep_their_winding_and_restart() {
    assert_eq!(areas(&open(square(&[], "", STRIPS))), [0.5; 3]);
}

#[test]
fn textures_are_placed_by_the_faces_or_by_the_vertices() {
    let folder = Folder::new().with("a.png", png(&[[1; 4]])).with("Old Wall.png", png(&[[2; 4]]));
    let scene = folder.load(square(&[], "", TEXTURED)).unwrap();
    let painted = |mesh: usize| {
        let texture = scene.materials[scene.meshes[mesh].material].texture.unwrap();
        (scene.textures[texture].texels[0][0], scene.meshes[mesh].uvs[1])
    };
    assert_eq!([painted(0), painted(1)], [(1, [1.0, 0.0]), (2, [1.0, 0.75])]);
    let by_vertex =
        square(&["float s", "float t"], "0.5 0.25", &format!("comment TextureFile a.png\n{QUAD}"));
    assert_eq!(folder.load(&by_vertex).unwrap().meshes[0].uvs[0], [0.5, 0.75]);
    assert_warned(&Folder::new().load(by_vertex).unwrap(), "texture \"a.png\" is skipped");
}

#[test]
fn a_point_cloud_is_told_to_be_one() {
    for faces in ["comment no faces\n\n", "element face 0\nproperty list uchar int vertex_indices\n\n"] {
        assert_refused(square(&[], "", faces), "point cloud: 4 points and no faces");
    }
}

#[test]
fn a_ply_cut_anywhere_says_so() {
    let folder = Folder::new();
    for file in [text().trim_end().into(), binary(false, "\n")] {
        for length in "ply".len()..file.len() {
            assert_failed(folder.load(&file[..length]), "cut short");
        }
    }
}

#[test]
fn each_flaw_in_a_ply_is_named() {
    for (from, to, cause) in [
        ("4 0 1 2 3", "4 0 1 2 4", "line 24: vertex 4 is not among the file's 4"),
        ("4 0 1 2 3", "-4 0 1 2 3", "line 24: -4 is not the length of a list"),
        ("1.5 0 -3 nan", "1.5 0 -3", "line 21: it has fewer numbers"),
        ("1.5 0", "nan 0", "line 21: a coordinate is not a finite number"),
        ("double x", "half x", "line 8: the type \"half\" is unknown"),
        ("double x", "double east", "x, y and z"),
        ("ascii", "binary", "line 2: \"format binary 1.0\" is not valid"),
        ("vertex_indices", "corners", "no list called vertex_indices"),
    ] {
        assert_refused(text().replace(from, to), cause);
    }
}

#[test]
fn faces_have_colours_unless_the_vertices_are_painted() {
    const RGB: [&str; 3] = ["uchar red", "uchar green", "uchar blue"];
    let faces = |kind: &str, first: &str, second: &str| {
        format!(
            "element face 2\nproperty list uchar int vertex_indices\nproperty {kind} red\nproperty {kind} green\n\
            property {kind} blue\nproperty uchar alpha\n\n3 0 1 2 {first} 0\n3 0 2 3 {second} 0"
        )
    };
    let assert_colors = |scene: &Scene, expected: [[f32; 3]; 2]| {
        let mesh = &scene.meshes[0];
        for (corner, &vertex) in mesh.triangles.as_flattened().iter().enumerate() {
            let expected = Vec3::from(expected[corner / 3]).extend(1.0);
            assert!(
                Vec4::from(mesh.colors[vertex as usize]).abs_diff_eq(expected, 1e-4),
                "{:?}",
                mesh.colors
            );
        }
    };
    let (orange, blue) = ([1.0, 0.1329, 0.0], [0.0, 0.0, 1.0]);
    let (painted, plain) = (faces("uchar", "255 102 0", "0 0 255"), faces("uchar", "9 9 9", "9 9 9"));
    assert_colors(&open(square(&[], "", &painted)), [orange, blue]);
    assert_colors(&open(square(&[], "", &faces("float", "1 0.4 0", "0 0 1"))), [orange, blue]);
    assert_colors(&open(square(&RGB, "192 192 192", &painted)), [orange, blue]);
    assert_colors(&open(square(&RGB, "0 0 255", &plain)), [blue; 2]);
    let by_vertex = open(square(&RGB, "0 0 255", &painted).replace("0 1 0 0 0 255", "0 1 0 0 0 0"));
    assert_eq!(by_vertex.meshes[0].colors[0], [0.0, 0.0, 1.0, 1.0]);

    let flawed = Folder::new().load(square(&[], "", &faces("float", "nan 0 0", "0 0 1"))).unwrap();
    assert_warned(&flawed, "face colours are skipped");
    assert_colors(&flawed, [[1.0; 3], blue]);
}
