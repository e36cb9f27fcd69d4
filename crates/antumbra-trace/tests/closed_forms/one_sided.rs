//! Triangles that exist only from their front.

use super::*;

fn one_sided() -> Material {
    Material { double_sided: false, ..Material::default() }
}

/// Transforms that leave a strip at y = 0 in its place, and whether its front is then up.
fn placings() -> [(Mat4, bool); 7] {
    let scale = |x, y, z| Mat4::from_scale(Vec3::new(x, y, z));
    // Its Y axis all but lies along its X axis, so it has no usable inverse.
    let squashed = Mat4::from_cols(Vec4::X, Vec4::new(1.0, 1e-9, 0.0, 0.0), Vec4::Z, Vec4::W);
    [
        (Mat4::IDENTITY, true),
        (scale(1.0, -1.0, -1.0), false),
        (scale(1.0, 1.0, -1.0), true),
        (scale(1.0, -1.0, 1.0), false),
        (scale(1.0, 0.0, 1.0), true),
        (squashed, true),
        (squashed * scale(1.0, 1.0, -1.0), true),
    ]
}

/// Adds a strip over every x below 0, which is `placed` and then raised to `y`.
fn add_half(scene: &mut Scene, placed: Mat4, y: f32, material: Material) {
    add_strip(scene, [-64.0, 0.0], 0.0, material);
    scene.instances.last_mut().unwrap().world_from_object = Mat4::from_translation(Vec3::Y * y) * placed;
}

/// Adds a box around the Y axis whose sides lie `half` from its middle at `y`. It faces in if `half` is negative.
fn add_box(scene: &mut Scene, y: f32, half: f32, material: Material) {
    let mut mesh = Mesh { material: scene.materials.len(), ..Mesh::default() };
    for (axis, sign) in (0..3).flat_map(|axis| [(axis, 1.0), (axis, -1.0)]) {
        let [u, v, normal] = [1, 2, 0].map(|step| Vec3::AXES[(axis + step) % 3]);
        let first = mesh.positions.len() as u32;
        for (along_u, along_v) in [(-1.0, -1.0), (1.0, -1.0), (1.0, 1.0), (-1.0, 1.0)] {
            mesh.positions.push((Vec3::Y * y + half * (sign * (normal + u * along_u) + v * along_v)).into());
            mesh.normals.push((sign * normal).into());
        }
        mesh.triangles.extend([[0, 1, 2], [0, 2, 3]].map(|triangle| triangle.map(|corner| first + corner)));
    }
    scene.instances.push(Instance { mesh: scene.meshes.len(), ..Instance::default() });
    scene.meshes.push(mesh);
    scene.materials.push(material);
}

fn picture(scene: &Scene) -> Vec<[u8; 4]> {
    Tracer::new(scene).picture(&scene.cameras[0], SIZE, Quality::DRAFT, &|_| true).unwrap()
}

#[test]
fn a_roof_casts_only_if_its_front_faces_the_light() {
    for kind in [LightKind::Sun, LightKind::Point] {
        for (placed, faces_up) in placings() {
            let mut scene = stage(kind, 0.0);
            add_half(&mut scene, placed, 2.0, one_sided());
            assert_columns(&scene, 0.0, |x| f32::from(x >= 0.0 || !faces_up));
            scene.make_two_sided();
            assert_columns(&scene, 0.0, |x| f32::from(x >= 0.0));
        }
    }
}

#[test]
fn the_camera_sees_through_a_back() {
    for (placed, faces_up) in placings() {
        let mut scene = stage(LightKind::Sun, 0.0);
        let bare = picture(&scene);
        add_half(&mut scene, placed, 0.5, Material { base_color: Vec4::W, ..one_sided() });
        assert_eq!(picture(&scene)[0] != bare[0], faces_up, "{placed}");

        scene.instances.remove(0);
        let distance = Tracer::new(&scene).median_distance(&scene.cameras[0], SIZE);
        assert_eq!(distance.map(|it| (it - 0.5).abs() < 1e-6), faces_up.then_some(true), "{placed}");
    }
}

#[test]
fn a_closed_glass_box_tints_once_if_it_is_one_sided() {
    let mut scene = stage(LightKind::Sun, 0.0);
    let base_color = Vec4::new(0.5, 0.5, 0.5, 1.0);
    add_box(&mut scene, 6.0, 4.0, Material { base_color, transmission: 1.0, ..one_sided() });
    let under_box =
        |share: f32| move |x: f32| if (-4.0..4.0).contains(&x) { (1.0 + share) / 2.0 } else { 1.0 };
    assert_columns(&scene, 0.0, under_box(0.5));
    scene.make_two_sided();
    assert_columns(&scene, 0.0, under_box(0.25));
}

#[test]
fn a_sky_box_is_seen_from_inside_in_every_direction() {
    let mut scene = Scene::default();
    add_box(&mut scene, 0.0, -3.0, one_sided());
    for toward in Vec3::AXES.into_iter().flat_map(|axis| [axis, -axis]) {
        let camera = Camera::looking_at(Vec3::ZERO, toward, 1.0);
        let distance = Tracer::new(&scene).median_distance(&camera, SIZE).unwrap();
        assert!((distance - 3.0).abs() < 1e-5, "{distance} toward {toward}");
    }
}

#[test]
fn an_inverted_hull_is_a_rim_and_leaves_its_model_lit() {
    let mut scene = stage(LightKind::Sun, 0.0);
    scene.cameras[0].world_from_view.w_axis.y = 20.0;
    add_box(&mut scene, 6.0, 3.0, one_sided());
    let bare = picture(&scene);
    add_box(&mut scene, 6.0, -4.0, Material { base_color: Vec4::W, roughness: 1.0, ..one_sided() });
    for scale in [Vec3::ONE, Vec3::new(-1.0, 1.0, 1.0)] {
        scene.instances[2].world_from_object = Mat4::from_scale(scale);
        for (pixel, (outlined, bare)) in picture(&scene).into_iter().zip(&bare).enumerate() {
            let from_middle = [pixel % SIDE, pixel / SIDE].map(|at| (at as f32 - 7.5).abs());
            let is_rim = from_middle[0].max(from_middle[1]) == 3.5;
            assert!(
                if is_rim { outlined[1] < 40 } else { outlined == *bare && bare[1] > 200 },
                "pixel {pixel}"
            );
        }
    }
}
