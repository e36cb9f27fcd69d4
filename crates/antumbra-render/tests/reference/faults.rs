//! Faults of hard shadows that the eye finds at once, although they hardly move the mean error.

use std::f32::consts::FRAC_PI_2;

use antumbra::Settings;
use antumbra_render::Shot;
use antumbra_scene::{Mesh, Scene};
use antumbra_trace::{Quality, Tracer};
use glam::{Mat4, Quat, Vec3, vec3};

use crate::{Case, blemishes, hold, is_swiftshader, measure, renderer, scenes::*, shot, truth};

#[track_caller]
fn check_lit(scene: &Scene) {
    let share = blemishes(scene);
    assert!(share <= 0.04, "{share}% of the lit picture is blemished under {:?}", scene.lights[0]);
}

#[test]
fn no_triangles_edge_shows_in_a_multisampled_picture() {
    for light in each_kind() {
        let mut scene = on_ground(light, camera([0.5, 1.2, 2.6], [0.0, 0.7, 0.0]), 15.0);
        add(&mut scene, ball(16), placed([0.0, 0.8, 0.0], [0.8; 3]));
        check_lit(&scene);
    }
}

#[test]
fn a_lamp_close_to_a_wall_draws_no_rings_on_it() {
    let sconce = |gap: f32| room(lamp([0.3, 1.6, gap - 2.0]));
    [0.05, 0.003].into_iter().for_each(|gap| check_lit(&sconce(gap)));
    // The measures leave out grazing light, and that is all that this wall gets.
    for gap in [0.05, 0.01] {
        let mut wall = Scene { instances: Vec::new(), meshes: Vec::new(), ..sconce(gap) };
        add(&mut wall, quad(), placed([0.0, 1.3, -2.0], [2.0; 3]) * Mat4::from_rotation_x(FRAC_PI_2));
        let seen = renderer(&wall, Settings::default()).visibility(&wall, &shot(&wall)).unwrap();
        assert_eq!(seen.iter().filter(|&&value| value < 0.99).count(), 0, "with a gap of {gap}");
    }
}

#[test]
fn a_lamp_at_the_eye_leaves_no_outlines() {
    let mut scene = room(lamp([0.0; 3]));
    scene.lights[0].position = scene.cameras[0].world_from_view.w_axis.truncate();
    let measures = measure(&scene, &truth(&scene), Settings::default());
    hold("the default", measures.error);
    assert!(measures.error < 0.02 && measures.acne < 0.02, "{measures:?}");
    check_lit(&scene);
}

#[test]
fn a_caster_lost_far_away_takes_no_shadow_with_it() {
    for (light, place) in each_kind().into_iter().cycle().zip([
        [0.0, -9e6, 0.0],
        [0.0, -9e6, 0.0],
        [4e7, 1e7, 0.0],
        [-6e6, 7e6, 3e6],
    ]) {
        let name = format!("{}, at {place:?}", light.kind.name());
        let mut scene = yard(light);
        add(&mut scene, cube(), Mat4::from_translation(place.into()));
        Case::new(scene).check(name, Settings::default(), 1.2);
    }
}

/// Smooth land, 400 units across.
fn hills() -> Mesh {
    let height =
        |x: f32, z: f32| 9.0 * (x / 23.0).sin() * (z / 31.0).cos() + 3.0 * (x / 11.0 + z / 9.0).sin();
    let mut mesh = sheet(80, |_, _| 0.0);
    for (position, normal) in mesh.positions.iter_mut().zip(&mut mesh.normals) {
        let (x, z) = (200.0 * position[0], 200.0 * position[2]);
        *position = [x, height(x, z), z];
        let slopes = [height(x + 0.5, z) - height(x - 0.5, z), height(x, z + 0.5) - height(x, z - 0.5)];
        *normal = vec3(-slopes[0], 1.0, -slopes[1]).normalize().into();
    }
    mesh
}

#[test]
fn smooth_land_at_sunset_has_no_lit_facets_in_its_shadows() {
    for direction in [[1.0, -0.09, 0.3], [-0.4, -0.12, 1.0]] {
        let mut scene = void(sun(direction), camera([0.0, 70.0, 170.0], [0.0, 0.0, 40.0]));
        add(&mut scene, hills(), Mat4::IDENTITY);
        // Some crests are under a pixel high, so twice the usual share is allowed.
        let share = blemishes(&scene);
        assert!(share <= 0.08, "{direction:?}: {share}%");
        let mut case = Case::new(scene);
        // Under so low a sun, SwiftShader's coarse snapping darkens a few more pixels.
        if is_swiftshader() {
            case.most_acne = 0.25;
        }
        case.check(format_args!("{direction:?}"), Settings::default(), 1.2);
    }
}

