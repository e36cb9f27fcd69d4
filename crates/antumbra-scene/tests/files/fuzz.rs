//! A seeded mutation fuzzer. A damaged file must be refused, or give a scene that keeps [`Scene`]'s promises.
//!
//! `ANTUMBRA_FUZZ=first..last` runs other rounds. Each round's number is its seed.

use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind};

use antumbra_scene::{Look, Scene};
use glam::Vec3;
use image::ImageFormat;
use serde_json::{Value, json};

use crate::animation::{morphed, skinned, sliding};
use crate::builder::Gltf;
use crate::compression::{draco, meshopt};
use crate::folder::{Folder, picture, png};
use crate::gltf::{furnished, instanced, sparse};
use crate::{ply, stl};

const OBJ: &str = "mtllib a.mtl\no é\nv 0 0 0 1 0 0\nv 2 0 0\nv 2 2 1\nv 1 0.5 0\nv 0 2 0\nvt 0 1\nvn 0 0 1\n\
    usemtl m\ns 1\nf 1/1 2/1 3/1 \\\n 4/1 5/1 # concave\ng b\nusemtl n\nf -1//1 -2//1 -3//1\nl 1 2\n";
const MTL: &str = "newmtl m\nKd 1 0.5 0\nNs 9\nmap_Kd -s 2 2 -o 1 1 -clamp on a.png\nmap_d a.png # é\n\
    newmtl n\nd 0.5\nKe 1 1 1\nPr 1\n";
const WORDS: &[&str] = &[
    " ", "\n", "\\\n", "#", " #", "/", "-", ",", "\"", "é", "\u{A0}", "0", "9", "e14", "e-40", "nan", "inf",
    "%",
];
const NUMBERS: &[f32] = &[0.0, -1.0, 0.5, 1e-44, 1e-30, 1e-15, 9e14, -9e14, 3e38, f32::INFINITY, f32::NAN];

/// Steele, Lea and Flood's SplitMix64.
struct Random(u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
        (mixed ^ (mixed >> 31)) as usize % bound.max(1)
    }

    fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())].clone()
    }

    /// Inserts words, deletes runs and overwrites bytes.
    fn edit(&mut self, bytes: impl Into<Vec<u8>>) -> Vec<u8> {
        let mut bytes = bytes.into();
        for _ in 0..=self.below(4) {
            let start = self.below(bytes.len());
            let (removed, inserted) = match self.below(4) {
                0 => (self.below(9), Vec::new()),
                1 => (1, vec![self.below(256) as u8]),
                _ => (self.below(2), self.pick(WORDS).into()),
            };
            bytes.splice(start..bytes.len().min(start + removed), inserted);
        }
        bytes
    }

    /// Overwrites one byte or one float, and moves nothing.
    fn overwrite(&mut self, data: &mut [u8]) {
        let at = self.below(data.len());
        match self.below(3) {
            0 => data[at / 4 * 4..][..4].copy_from_slice(&self.pick(NUMBERS).to_le_bytes()),
            1 => data[at] ^= 1 << self.below(8),
            _ => data[at] = self.below(256) as u8,
        }
    }

    /// Changes, repeats or removes one value, somewhere within `value`.
    fn rewrite(&mut self, value: &mut Value) {
        match value {
            Value::Object(map) if !map.is_empty() => {
                let key = map.keys().nth(self.below(map.len())).unwrap().clone();
                if self.below(12) == 0 { drop(map.remove(&key)) } else { self.rewrite(&mut map[&key]) }
            }
            Value::Array(list) if !list.is_empty() => match (self.below(list.len()), self.below(12)) {
                (at, 0) => drop(list.remove(at)),
                (at, 1) => list.push(list[at].clone()),
                (at, _) => self.rewrite(&mut list[at]),
            },
            Value::String(_) => {
                *value = self.pick(&["SCALAR", "VEC4", "MAT4", "STEP", "scale", "weights", "spot"]).into()
            }
            _ => {
                *value = match self.below(4) {
                    0 => json!(self.pick(NUMBERS)),
                    1 => json!(self.pick(&[5120, 5123, 5125, 5126, 65_536, 1 << 32, u64::MAX])),
                    _ => json!(self.below(8)),
                }
            }
        }
    }
}

fn originals() -> Vec<Gltf> {
    let spline = sliding(furnished(), "CUBICSPLINE", &[1.0, 2.0, 3.0, 4.0, 5.0, 6.0]);
    let moving_copies = sliding(instanced(), "LINEAR", &[1.0, 2.0]);
    let mut all = vec![
        sparse(),
        moving_copies,
        spline,
        skinned(),
        morphed(),
        draco(0),
        draco(7),
        meshopt(0),
        meshopt(1),
    ];
    for format in [ImageFormat::Png, ImageFormat::Jpeg, ImageFormat::WebP, ImageFormat::Bmp, ImageFormat::Tga]
    {
        let mut gltf = Gltf::textured("");
        let view = gltf.view(&picture(&[[9, 99, 199, 255], [0; 4]], format));
        all.push(gltf.with("images/0", json!({"bufferView": view})));
    }
    all
}

