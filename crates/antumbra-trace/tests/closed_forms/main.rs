//! The tracer, held against answers that can be worked out on paper.

mod area_lights;
mod closed_mesh;
mod glass;
mod one_sided;

use std::{
    f32::consts::PI,
    sync::atomic::{AtomicU32, Ordering::Relaxed},
};

use antumbra_scene::{
    AlphaMode, Camera, Instance, Lens, Light, LightKind, Look, Material, Mesh, Scene, Texture, Wrap,
};
use antumbra_trace::{Quality, Reference, Tracer};
use glam::{Mat4, Quat, Vec3, Vec4};

const SIDE: usize = 16;
const SIZE: [u32; 2] = [SIDE as u32; 2];

/// A ground at y = 0 under a light at y = 4, seen from y = 1 so that higher things cast without hiding it.
/// Pixel (column, row) covers the unit square from x = column - 8, z = row - 8.
fn stage(kind: LightKind, size: f32) -> Scene {
    let (name, position, direction, color) = (String::new(), Vec3::Y * 4.0, Vec3::NEG_Y, Vec3::ONE);
    let lens = Lens::Orthographic { half_height: 8.0 };
    let mut scene = Scene {
        lights: vec![Light { name, kind, position, direction, color, intensity: 1.0, range: None, size }],
        cameras: vec![Camera { lens, ..Camera::looking_at(Vec3::Y, Vec3::ZERO, 1.0) }],
        ..Scene::default()
    };
    add_strip(&mut scene, [-64.0, 64.0], 0.0, Material::default());
    scene
}

/// Adds a level rectangle between two values of x, along which u runs from 0 to 1.
fn add_strip(scene: &mut Scene, [left, right]: [f32; 2], y: f32, material: Material) {
    scene.instances.push(Instance { mesh: scene.meshes.len(), ..Instance::default() });
    scene.meshes.push(Mesh {
        positions: vec![[left, y, -64.0], [right, y, -64.0], [right, y, 64.0], [left, y, 64.0]],
        normals: vec![[0.0, 1.0, 0.0]; 4],
        uvs: vec![[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]],
        triangles: vec![[0, 2, 1], [0, 3, 2]],
        material: scene.materials.len(),
        ..Mesh::default()
    });
    scene.materials.push(material);
}

/// The stage, with a roof at y = 2 over every x below `edge`.
fn half_roofed(kind: LightKind, size: f32, edge: f32) -> Scene {
    let mut scene = stage(kind, size);
    add_strip(&mut scene, [-64.0, edge], 2.0, Material::default());
    scene
}

fn trace(scene: &Scene) -> Reference {
    let light = &scene.lights[0];
    Tracer::new(scene)
        .visibility(&scene.cameras[0], light, SIZE, Quality::for_light(light), &|_| true)
        .unwrap()
}

/// Checks the mean of each column against `expected`, which is given the x of the column's left side.
#[track_caller]
fn assert_columns(scene: &Scene, tolerance: f32, expected: impl Fn(f32) -> f32) {
    let visibility = trace(scene).visibility;
    for column in 0..SIDE {
        let mean = visibility[column..].iter().step_by(SIDE).sum::<f32>() / SIDE as f32;
        let expected = expected(column as f32 - 8.0);
        assert!((mean - expected).abs() <= tolerance, "column {column} is {mean}, not {expected}");
    }
}

/// The share of a unit disc that lies on the near side of a line at `offset` from its centre.
fn disc_share(offset: f32) -> f32 {
    let offset = offset.clamp(-1.0, 1.0);
    0.5 + (offset.asin() + offset * (1.0 - offset * offset).sqrt()) / PI
}

#[test]
fn a_straight_edge_covers_its_share_of_a_pixel() {
    for edge in [0.0, 0.125, 0.5, 0.8125] {
        assert_columns(&half_roofed(LightKind::Sun, 0.0, edge), 0.0, |x| (x + 1.0 - edge).clamp(0.0, 1.0));
    }
}

#[test]
fn a_lamp_magnifies_a_shadow_and_ignores_what_is_behind_it() {
    let mut scene = half_roofed(LightKind::Point, 0.0, 1.125);
    add_strip(&mut scene, [-64.0, 64.0], 4.0, Material::default());
    assert_columns(&scene, 0.0, |x| (x + 1.0 - 2.25).clamp(0.0, 1.0));
}

#[test]
fn a_half_plane_cuts_a_circular_segment_from_a_sun_or_a_lamp() {
    // Both lights are 0.05 radians in radius, so from 100 below the edge the penumbra reaches 5 each way.
    for (kind, size) in [(LightKind::Sun, 0.1), (LightKind::Point, 5e4)] {
        let mut scene = stage(kind, size);
        scene.lights[0].position.y = 1e6;
        add_strip(&mut scene, [-64.0, 0.0], 100.0, Material::default());
        assert_columns(&scene, 0.008, |x| {
            (0..8).map(|i| disc_share((x + (i as f32 + 0.5) / 8.0) / 5.0) / 8.0).sum()
        });
    }
}

