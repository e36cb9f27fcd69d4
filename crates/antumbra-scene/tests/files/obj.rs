//! OBJ and MTL.

use antumbra_scene::{AlphaMode, Scene, Wrap};
use glam::{Vec3, Vec4};

use crate::folder::{Folder, assert_warned, open, png};
use crate::shape::{areas, assert_near, triangles};

pub const TRIANGLE: &str = "v 0 0 0\nv 1.5 0 0\nv 0 2.25 0\nf 1 2 3\n";

/// A triangle of the material `m`, from the library `a.mtl`.
pub const PAINTED: &str =
    "mtllib a.mtl\nusemtl m\nv 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\nvt 1 0.25\nf 1/1 2/2 3/1\n";

fn painted(folder: Folder, statements: &str) -> Scene {
    folder.with("a.mtl", format!("newmtl m\n{statements}")).load(PAINTED).unwrap()
}

#[test]
fn a_concave_polygon_is_covered_once_from_any_first_corner() {
    let corners = "v 0 0 0\nv 3 0 0\nv 3 3 0\nv 2 3 0\nv 2 1 0\nv 1 1 0\nv 1 3 0\nv 0 3 0\n";
    for (first, step, area) in (0..8).flat_map(|first| [(first, 1, 7.0), (first, 7, -7.0)]) {
        let face: String = (0..8).map(|corner| format!(" {}", (first + corner * step) % 8 + 1)).collect();
        let areas = areas(&open(format!("{corners}f{face}\n")));
        assert_eq!((areas.len(), areas.iter().sum::<f32>()), (6, area), "f{face}");
        assert!(areas.iter().all(|part| part * area >= 0.0), "f{face}");
    }
}

#[test]
fn every_spelling_of_a_triangle_agrees() {
    for text in [
        "v 0 0 0\nv 1.5 0 0\nv 0 2.25 0\nf -3 -2 -1\nv 9 9 9\n",
        "f 1 2 3\nv 0 0 0\nv 1.5 0 0\nv 0 2.25 0",
        "v 0 0\\\n0\nv 1.5 0 0\nv 0 2.25 0\nf 1 \\ \r\n 2 \\\n3\n",
        "# from C:\\models\\\nv 0 0 0 # one\nv 1.5 0 0#two\n  # three\nv 0 2.25 0\nf 1 2 3 # 4\n",
        "\tv\t0  -0 +0 1\n\nV 15E-01 .0 0.\nv 0 2.25 0\nvt 0\nvn 0 0 1\nF 1/1/1 2//1 3/1\n",
    ] {
        assert_eq!(triangles(&open(text)), triangles(&open(TRIANGLE)), "{text}");
    }
}

#[test]
fn vertex_colours_are_srgb_in_fractions_or_bytes() {
    for color in ["1 0.4 0 0.2", "255 102 0 51"] {
        let scene = open(format!("v 0 0 0 {color}\nv 1 0 0\nv 0 1 0\nf 1 2 3\n"));
        let colors = &scene.meshes[0].colors;
        assert!(Vec4::from(colors[0]).abs_diff_eq(Vec4::new(1.0, 0.1329, 0.0, 0.2), 1e-4), "{colors:?}");
        assert_eq!(colors[1], [1.0; 4]);
    }
}

#[test]
fn only_a_smoothing_group_shares_normals() {
    let fold = |group| open(format!("v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\ns {group}\nf 1 2 3\nf 1 4 2\n"));
    assert_near(fold("off").meshes[0].normals[0], Vec3::Z);
    assert_near(fold("1").meshes[0].normals[0], (Vec3::Y + Vec3::Z).normalize());
}

#[test]
fn groups_are_nodes_and_materials_part_them() {
    let text = format!(
        "mtllib a.mtl\no one\nusemtl Material #1\n{TRIANGLE}usemtl Material #2\nf 1 2 3\ng two\nf 1 2 3\n"
    );
    let library = "newmtl Material #1\nKd 1 0 0\nnewmtl Material #2\nKd 0 1 0\n";
    let scene = Folder::new().with("a.mtl", library).load(text).unwrap();
    let red = |mesh: usize| scene.materials[scene.meshes[mesh].material].base_color.x;
    let parts: Vec<_> = scene.instances.iter().map(|each| (&*each.name, each.node, red(each.mesh))).collect();
    assert_eq!(parts, [("one", 0, 1.0), ("one", 0, 0.0), ("two", 1, 0.0)]);
}

#[test]
fn dissolve_and_transparency_blend() {
    for (statement, alpha, opacity) in [
        ("d 0.25", AlphaMode::Blend, 0.25),
        ("Tr 0.25", AlphaMode::Blend, 0.75),
        ("d 1\nTr 1", AlphaMode::Opaque, 1.0),
    ] {
        let material = &painted(Folder::new(), statement).materials[0];
        assert_eq!((material.alpha, material.base_color.w), (alpha, opacity), "{statement}");
    }
}

#[test]
fn an_alpha_map_cuts_out_by_its_brightness_or_its_own_alpha() {
    for mask in [[[0, 0, 0, 255], [255; 4]], [[255, 255, 255, 0], [0, 0, 0, 255]]] {
        let folder = Folder::new().with("leaf.png", png(&[[0, 99, 0, 255]])).with("mask.png", png(&mask));
        let scene = painted(folder, "map_Kd leaf.png\nmap_d mask.png\n");
        assert_eq!(scene.materials[0].alpha, AlphaMode::Mask(0.5));
        assert_eq!(scene.textures[0].texels, [[0, 99, 0, 0], [0, 99, 0, 255]]);
    }
}