/// Sharp ridges, each triangle with its own normal.
fn crags() -> Mesh {
    let ridges = sheet(139, |x, z| {
        let ridge = |k: f32| (5.2 * x * k + k * k + (4.0 * z * k).sin()).sin() * (4.4 * z * k + k).cos();
        [1.0, 2.0, 3.0, 5.0, 8.0].map(|k| 0.0325 / k * (1.0 - 2.0 * ridge(k).abs())).iter().sum::<f32>()
            - 0.05
    });
    let mut mesh = Mesh::default();
    for (triangle, first) in ridges.triangles.iter().zip((0..).step_by(3)) {
        let [a, b, c] = triangle.map(|corner| 4.0 * Vec3::from(ridges.positions[corner as usize]));
        mesh.positions.extend([a, b, c].map(<[f32; 3]>::from));
        mesh.normals.extend([(b - a).cross(c - a).normalize().to_array(); 3]);
        mesh.triangles.push([first, first + 1, first + 2]);
    }
    mesh
}

#[test]
fn faceted_land_at_sunset_has_few_lit_specks_in_its_shadows() {
    const SIZE: [u32; 2] = [640, 360];
    let mut scene = void(sun([-0.15, -0.05, 0.25]), camera([-1.0, 0.1, 1.0], [0.0; 3]));
    add(&mut scene, crags(), Mat4::IDENTITY);
    let traced = Tracer::new(&scene).picture(&scene.cameras[0], SIZE, Quality::default(), &|_| true).unwrap();
    let mut renderer = renderer(&scene, Settings::default());
    renderer.render(&scene, &Shot::new(scene.cameras[0].clone(), SIZE)).unwrap();
    let (drawn, width) = (renderer.read().unwrap(), SIZE[0] as usize);
    let is_speck = |&pixel: &usize| {
        let around = (0..25).map(|step| traced[pixel + step / 5 * width + step % 5 - 2 * width - 2][1]);
        drawn[pixel][1] > around.max().unwrap().saturating_add(2)
    };
    // Farther off, the facets are smaller than a pixel.
    let specks = (drawn.len() / 2..drawn.len() - 3 * width).filter(is_speck).count();
    // About 60 are of other kinds. A terminator's full lift on slivers would make it about 90.
    assert!(specks <= 74, "{specks} specks");
}

#[test]
fn a_sun_below_the_ground_lights_nothing_at_the_feet_of_what_stands_on_it() {
    let mut scene = yard(sun([0.5, 0.05, -0.8]));
    scene.instances[0].world_from_object = placed([0.0; 3], [100.0; 3]);
    let measures = measure(&scene, &truth(&scene), Settings::default());
    hold("the default", measures.error);
    assert!(measures.error < 0.1 && measures.leak <= 0.05, "{measures:?}");
    check_lit(&scene);
}

#[test]
fn a_suns_shadows_do_not_pop_while_the_camera_creeps() {
    let mut scene = on_ground(sun([0.5, -0.5, 0.6]), camera([2.0, 1.7, 9.0], [0.0, 0.6, 0.0]), 40.0);
    for post in -20..20 {
        add(&mut scene, cube(), placed([0.3 * post as f32, 0.7, 2.0], [0.04, 0.7, 0.02]));
    }
    for index in 0..6 {
        let turn = Mat4::from_rotation_y(FRAC_PI_2 / 3.0 * index as f32);
        add(
            &mut scene,
            cube(),
            placed([2.2 * index as f32 - 6.0, 0.5, 5.0 - 3.0 * index as f32], [0.5; 3]) * turn,
        );
    }
    let step = Mat4::from_rotation_translation(Quat::from_rotation_y(0.014f32.to_radians()), Vec3::X * 0.001);
    let mut renderer = renderer(&scene, Settings::default());
    // The lit picture is multisampled, so an outline that passes a sample changes a pixel by less than a quarter.
    let mut frame = || {
        scene.cameras[0].world_from_view *= step;
        renderer.render(&scene, &Shot::new(scene.cameras[0].clone(), [480, 270])).unwrap();
        renderer.read().unwrap()
    };
    let frames: Vec<_> = (0..100).map(|_| frame()).collect();
    let changed = |pair: &[Vec<[u8; 4]>]| {
        pair[0].iter().zip(&pair[1]).filter(|(before, after)| before[1].abs_diff(after[1]) > 64).count()
    };
    let changes: Vec<_> = frames.windows(2).map(changed).collect();
    // SwiftShader's misplaced depths make about 25 pixels on the posts' narrow sides flicker in every frame.
    let most = if is_swiftshader() { 55 } else { 30 };
    assert!(changes.iter().all(|&pixels| pixels <= most), "{changes:?}");
}