#[test]
fn no_light_slips_between_the_triangles_of_a_fan() {
    let mut scene = stage(LightKind::Sun, 0.0);
    // The fan's edges and its hub lie exactly over the pixels' centres.
    let rim = [(1, 0), (1, 1), (0, 1), (-1, 1), (-1, 0), (-1, -1), (0, -1), (1, -1), (0, 0)];
    let positions = rim.map(|(x, z)| [x as f32 * 32.0 + 0.5, 2.0, z as f32 * 32.0 + 0.5]).to_vec();
    let triangles = (0..8).map(|i| [8, i, (i + 1) % 8]).collect();
    scene.meshes.push(Mesh { positions, normals: vec![[0.0, 1.0, 0.0]; 9], triangles, ..Mesh::default() });
    scene.instances.push(Instance { mesh: 1, ..Instance::default() });
    let centres = Quality { points: 1, light_rays: 1 };
    let traced =
        Tracer::new(&scene).visibility(&scene.cameras[0], &scene.lights[0], SIZE, centres, &|_| true);
    assert_eq!(traced.unwrap().visibility, [0.0; SIDE * SIDE]);
}

#[test]
fn a_mask_is_cut_where_filtered_opacity_meets_the_cutoff() {
    // The texture's opacity rises from 0 at x = -4 to 1 at x = 4, and is halved twice.
    let mut scene = stage(LightKind::Sun, 0.0);
    scene.textures.push(Texture::new([2, 1], vec![[0; 4], [255; 4]], [Wrap::Clamp; 2]));
    let (base_color, alpha) = (Vec4::splat(0.5), AlphaMode::Mask(0.8125 / 4.0));
    add_strip(
        &mut scene,
        [-8.0, 8.0],
        2.0,
        Material { base_color, alpha, texture: Some(0), ..Material::default() },
    );
    scene.meshes[1].colors = vec![[0.5; 4]; 4];
    assert_columns(&scene, 0.0, |x| (2.5 - x).clamp(0.0, 1.0));
}

#[test]
fn glass_dims_light_and_is_seen_from_half_opacity() {
    let glass = |opacity| Material {
        base_color: Vec4::splat(opacity),
        alpha: AlphaMode::Blend,
        ..Material::default()
    };
    let mut scene = stage(LightKind::Sun, 0.0);
    add_strip(&mut scene, [-64.0, 64.0], 2.0, glass(0.5));
    add_strip(&mut scene, [-64.0, 0.0], 0.5, glass(0.25));
    add_strip(&mut scene, [0.0, 64.0], 0.5, glass(0.75));
    assert_columns(&scene, 0.0, |x| if x < 0.0 { 0.375 } else { 0.5 });
}

#[test]
fn units_and_origin_do_not_matter() {
    let far = Vec3::new(20_000.0, 300.0, -20_000.0);
    for (scale, origin) in [(1e-6, Vec3::ZERO), (0.01, Vec3::ONE), (1e6, Vec3::ZERO), (1.0, far)] {
        let mut scene = half_roofed(LightKind::Point, 0.0, 1.125);
        let turn = Quat::from_axis_angle(Vec3::new(0.6, 0.0, 0.8), 0.7);
        let moved = Mat4::from_scale_rotation_translation(Vec3::splat(scale), turn, origin);
        scene.instances.iter_mut().for_each(|instance| instance.world_from_object = moved);
        scene.lights[0].position = moved.transform_point3(scene.lights[0].position);
        let camera = &mut scene.cameras[0];
        let eye = moved.transform_point3(Vec3::Y);
        camera.world_from_view =
            Mat4::from_rotation_translation(turn * Quat::from_rotation_x(-PI / 2.0), eye);
        (camera.lens, camera.near) = (Lens::Orthographic { half_height: 8.0 * scale }, 0.1 * scale);
        assert_columns(&scene, 0.0, |x| (x + 1.0 - 2.25).clamp(0.0, 1.0));
    }
}

#[test]
fn coincident_surfaces_do_not_shadow_each_other() {
    let mut scene = stage(LightKind::Sun, 0.0);
    add_strip(&mut scene, [-37.3, 51.7], 0.0, Material::default());
    for position in scene.meshes.iter_mut().flat_map(|mesh| &mut mesh.positions) {
        position[1] = 0.031 * position[0] + 0.017 * position[2];
    }
    assert_columns(&scene, 0.0, |_| 1.0);
}

#[test]
fn mirrored_and_flattened_instances_cast() {
    let mut scene = half_roofed(LightKind::Sun, 0.0, -4.0);
    let flat = Mat4::from_translation(Vec3::Y * 3.0) * Mat4::from_scale(Vec3::new(-0.5, 0.0, 1.0));
    scene.instances.push(Instance { mesh: 1, world_from_object: flat, ..Instance::default() });
    scene.instances.push(Instance {
        mesh: 1,
        world_from_object: Mat4::from_scale(Vec3::ZERO),
        ..Instance::default()
    });
    scene.instances[1].world_from_object = Mat4::from_scale(Vec3::new(1.0, 1.0, -1.0));
    assert_columns(&scene, 0.0, |x| f32::from((-4.0..2.0).contains(&x)));
}

