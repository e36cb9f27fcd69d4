//! STL, text and binary.

use glam::Vec3;

use crate::as_saved::savings;
use crate::builder::float_bytes;
use crate::folder::{Folder, assert_failed, assert_refused, assert_warned, open};
use crate::shape::{assert_near, triangles};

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
        assert_failed(folder.load(&text[..length]), "cut short");
    }
    assert_refused(&binary("solid", 2)[..150], "cut short: it has 1 of its 2 triangles");
    assert_refused(&binary("", u32::MAX)[..183], "cut short");
}

#[test]
fn each_flaw_in_an_stl_is_named() {
    assert_refused(
        text().replacen("  endloop", "vertex 1 1 1\nendloop", 1),
        "line 8: a facet needs 3 vertices",
    );
    assert_refused(text().replace("2.0", "inf"), "line 6: a coordinate is not a finite number");
    assert_warned(&Folder::new().load(binary("", 1)).unwrap(), "50 bytes after the last triangle");
}

#[test]
fn a_count_that_is_too_high_gives_way_to_the_files_size() {
    for count in [3, u32::MAX] {
        let scene = Folder::new().load(binary("", count)).unwrap();
        assert_warned(&scene, &format!("count of {count} triangles is skipped: the file holds 2"));
        assert_eq!(triangles(&scene), FACETS.map(|facet| facet.map(Vec3::from)));
    }
}

#[test]
fn a_bad_coordinate_costs_its_triangle() {
    let mut not_a_number = binary("", 2);
    not_a_number[100..104].fill(255);
    let texts =
        ["inf", "-nan(ind)", "1e30", "x", ""].map(|bad| (text().replace("1.5e0", bad).into(), "line 5"));
    for (file, place) in texts.into_iter().chain([(not_a_number, "triangle 0")]) {
        let scene = Folder::new().load(file).unwrap();
        assert_warned(&scene, &format!("1 triangle is skipped: {place}: "));
        assert_eq!(triangles(&scene), [FACETS[1].map(Vec3::from)]);
    }
}

#[test]
fn facets_are_coloured_as_viscam_or_materialise_writes_them() {
    const ORANGE: [f32; 3] = [1.0, 0.2307, 0.0];
    const GREEN: [f32; 3] = [0.0, 1.0, 0.0];
    let part = b"STL COLOR=\0\xFF\0\xFF";
    for (header, spare, expected) in [
        (&b"solid"[..], [1 << 15 | 31 << 10 | 16 << 5, 31_u16], [ORANGE, [1.0; 3]]),
        (part, [16 << 5 | 31, 1 << 15], [ORANGE, GREEN]),
        (part, [0, 1 << 15], [[0.0; 3], GREEN]),
        (part, [0, 0], [GREEN; 2]),
        (b"COLOR=\0\0\0\xFF,MATERIAL=\0\xFF\0\xFF", [1 << 15; 2], [GREEN; 2]),
    ] {
        let mut file = binary("", 2);
        file[..header.len()].copy_from_slice(header);
        for (at, bits) in [132, 182].into_iter().zip(spare) {
            file[at..at + 2].copy_from_slice(&bits.to_le_bytes());
        }
        let colors = open(file).meshes.remove(0).colors;
        assert_eq!(colors.len(), 6);
        for (corner, [red, green, blue, _]) in colors.into_iter().enumerate() {
            assert_near([red, green, blue], expected[corner / 3]);
        }
    }
    assert!(open(binary("", 2)).meshes[0].colors.is_empty());
}
