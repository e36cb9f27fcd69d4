//! Files as people and their editors save them. Each gives the clean file's result.

use antumbra_scene::load;
use encoding_rs::{GBK, IBM866, SHIFT_JIS, WINDOWS_1250, WINDOWS_1251, WINDOWS_1252};

use crate::builder::Gltf;
use crate::folder::{Folder, assert_refused, open, png};
use crate::obj::{PAINTED, TRIANGLE};
use crate::shape::triangles;

/// `text` with every line ending, in every Unicode encoding, with and without a byte-order mark.
pub fn savings(text: &str) -> Vec<Vec<u8>> {
    let ended = ["\n", "\r\n", "\r", "\r\r\n"].map(|ending| text.replace('\n', ending));
    let marked = ended.iter().flat_map(|text| [text.clone(), format!("\u{FEFF}{text}")]);
    let encodings = |text: String| {
        [
            text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            text.chars().map(u32::from).flat_map(u32::to_le_bytes).collect(),
            text.chars().map(u32::from).flat_map(u32::to_be_bytes).collect(),
            text.into_bytes(),
        ]
    };
    marked.flat_map(encodings).collect()
}

#[test]
fn encodings_and_line_endings_change_nothing() {
    let obj = "o café\nv 0 0 0\nv 1 \\\n0 0\nv 0 1 0\nf 1 2 3\n".to_owned();
    for text in [obj, Gltf::square().with("nodes/0/name", "café").embedded()] {
        let clean = triangles(&open(&text));
        for bytes in savings(&text).into_iter().chain([WINDOWS_1252.encode(&text).0.into_owned()]) {
            let scene = open(bytes);
            assert_eq!((&triangles(&scene), &*scene.instances[0].name), (&clean, "café"));
        }
    }
}

#[test]
fn a_library_may_be_saved_in_any_way_too() {
    for bytes in savings("newmtl m\nKd 0,5 0,25 1\n") {
        let scene = Folder::new().with("a.mtl", bytes).load(PAINTED).unwrap();
        assert_eq!(scene.materials[0].base_color.to_array(), [0.5, 0.25, 1.0, 1.0]);
    }
}

#[test]
fn names_in_legacy_code_pages_find_their_files() {
    let names =
        [(WINDOWS_1252, "façade"), (WINDOWS_1250, "ściana"), (WINDOWS_1251, "стена"), (IBM866, "стена")];
    for (page, name) in names.into_iter().chain([(SHIFT_JIS, "表面"), (GBK, "墙壁")]) {
        let library = page.encode(&format!("newmtl m\nmap_Kd {name}.png\n")).0.into_owned();
        let folder = Folder::new().with("a.mtl", library).with(&format!("{name}.png"), png(&[[7; 4]]));
        assert_eq!(folder.load(PAINTED).unwrap().textures.len(), 1, "{name} in {}", page.name());
    }
}

#[test]
fn a_character_whose_second_byte_is_a_backslash_does_not_continue_its_line() {
    let text = SHIFT_JIS.encode(&format!("{TRIANGLE}g 表\nf 3 2 1\n")).0.into_owned();
    assert_eq!(open(text).triangles(), 2);
}

#[test]
fn a_name_that_ends_in_a_backslash_does_not_swallow_the_next_statement() {
    assert_eq!(open(format!("{TRIANGLE}g parts\\\nf 3 2 1\n")).triangles(), 2);
    assert_eq!(&*open(format!("g left \\\nwing\n{TRIANGLE}")).instances[0].name, "left  wing");
}

#[test]
fn decimal_commas_are_read_unless_they_are_ambiguous() {
    assert_eq!(triangles(&open(TRIANGLE.replace('.', ","))), triangles(&open(TRIANGLE)));
    assert_eq!(
        triangles(&open(TRIANGLE.replace("1.5", "1,500").replace('.', ","))),
        triangles(&open(TRIANGLE))
    );
    assert_refused(TRIANGLE.replace("1.5", "1,500"), "\"1,500\" is ambiguous");
    assert_refused(TRIANGLE.replace("1.5", "1.500,5"), "line 2: \"1.500,5\" is not a number");
}

#[test]
fn the_content_decides_the_format() {
    let (folder, gltf) = (Folder::new(), Gltf::square());
    for name in ["A.OBJ", "a.GLB", "a.gltf", "a.obj.txt", "100% a b"] {
        for (bytes, count) in [(gltf.glb(), 2), (gltf.embedded().into(), 2), (TRIANGLE.into(), 1)] {
            assert_eq!(load(&folder.write(name, bytes)).unwrap().triangles(), count, "{name}");
        }
    }
}

#[test]
fn paths_are_found_however_they_are_spelled() {
    for (on_disk, written) in [
        ("my data/a b.png", "my data/a b.png"),
        ("my data/a b.png", "my%20data/a%20b.png"),
        ("a b.png", "a\\ b.png"),
        ("100%.png", "100%.png"),
        ("a%20b.png", "a%20b.png"),
        ("maps/a.png", ".\\maps\\\\a.png"),
        ("Maps/Wall.PNG", "maps/wall.png"),
        ("cafe\u{301}.png", "CAFÉ.png"),
        ("maps/a.png", "C:\\Users\\me\\scene\\maps\\a.png"),
        ("a.png", "file:///C:/scene/a.png"),
        ("a #2.png", "a #2.png"),
    ] {
        let folder = Folder::new()
            .with(on_disk, png(&[[7; 4]]))
            .with("a.mtl", format!("newmtl m\nmap_Kd {written}\n"));
        for file in [PAINTED.into(), Gltf::textured(written).glb()] {
            assert_eq!(folder.load(file).unwrap().textures.len(), 1, "{written}");
        }
    }
}

#[test]
fn one_statement_may_name_several_libraries_with_spaces() {
    let folder =
        Folder::new().with("my first.mtl", "newmtl n").with("Sub/second one.mtl", "newmtl m\nKd 0.5");
    let scene = folder.load(PAINTED.replace("a.mtl", "my first.mtl sub\\second one.MTL")).unwrap();
    assert_eq!((scene.materials[0].base_color.x, scene.warnings.len()), (0.5, 0));
}

/// Other systems' disks seldom hold two such names.
#[cfg(target_os = "linux")]
#[test]
fn files_that_differ_only_in_case_must_be_spelled_exactly() {
    let gltf = Gltf::square();
    let folder = Folder::new().with("Data.bin", &gltf.data).with("DATA.bin", "other");
    assert_eq!(folder.load(gltf.external("Data.bin")).unwrap().triangles(), 2);
    crate::folder::assert_failed(folder.load(gltf.external("data.bin")), "only in case");
}