#[test]
fn a_hundred_thousand_slats_cover_their_share() {
    let mut scene = stage(LightKind::Sun, 0.0);
    add_strip(&mut scene, [0.0, 0.25], 2.0, Material::default());
    scene.instances.extend((-50_000..50_000).map(|x| Instance {
        mesh: 1,
        world_from_object: Mat4::from_translation(Vec3::X * x as f32),
        ..Instance::default()
    }));
    assert_columns(&scene, 0.0, |_| 0.75);
}

#[test]
fn range_and_cone_end_the_light_and_the_scoring() {
    // Each reaches 3 from the middle of the ground.
    let mut ranged = stage(LightKind::Point, 0.0);
    ranged.lights[0].range = Some(5.0);
    for scene in [ranged, stage(LightKind::Spot { inner_angle: 0.0, outer_angle: 0.75_f32.atan() }, 0.0)] {
        let Reference { visibility, scored, .. } = trace(&scene);
        assert!((visibility.iter().sum::<f32>() - 9.0 * PI).abs() < 0.4);
        assert!(scored.contains(&true));
        assert!(visibility.iter().zip(scored).all(|(&lit, scored)| scored == (lit == 1.0)));
    }
}

#[test]
fn grazed_and_averted_surfaces_are_not_scored() {
    for (cosine, visibility, scored) in [(0.11_f32, 1.0, true), (0.09, 1.0, false), (-0.5, 0.0, false)] {
        let mut scene = stage(LightKind::Sun, 0.0);
        scene.lights[0].direction = Vec3::new((1.0 - cosine * cosine).sqrt(), -cosine, 0.0);
        let traced = trace(&scene);
        assert_eq!((traced.visibility, traced.scored), (vec![visibility; 256], vec![scored; 256]));
    }
}

#[test]
fn a_pixel_of_two_surfaces_takes_the_one_at_its_centre() {
    let mut scene = stage(LightKind::Sun, 0.0);
    scene.cameras[0].world_from_view.w_axis.y = 9.0;
    scene.lights[0].direction = Vec3::new(0.6, -0.8, 0.0);
    add_strip(&mut scene, [-64.0, 0.25], 4.0, Material::default());
    assert_columns(&scene, 0.0, |x| if x < 0.0 { 1.0 } else { (x + 1.0 - 3.25).clamp(0.0, 1.0) });
    assert_eq!(trace(&scene).scored[7..10], [true, false, true]);
}

#[test]
fn an_empty_scene_is_all_background() {
    let scene = Scene { instances: Vec::new(), meshes: Vec::new(), ..stage(LightKind::Sun, 0.0) };
    assert_eq!(trace(&scene), Reference { size: SIZE, visibility: vec![1.0; 256], scored: vec![false; 256] });
    let picture =
        |size| Tracer::new(&Scene::default()).picture(&scene.cameras[0], size, Quality::DRAFT, &|_| true);
    assert_eq!([picture([3, 2]).unwrap().len(), picture([0, 2]).unwrap().len()], [6, 0]);
}

#[test]
fn the_number_of_threads_changes_nothing() {
    let scene = half_roofed(LightKind::Point, 1.0, 0.3);
    let on = |threads| {
        rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(|| trace(&scene))
    };
    assert_eq!(on(1), on(3));
}

#[test]
fn progress_counts_every_row_and_can_cancel() {
    let scene = stage(LightKind::Sun, 0.0);
    let (tracer, rows) = (Tracer::new(&scene), AtomicU32::new(0));
    let count = |new| rows.fetch_add(new, Relaxed) < u32::MAX;
    assert!(tracer.picture(&scene.cameras[0], [3, 7], Quality::DRAFT, &count).is_some());
    assert_eq!(rows.into_inner(), 7);
    assert!(tracer.picture(&scene.cameras[0], [3, 7], Quality::DRAFT, &|_| false).is_none());
}

#[test]
fn a_picture_shows_ambient_light_in_shadow_and_the_sun_beside_it() {
    let mut scene = half_roofed(LightKind::Sun, 0.0, 0.0);
    scene.materials[0] = Material { base_color: Vec4::splat(0.25), roughness: 1.0, ..Material::default() };
    let picture = Tracer::new(&scene).picture(&scene.cameras[0], SIZE, Quality::DRAFT, &|_| true).unwrap();
    let look = Look::of(&scene, &scene.cameras[0]);
    let green = |pixel: usize| ((f32::from(picture[pixel][1]) / 255.0 + 0.055) / 1.055).powf(2.4);
    assert!((green(0) - 0.25 * look.ambient(Vec3::Y).y).abs() < 0.002);
    assert!((green(15) - green(0) - 0.26 * look.exposure).abs() < 0.005);
}