fn damaged(random: &mut Random, originals: &[Gltf], folder: &Folder) -> Vec<u8> {
    let mut gltf = random.pick(originals);
    match random.below(12) {
        0 => random.edit(gltf.glb()),
        8 | 9 => {
            let [strips, textured] = [ply::STRIPS, ply::TEXTURED].map(|faces| ply::square(&[], "", faces));
            let text = random.pick(&[stl::text(), ply::text(), strips, textured]);
            random.edit(text)
        }
        kind @ (10 | 11) => {
            let mut file =
                random.pick(&[stl::binary("solid", 2), ply::binary(false, "\n"), ply::binary(true, "\r")]);
            let data = file.len() - 96;
            (0..=random.below(3)).for_each(|_| random.overwrite(&mut file[data..]));
            if kind == 10 { random.edit(file) } else { file }
        }
        kind @ (1 | 2) => {
            folder.write("a.mtl", random.edit(MTL));
            if kind == 1 { random.edit(OBJ) } else { OBJ.into() }
        }
        _ => {
            for _ in 0..=random.below(4) {
                if random.below(2) == 0 {
                    random.overwrite(&mut gltf.data)
                } else {
                    random.rewrite(&mut gltf.json)
                }
            }
            gltf.glb()
        }
    }
}

fn assert_sound(scene: &Scene) {
    let finite = |numbers: &[f32]| numbers.iter().all(|number| number.is_finite());
    for mesh in &scene.meshes {
        let count = mesh.positions.len();
        assert!(mesh.material < scene.materials.len() && !mesh.triangles.is_empty());
        assert!(mesh.triangles.as_flattened().iter().all(|&index| (index as usize) < count));
        assert!(
            mesh.normals.len() == count
                && mesh.normals.iter().all(|&normal| Vec3::from(normal).is_normalized())
        );
        assert!([0, count].contains(&mesh.uvs.len()) && [0, count].contains(&mesh.colors.len()));
        assert!(finite(mesh.positions.as_flattened()));
        assert!(finite(mesh.uvs.as_flattened()) && finite(mesh.colors.as_flattened()));
    }
    for material in &scene.materials {
        let mut textures = material.texture.iter().chain(&material.emissive_texture);
        assert!(textures.all(|&texture| texture < scene.textures.len()));
        assert!(material.base_color.is_finite() && material.emissive.is_finite());
        assert!(finite(&[material.metallic, material.roughness]));
    }
    for texture in &scene.textures {
        assert_eq!(texture.texels.len().max(1), (texture.size[0] * texture.size[1]) as usize);
    }
    assert!(scene.instances.iter().all(|instance| instance.world_from_object.is_finite()));
    assert!(scene.bounds().is_empty() || scene.bounds().size().is_finite());
    assert!(scene.lights.iter().all(|light| light.position.is_finite() && light.direction.is_normalized()));
    for camera in &scene.cameras {
        assert!(camera.world_from_view.is_finite() && camera.clip_from_view(1.5).is_finite(), "{camera:?}");
        assert!(camera.clone().fitted(0.1).clip_from_view(0.1).is_finite(), "{camera:?}");
        assert!(Look::of(scene, camera).exposure.is_finite());
    }
}

fn rounds() -> Range<u64> {
    let Ok(range) = std::env::var("ANTUMBRA_FUZZ") else { return 0..7500 };
    let (first, last) = range.split_once("..").expect("ANTUMBRA_FUZZ should be like 0..1000");
    first.parse().unwrap()..last.parse().unwrap()
}

#[test]
fn a_damaged_file_is_refused_or_gives_a_sound_scene() {
    let (originals, folder) = (originals(), Folder::new().with("a.png", png(&[[0; 4], [255; 4]])));
    let (mut loaded, mut failed) = (0, Vec::new());
    for round in rounds() {
        let file = damaged(&mut Random(round), &originals, &folder);
        let outcome = catch_unwind(AssertUnwindSafe(|| {
            let Ok(mut scene) = folder.load(file) else { return };
            loaded += 1;
            assert_sound(&scene);
            scene.stage(1.5);
            scene.pose(0, 1.25);
            assert_sound(&scene);
        }));
        failed.extend(outcome.is_err().then_some(round));
    }
    assert!(failed.is_empty(), "these rounds failed: {failed:?}");
    assert!(loaded >= rounds().count() / 5, "only {loaded} files got past the first checks");
}
