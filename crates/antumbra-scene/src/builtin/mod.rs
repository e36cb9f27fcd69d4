//! Procedural scenes that need no files: good to look at, and hard on shadows.
//!
//! Each is the same on every run, is measured in metres, and has one camera, its lights, and a flat instance
//! named `ground`.
//!
//! ```
//! let scene = antumbra_scene::builtin::scene("night:lights=100").unwrap();
//! assert_eq!(scene.lights.len(), 100);
//! ```

mod chapel;
mod field;
mod furniture;
mod garden;
mod house;
mod interior;
mod model;
mod paint;
mod plants;
mod random;
mod shapes;
mod stage;
mod stained_glass;
mod street;
mod studio;
mod town;

use std::ops::RangeInclusive;

use crate::Scene;

/// Each scene's name and description. The first is the default.
pub const NAMES: &[(&str, &str)] = &[
    ("town", "a long street of houses, trees and wires under an afternoon sun"),
    ("interior", "a furnished room lit by point and spot lamps"),
    ("garden", "thin railings, a pergola and alpha-masked foliage"),
    ("night", "the town under 24 street lamps"),
    ("shapes", "a box, a thin slab, spheres and poles under a sun"),
    ("chapel", "sun through stained glass, falling over pews and a floor"),
    ("studio", "a still life under a softbox, a tube and a window with blinds"),
];

/// The scenes that take a number after `=`, and the numbers that each takes.
pub const SIZED: [(&str, RangeInclusive<u32>); 3] =
    [("town:triangles", 100_000..=10_000_000), ("field:instances", 1..=1_000_000), ("night:lights", 1..=300)];

/// Builds the scene of that name: one of [`NAMES`], or one of these, which measure how costs grow.
///
/// | name | scene | N |
/// |---|---|---|
/// | `town:triangles=N` | the town with about N triangles, by finer leaves, tiles and paving | 100000 to 10000000 |
/// | `field:instances=N` | N small instances, and a ground of fixed size | 1 to 1000000 |
/// | `night:lights=N` | the night with N lamps; those past 24 are hanging lanterns | 1 to 300 |
///
/// Any other name, and any N that is malformed or out of range, gives `None`.
pub fn scene(name: &str) -> Option<Scene> {
    let sized = name.split_once('=').and_then(|(stem, number)| {
        let (_, range) = SIZED.iter().find(|(known, _)| *known == stem)?;
        Some((stem, number.parse().ok().filter(|number| range.contains(number))?))
    });
    match (name, sized) {
        ("town", _) => Some(town::by_day(1.0)),
        ("interior", _) => Some(interior::scene()),
        ("garden", _) => Some(garden::scene()),
        ("night", _) => Some(town::by_night(town::STREET_LAMPS)),
        ("shapes", _) => Some(shapes::scene()),
        ("studio", _) => Some(studio::scene()),
        ("chapel", _) => Some(chapel::scene()),
        (_, Some(("town:triangles", n))) => Some(town::with_triangles(n)),
        (_, Some(("field:instances", n))) => Some(field::scene(n)),
        (_, Some(("night:lights", n))) => Some(town::by_night(n)),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use glam::Vec3;

    use super::*;
    use crate::{AlphaMode, LightKind};

    fn all() -> impl Iterator<Item = (&'static str, Scene)> {
        let names = NAMES.iter().map(|&(name, _)| name).chain(["field:instances=1", "night:lights=300"]);
        names.map(|name| (name, scene(name).unwrap()))
    }

    #[test]
    fn every_mesh_is_well_formed_and_wound_with_its_normals() {
        for (name, scene) in all() {
            for mesh in &scene.meshes {
                assert!(!mesh.triangles.is_empty() && mesh.bounds().size().is_finite(), "{name}");
                assert_eq!([mesh.normals.len(), mesh.colors.len()], [mesh.positions.len(); 2], "{name}");
                let textured = scene.materials[mesh.material].texture.is_some();
                assert_eq!(mesh.uvs.len(), if textured { mesh.positions.len() } else { 0 }, "{name}");
                assert!(mesh.normals.iter().all(|&normal| Vec3::from(normal).is_normalized()), "{name}");
                for triangle in &mesh.triangles {
                    let [a, b, c] = triangle.map(|index| Vec3::from(mesh.positions[index as usize]));
                    let normal = Vec3::from(mesh.normals[triangle[0] as usize]);
                    assert!((b - a).cross(c - a).dot(normal) > 0.0, "{name}: {a} {b} {c}");
                }
            }
        }
    }

    #[test]
    fn every_scene_has_a_camera_a_light_and_a_flat_ground() {
        for (name, scene) in all() {
            let ground = scene.instances.iter().find(|instance| &*instance.name == "ground").unwrap();
            assert_eq!(scene.meshes[ground.mesh].bounds().size().y, 0.0, "{name}");
            assert_eq!(scene.cameras.len(), 1, "{name}");
            assert!(scene.lights[0].direction.is_normalized(), "{name}");
        }
    }

    #[test]
    fn every_build_is_the_same() {
        for ((name, first), (_, second)) in all().zip(all()) {
            assert!(
                first.meshes.iter().zip(&second.meshes).all(|(a, b)| a.positions == b.positions),
                "{name}"
            );
            assert_eq!((first.bounds(), first.lights), (second.bounds(), second.lights), "{name}");
        }
    }

    #[test]
    fn scenes_hold_what_their_descriptions_say() {
        assert!((200_000..500_000).contains(&scene("town").unwrap().triangles()));
        assert_eq!(scene("interior").unwrap().lights[0].kind, LightKind::Point);
        assert!(scene("garden").unwrap().materials.iter().any(|each| each.alpha == AlphaMode::Mask(0.5)));
        assert!(all().all(|(name, scene)| scene.has_glass() == (name == "chapel")));
        assert_eq!(scene("night").unwrap().lights.iter().filter(|light| light.range.is_some()).count(), 24);
    }

    #[test]
    fn numbers_in_names_set_the_size() {
        for wanted in [100_000, 500_000, 2_000_000] {
            let triangles = scene(&format!("town:triangles={wanted}")).unwrap().triangles();
            assert!(triangles.abs_diff(wanted) < wanted / 30, "{triangles} for {wanted}");
        }
        for count in [1, 25, 300] {
            assert_eq!(scene(&format!("field:instances={count}")).unwrap().instances.len(), count + 1);
            assert_eq!(scene(&format!("night:lights={count}")).unwrap().lights.len(), count);
        }
    }

    #[test]
    fn wrong_names_and_numbers_give_nothing() {
        for name in ["", "city", "town:lights=3", "town:triangles=99999", "field:instances=1000001"] {
            assert!(scene(name).is_none(), "{name}");
        }
        for number in ["", "0", "301", "-1", "2.5", "2=2", "99999999999"] {
            assert!(scene(&format!("night:lights={number}")).is_none(), "{number}");
        }
    }
}
