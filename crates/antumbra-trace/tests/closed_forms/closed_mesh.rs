//! A ground sealed inside one closed mesh, whose corners and edges lie exactly in the light's way.

use antumbra_scene::{AlphaMode, Instance, LightKind, Material, Mesh, Scene};
use antumbra_trace::{Quality, Tracer};
use glam::{Mat4, Vec3, Vec4};

use crate::{SIDE, SIZE, stage};

/// Cells on a side of the pillow, each two units wide.
const CELLS: u32 = 24;

/// Two crumpled sheets, one above the ground and one below, joined at their rim. Every corner is a whole
/// number of units from every pixel's centre, on each axis.
fn pillow() -> Mesh {
    let side = CELLS + 1;
    let on_rim = |index: u32| [index % side, index / side].iter().any(|&at| at == 0 || at == CELLS);
    let corner = |index: u32, up: f32| {
        let [x, z] = [index % side, index / side].map(|at| (2 * at) as f32 - CELLS as f32 + 0.5);
        // Creases are shallower than any light here, so each ray leaves the pillow once.
        let height = if on_rim(index) { 0.0 } else { 3.0 + (index * index % 7 % 2) as f32 };
        [x, up * height, z]
    };
    let positions: Vec<_> =
        [1.0, -1.0].into_iter().flat_map(|up| (0..side * side).map(move |index| corner(index, up))).collect();
    let upper = (0..CELLS * CELLS).flat_map(|cell| {
        let [a, b, c, d] = [0, 1, side, side + 1].map(|step| cell / CELLS * side + cell % CELLS + step);
        if cell % 3 == 0 { [[a, c, b], [b, c, d]] } else { [[a, c, d], [a, d, b]] }
    });
    let below = |index: u32| if on_rim(index) { index } else { index + side * side };
    let triangles = upper.flat_map(|[a, b, c]| [[a, b, c], [a, c, b].map(below)]).collect();
    Mesh {
        normals: vec![[0.0, 1.0, 0.0]; positions.len()],
        positions,
        triangles,
        material: 1,
        ..Mesh::default()
    }
}

/// The pillow around the stage: under suns and lamps, as it is and mirrored.
fn sealed(material: Material) -> Vec<Scene> {
    let lights = [
        (LightKind::Sun, [0.0, 1.0, 0.0]),
        (LightKind::Sun, [1.0, 1.0, 0.0]),
        (LightKind::Sun, [1.0, 3.0, -2.0]),
        (LightKind::Point, [0.5, 12.0, 0.5]),
        (LightKind::Point, [-3.5, 24.0, 6.5]),
    ];
    let mirror = Mat4::from_translation(Vec3::X) * Mat4::from_scale(Vec3::new(-1.0, 1.0, 1.0));
    let scene = |(kind, toward): (LightKind, [f32; 3]), world_from_object| {
        let mut scene = stage(kind, 0.0);
        (scene.lights[0].position, scene.lights[0].direction) =
            (toward.into(), -Vec3::from(toward).normalize());
        scene.materials.push(material.clone());
        scene.meshes.push(pillow());
        scene.instances.push(Instance { mesh: 1, world_from_object, ..Instance::default() });
        scene
    };
    lights.into_iter().flat_map(|light| [Mat4::IDENTITY, mirror].map(|placed| scene(light, placed))).collect()
}

fn at_centres(scene: &Scene) -> Vec<f32> {
    let centres = Quality { points: 1, light_rays: 1 };
    Tracer::new(scene)
        .visibility(&scene.cameras[0], &scene.lights[0], SIZE, centres, &|_| true)
        .unwrap()
        .visibility
}

#[test]
fn no_light_enters_a_closed_mesh_until_it_is_opened() {
    for mut scene in sealed(Material::default()) {
        assert_eq!(at_centres(&scene), [0.0; SIDE * SIDE], "{:?}", scene.lights[0]);
        let triangles = &mut scene.meshes[1].triangles;
        triangles.drain(triangles.len() / 2..triangles.len() / 2 + 8 * CELLS as usize);
        let opened = at_centres(&scene);
        assert!(opened.contains(&1.0) && opened.contains(&0.0), "{:?}", scene.lights[0]);
    }
}

#[test]
fn a_one_sided_dome_keeps_all_light_out_or_lets_it_all_in() {
    for mut scene in sealed(Material { double_sided: false, ..Material::default() }) {
        assert_eq!(at_centres(&scene), [0.0; SIDE * SIDE], "{:?}", scene.lights[0]);
        scene.meshes[1].triangles.iter_mut().for_each(|triangle| triangle.reverse());
        assert_eq!(at_centres(&scene), [1.0; SIDE * SIDE], "{:?}", scene.lights[0]);
    }
}

#[test]
fn closed_glass_dims_each_ray_exactly_once() {
    let glass = Material { base_color: Vec4::splat(0.75), alpha: AlphaMode::Blend, ..Material::default() };
    for scene in sealed(glass) {
        assert_eq!(at_centres(&scene), [0.25; SIDE * SIDE], "{:?}", scene.lights[0]);
    }
}
