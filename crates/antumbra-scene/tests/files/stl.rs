//! STL, text and binary.

use glam::Vec3;

use crate::as_saved::savings;
use crate::builder::float_bytes;
use crate::folder::{Folder, assert_failed, assert_refused, assert_warned, open};
use crate::shape::triangles;

const FACETS: [[[f32; 3]; 3]; 2] = [
    [[0.0, 0.0, 0.0], [1.5, 0.0, 0.0], [0.0, 2.0, 0.0]],
    [[0.0, 0.0, 0.0], [0.0, 0.0, -1.0], [0.0, 2.0, 0.0]],
];

/// Two solids of one facet each, around an empty one. Their normals are wrong.
pub fn text() -> String {
    let solid = |name: &str, facet: [[f32; 3]; 3]| {
        let corners = facet.map(|[x, y, z]| format!("   vertex {x:e} {y:.1} {z}\n")).concat();
        format!(
            "solid {name}\n facet normal nan 0 0\n  outer loop\n{corners}  endloop\n endfacet\nendsolid {name}\n"
        )
    };
    [solid("base plate", FACETS[0]), "solid\nendsolid\n".into(), solid("arm", FACETS[1])].concat()
}

/// The same facets, after a header that declares `count` of them.
pub fn binary(header: &str, count: u32) -> Vec<u8> {
    let facets = FACETS.map(|facet| [&[0; 12][..], &float_bytes(&facet), b"  "].concat());
    [format!("{header:80}").as_bytes(), &count.to_le_bytes(), &facets.concat()].concat()
}

#[test]
fn every_way_of_writing_the_facets_agrees() {
    let texts = [text().to_uppercase(), text().replace('.', ","), text().replace("endsolid", "end solid")];
    let binaries = [
        binary("", 2),
        binary("solid part, from a CAD tool", 2),
        binary("<?xml", 2),
        binary("streamed", 0),
        [binary("solid padded", 2), vec![0; 7]].concat(),
    ];
    for file in savings(&text()).into_iter().chain(texts.map(String::into_bytes)).chain(binaries) {
        let scene = open(file);
        assert_eq!(triangles(&scene), FACETS.map(|facet| facet.map(Vec3::from)));
        let normals: Vec<_> = scene.meshes.iter().flat_map(|mesh| mesh.normals.clone()).collect();
        assert_eq!(normals, [[[0.0, 0.0, 1.0]; 3], [[1.0, 0.0, 0.0]; 3]].concat());
    }
}

#[test]
fn each_solid_with_facets_is_a_node() {
    let scene = open(text());
    let nodes: Vec<_> = scene.instances.iter().map(|each| (each.node, &*each.name)).collect();
    assert_eq!(nodes, [(0, "base plate"), (1, "arm")]);
}

#[test]
fn a_cut_stl_says_so() {
    let (folder, text) = (Folder::new(), text());
    for length in "solid".len()..text.find("endsolid").unwrap() {
        let result = folder.load(&text[..length]);
        // A number may be cut inside its exponent.
        assert_failed(
            result,
            if text[..length].ends_with("0e") || text[..length].ends_with("5e") {
                "not a number"
            } else {
                "cut short"
            },
        );
    }
    assert_refused(&binary("solid", 2)[..150], "cut short: it has 1 of its 2 triangles");
    assert_refused(binary("", u32::MAX), "cut short");
}

#[test]
fn each_flaw_in_an_stl_is_named() {
    assert_refused(
        text().replacen("  endloop", "vertex 1 1 1\nendloop", 1),
        "line 8: a facet needs 3 vertices",
    );
    assert_refused(text().replace("1.5e0", "inf"), "line 5: a coordinate is not a finite number");
    let mut not_a_number = binary("", 2);
    not_a_number[146..150].fill(255);
    assert_refused(not_a_number, "triangle 1: a coordinate is not a finite number");
    assert_warned(&Folder::new().load(binary("", 1)).unwrap(), "50 bytes after the last triangle");
}
