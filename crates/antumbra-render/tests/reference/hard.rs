//! The faults that shadow maps are known for, each with the default settings.

use antumbra::{Filter, Projection, Settings};
use antumbra_scene::{AlphaMode, Camera, Lens, Light, Material, Mesh, Scene, Texture, Wrap, builtin};
use glam::{Mat4, Vec3};

use crate::{Case, SIZE, renderer, scenes::*, shot};

#[track_caller]
fn check(name: impl std::fmt::Display, scene: Scene) {
    Case::new(scene).check(name, Settings::default(), 1.2);
}

#[test]
fn light_that_grazes_or_falls_straight_down_or_follows_the_view() {
    for direction in [[1.0, -0.13, 0.2], [0.0, -1.0, 0.0], [0.1, -0.3, 1.0], [0.5, -3.7, -8.0]] {
        let mut scene = yard(sun(direction));
        add(&mut scene, quad(), placed([-2.0, 2.0, 3.0], [1.0; 3]));
        check(format_args!("{direction:?}"), scene);
    }
}

#[test]
fn thin_walls_let_no_light_into_a_sealed_room() {
    for light in
        each_kind().into_iter().flat_map(|light| [0.0, 0.05].map(|size| Light { size, ..light.clone() }))
    {
        let name = format!("{} of size {}", light.kind.name(), light.size);
        let mut scene = void(light, camera([0.8, 1.0, 0.9], [-1.0, 0.3, -1.0]));
        add(&mut scene, quad(), placed([0.0; 3], [15.0; 3]));
        add(&mut scene, cube(), placed([0.0, 2.0, 0.0], [1.5, 0.005, 1.5]));
        for turn in 0..4 {
            add(
                &mut scene,
                cube(),
                Mat4::from_rotation_y(turn as f32 * std::f32::consts::FRAC_PI_2)
                    * placed([1.5, 1.0, 0.0], [0.005, 1.0, 1.5]),
            );
        }
        check(name, scene);
    }
}

#[test]
fn a_caster_far_behind_the_camera_still_shadows() {
    let mut scene = yard(sun([0.0, -0.4, -1.0]));
    add(&mut scene, cube(), placed([2.0, 40.0, 100.0], [1.0, 40.0, 1.0]));
    let case = Case::new(scene);
    Projection::ALL.iter().for_each(|&projection| {
        case.check(projection, Settings::default().projection(projection).map_size(Some(1024)), 1.2)
    });
}

#[test]
fn huge_triangles_that_pass_beside_a_lamp_keep_their_shape() {
    for filter in [Filter::Auto, Filter::Silhouette] {
        let mut scene = yard(lamp([0.0, 6.0, 0.0]));
        add(&mut scene, quad(), Mat4::from_rotation_z(0.02) * placed([500.2, 5.0, 0.0], [500.0; 3]));
        Case::new(scene).check(filter, Settings::default().filter(filter), 1.2);
    }
}

#[test]
fn orthographic_and_endless_cameras() {
    for light in each_kind() {
        let kind = light.kind.name();
        let mut scene = yard(light);
        scene.cameras[0] = Camera {
            lens: Lens::Orthographic { half_height: 3.5 },
            far: Some(300.0),
            ..camera([10.0, 40.0, 80.0], [0.0; 3])
        };
        check(format_args!("{kind}, orthographic"), scene.clone());
        scene.cameras[0] = camera([0.0, 1.7, 7.0], [0.0, 0.8, 0.0]);
        scene.instances[0].world_from_object = placed([0.0; 3], [2000.0; 3]);
        scene.meshes[0] = wide_ground();
        check(format_args!("{kind}, endless"), scene);
    }
}

#[test]
fn odd_units_and_a_far_origin() {
    for (light, (scale, offset)) in each_kind().into_iter().cycle().zip([
        (1e-3, 0.0),
        (1e4, 0.0),
        (1.0, 2e4),
        (1e4, 0.0),
        (1.0, 2e4),
        (1e-3, 0.0),
    ]) {
        let name = format!("{}, scaled by {scale} and moved by {offset}", light.kind.name());
        check(name, moved(yard(light), scale, Vec3::splat(offset)));
    }
}

#[test]
fn very_wide_and_very_narrow_spots_and_a_lamp_among_its_casters() {
    check("a wide spot", yard(spot([0.0, 2.5, 0.1], 89.5)));
    check("a narrow spot", yard(spot([-200.0, 300.0, -100.0], 0.8)));
    check("a lamp", yard(lamp([0.0, 0.8, 0.5])));
}

#[test]
fn a_coarse_smooth_ball_has_no_jagged_terminator() {
    let mut scene = void(sun([-1.0, -0.35, -0.2]), camera([0.0, 0.0, 3.0], [0.0; 3]));
    add(&mut scene, ball(12), Mat4::IDENTITY);
    let lambert = |settings| {
        let mut renderer = renderer(&scene, antumbra_render::Shading { settings, ..Default::default() });
        renderer
            .render(&scene, &antumbra_render::Shot { show: antumbra_render::Show::Lambert, ..shot(&scene) })
            .unwrap();
        renderer.read().unwrap()
    };
    // A ball cannot shadow the part of itself that is shaded as lit.
    let (shadowed, plain) = (lambert(Some(Settings::default())), lambert(None));
    let darkened = shadowed.iter().zip(&plain).filter(|(a, b)| a[0].abs_diff(b[0]) > 12).count();
    assert!(darkened < 20, "{darkened} pixels are darkened");
}

#[test]
fn cut_out_leaves_keep_their_coverage_in_the_distance() {
    // Specks that cover a fifth of the sheet, and would vanish from any smaller mip level.
    let texels = (0..64 * 64u32)
        .map(|index| [255, 255, 255, if (index % 64 / 2 + index / 128 * 2) % 5 == 0 { 255 } else { 0 }])
        .collect();
    let mut scene = void(sun([0.0, -1.0, 0.1]), camera([0.0, 6.0, 40.0], [0.0; 3]));
    scene.textures.push(Texture::new([64, 64], texels, [Wrap::Repeat; 2]));
    scene.materials.push(Material { texture: Some(0), alpha: AlphaMode::Mask(0.5), ..Material::default() });
    add(&mut scene, quad(), placed([0.0; 3], [50.0; 3]));
    let uvs = quad().uvs.iter().map(|uv| uv.map(|along| along * 53.0)).collect();
    add(&mut scene, Mesh { material: 1, uvs, ..quad() }, placed([0.0, 30.0, 0.0], [60.0; 3]));
    let case = Case::new(scene);
    for filter in [Filter::Auto, Filter::Silhouette] {
        let seen = renderer(&case.scene, Settings::default().filter(filter))
            .visibility(&case.scene, &shot(&case.scene))
            .unwrap();
        let mean = |values: &[f32]| values.iter().sum::<f32>() / (SIZE[0] * SIZE[1]) as f32;
        let (seen, expected) = (mean(&seen), mean(&case.truth.visibility));
        assert!((seen - expected).abs() < 0.01, "{filter}: {seen} for {expected}");
    }
}

#[test]
fn the_built_in_scenes() {
    for name in ["town", "interior", "garden"] {
        Case::new(builtin::scene(name).unwrap()).check(name, Settings::default(), 1.2);
    }
}