#[test]
fn map_options_place_the_texture_and_v_runs_down() {
    let folder = Folder::new().with("old wall.png", png(&[[9; 4]]));
    let scene = painted(folder, "map_Kd -s 2 2 1 -o 0.5 0 -clamp on old wall.png # brick\n");
    assert_eq!((scene.meshes[0].uvs[1], scene.textures[0].wrap), ([2.5, 0.5], [Wrap::Clamp; 2]));
}

#[test]
fn what_is_missing_or_skipped_is_named_in_one_warning() {
    assert_warned(&Folder::new().load(PAINTED).unwrap(), "library \"a.mtl\" is skipped: no such file");
    assert_warned(&Folder::new().with("a.mtl", "newmtl n").load(PAINTED).unwrap(), "material \"m\"");
    assert_warned(&painted(Folder::new(), "map_Kd gone.png"), "texture \"gone.png\" is skipped");
    assert_warned(&painted(Folder::new(), "Kd red"), "\"a.mtl\": line 2 is skipped");
    assert_warned(&Folder::new().load(format!("{TRIANGLE}l 1 2\np 1\n")).unwrap(), "points and lines");
}

#[test]
fn a_flawed_attribute_or_a_curve_costs_only_itself() {
    for (more, words) in [
        ("v 0 0 1 nan nan nan\nv 0 0 2 red 0 0\nf 1 2 3\n", "vertex colours are skipped, such as on line 5"),
        ("vn 0 0 1\nf 1//1 2//2 3//1\n", "line 6: normal 2 is past the end"),
        ("vn 0 0 1\nf 1//1 2//-2 3//x\n", "line 6: normal -2 is before the start"),
        ("vn up\nvn 0 0 1\nf 1//1 2//2 3//2\n", "normals are skipped, such as on line 5"),
        ("vt inf 0\nf 1/1 2/1 3/7\n", "texture coordinates are skipped"),
        ("cstype bspline\ndeg 1\ncurv 0 1 1 2\nparm u 0 0 1 1\nend\nf 1 2 3\n", "free-form curves"),
    ] {
        let scene = Folder::new().load(format!("{TRIANGLE}{more}")).unwrap();
        assert_warned(&scene, words);
        assert_eq!(scene.triangles(), 2);
        assert!(scene.meshes[0].normals.iter().all(|&normal| normal == [0.0, 0.0, 1.0]), "{more}");
    }
}

#[test]
fn a_material_that_would_not_be_there_is_opaque_with_a_warning() {
    for statement in ["d 0", "Tr 1"] {
        let scene = painted(Folder::new(), &format!("{statement}.000"));
        assert_eq!((scene.materials[0].alpha, scene.materials[0].base_color.w), (AlphaMode::Opaque, 1.0));
        assert_warned(&scene, &format!("material \"m\" is drawn opaque: its `{statement}`"));
    }
}

#[test]
fn a_colour_maps_alpha_cuts_out_only_if_it_is_plainly_a_mask() {
    for (alphas, mode, kept) in [
        ([0, 0, 130, 255], AlphaMode::Mask(0.5), [0, 0, 130, 255]),
        ([0, 0, 0, 0], AlphaMode::Opaque, [255; 4]),
        ([0, 90, 170, 255], AlphaMode::Opaque, [255; 4]),
        ([255, 255, 255, 200], AlphaMode::Opaque, [255; 4]),
    ] {
        let folder = Folder::new().with("leaf.png", png(&alphas.map(|alpha| [0, 99, 0, alpha])));
        let scene = painted(folder, "map_Kd leaf.png\n");
        let found: Vec<u8> = scene.textures[0].texels.iter().map(|texel| texel[3]).collect();
        assert_eq!((scene.materials[0].alpha, found), (mode, kept.into()), "{alphas:?}");
    }
}

#[test]
fn objects_stay_apart_whatever_their_groups_are_called() {
    for (parts, expected) in [
        (["o Chair\ng default", "o Table\ng default", "g top"], ["Chair", "Table", "top"]),
        (["o Chair\ng legs", "o Table\ng legs", "g top"], ["Chair", "Table/legs", "top"]),
        (["g default", "g left", "o Lamp"], ["default", "left", "Lamp"]),
    ] {
        let scene = open(parts.map(|part| format!("{part}\n{TRIANGLE}")).concat());
        let nodes: Vec<_> = scene.instances.iter().map(|each| (each.node, &*each.name)).collect();
        assert_eq!(nodes, expected.into_iter().enumerate().collect::<Vec<_>>());
    }
}

#[test]
fn a_transmission_filter_makes_glass_only_where_it_is_meant() {
    let passes = |statements| {
        let scene = painted(Folder::new(), statements);
        assert_eq!(scene.warnings, [""; 0], "{statements}");
        scene.materials[0].transmission * scene.materials[0].base_color.truncate()
    };
    assert_eq!(passes("Kd 0 0 0\nTf 0.5 0.25 0"), Vec3::new(0.5, 0.25, 0.0));
    assert_eq!(passes("Tf 1 1 1\nillum 7"), Vec3::ONE);
    assert_eq!(passes("illum 4\nTf 0.5"), Vec3::splat(0.5));
    assert_eq!(passes("Tf 9 0 0"), Vec3::X);
    for opaque in ["Tf 1 1 1", "Tf 1 1 1\nillum 4", "d 0.3\nTf 0.3 0.3 0.3\nillum 2", "Tf 0 0 0\nillum 7"] {
        assert_eq!(passes(opaque), Vec3::ZERO, "{opaque}");
    }
}
