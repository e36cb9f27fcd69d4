//! A shadow depends on what lies between its receiver and its light, and on nothing else.

use antumbra::{Filter, Settings};
use antumbra_scene::{AlphaMode, Light, Material, Mesh, Scene, Texture, Wrap};
use glam::{Mat4, Vec3, Vec4};
use proptest::{prelude::*, test_runner::RngSeed};

use crate::{Case, SIZE, measure, renderer, scenes::*, shot, truth};

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 12,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        max_shrink_iters: 0,
        ..Default::default()
    })]

    /// From a hill to a moon, in the picture or out of it, and always lower in the sky than the light.
    #[test]
    fn something_large_or_far_that_blocks_nothing_changes_nothing(
        kind in 0..3usize,
        is_soft: bool,
        digits in 2.5..8.5f32,
        bearing in -1.0..4.0f32,
        share in 0.001..0.15f32,
    ) {
        let light = each_kind()[kind].clone();
        let size = if is_soft { [0.02, 0.1, 0.2][kind] } else { 0.0 };
        let mut scene = yard(Light { size, ..light });
        scene.cameras[0] = camera([1.0, 2.5, 8.0], [0.0, 1.0, 0.0]);
        // Only the pixels that show the yard are scored.
        let truth = truth(&scene);
        let alone = measure(&scene, &truth, Settings::default());
        let distance = 10f32.powf(digits);
        let place = distance * Vec3::new(bearing.sin(), 0.1, -bearing.cos());
        add(&mut scene, ball(12), placed(place.into(), [share * distance; 3]));
        let with = measure(&scene, &truth, Settings::default());
        // In the picture it is a receiver too, and may take one of the light's maps.
        let most = if bearing < 0.9 { 1.5 } else { 1.15 };
        prop_assert!(with.error <= most * alone.error + 0.01 && with.leak <= 0.05 && with.acne <= 0.1, "{with:?} {alone:?}");
    }
}

#[test]
fn a_ground_as_wide_as_a_country_takes_nothing_from_the_yard() {
    for half_size in [15e3, 150e3] {
        let mut scene = yard(sun([0.6, -0.7, 0.3]));
        scene.meshes[0] = wide_ground();
        scene.instances[0].world_from_object = placed([0.0; 3], [half_size; 3]);
        Case::new(scene).check(half_size, Settings::default(), 1.2);
    }
}

#[test]
fn a_far_triangle_leaves_a_lampshade_its_shadow() {
    let mut scene = on_ground(lamp([0.0, 2.0, 0.0]), camera([0.0, 4.0, 6.0], [0.0; 3]), 15.0);
    add(&mut scene, quad(), placed([0.0, 1.95, 0.0], [0.04; 3]));
    add(&mut scene, quad(), placed([3e4, 0.0, 0.0], [1.0; 3]));
    Case::new(scene).check("lampshade", Settings::default(), 1.5);
}

#[test]
fn blended_specks_blur_no_shadow_between_them() {
    let mut scene = yard(sun([0.6, -0.7, 0.3]));
    let veil = Material { alpha: AlphaMode::Blend, base_color: Vec4::splat(0.5), ..Material::default() };
    scene.materials.push(veil);
    for side in [-60.0, 60.0] {
        add(&mut scene, Mesh { material: 1, ..quad() }, placed([side, 3.0, side], [0.05; 3]));
    }
    Case::new(scene).check("specks", Settings::default(), 1.0);
}

/// The percentage of the pixels that the light reaches at all.
fn lit_share(scene: &Scene, filter: Filter) -> f64 {
    let seen = renderer(scene, Settings::default().filter(filter)).visibility(scene, &shot(scene)).unwrap();
    100.0 * seen.iter().filter(|&&visibility| visibility > 0.1).count() as f64 / seen.len() as f64
}

#[test]
fn the_sun_does_not_reach_coarse_rocks_just_under_a_roof() {
    let mut scene = void(sun([0.5, -0.8, 0.3]), camera([1.6, 0.6, 1.8], [0.0, 0.4, -1.0]));
    add(&mut scene, cube(), placed([0.0, 0.55, 0.0], [2.0, 0.55, 2.0]));
    add(&mut scene, cube(), placed([0.0, 0.55, 0.0], [2.1, 0.6, 2.1]));
    for (around, x) in [(6, -1.1), (8, 0.0), (10, 1.1)] {
        add(&mut scene, ball(around), placed([x, 0.5, -0.8], [0.55; 3]) * Mat4::from_rotation_x(x));
    }
    for filter in [Filter::Auto, Filter::Exact] {
        let share = lit_share(&scene, filter);
        assert!(share <= 0.05, "{filter}: {share}%");
    }
}

#[test]
fn the_sun_shines_through_a_one_sided_sky_dome() {
    let mut scene = yard(sun([0.6, -0.7, 0.3]));
    scene.materials.push(Material { double_sided: false, ..Material::default() });
    let mut dome = Mesh { material: 1, ..ball(16) };
    dome.triangles.iter_mut().for_each(|triangle| triangle.swap(0, 1));
    add(&mut scene, dome, placed([0.0; 3], [500.0; 3]));
    let case = Case::new(scene);
    for filter in [Filter::Auto, Filter::Exact] {
        assert!(lit_share(&case.scene, filter) > 50.0, "{filter}");
        case.check(filter, Settings::default().filter(filter), 1.0);
    }
}

#[test]
fn a_fence_that_is_finer_than_the_texels_casts_an_even_grey() {
    let mut scene = on_ground(sun([0.0, -1.0, 0.0]), camera([0.0, 4.0, 0.1], [0.0; 3]), 15.0);
    let wires = (0..64 * 64).map(|at| [255, 255, 255, if at % 64 < 16 { 255 } else { 0 }]).collect();
    scene.textures.push(Texture::new([64, 64], wires, [Wrap::Repeat; 2]));
    scene.materials.push(Material { alpha: AlphaMode::Mask(0.5), texture: Some(0), ..Material::default() });
    add(&mut scene, Mesh { material: 1, ..quad() }, placed([0.0, 6.0, 0.0], [10.0; 3]));
    // Some of these are close to a whole number of texels, where the moiré would be widest.
    for repeats in (1000..4000).step_by(333) {
        scene.meshes[1].uvs =
            quad().uvs.iter().map(|uv| uv.map(|along| 2.0 + along * repeats as f32)).collect();
        let seen = renderer(&scene, Settings::default()).visibility(&scene, &shot(&scene)).unwrap();
        let rows: Vec<_> = seen.chunks(SIZE[0] as usize).collect();
        for x in (0..SIZE[0] as usize).step_by(8) {
            let mean = rows.iter().flat_map(|row| &row[x..x + 8]).sum::<f32>() / (8 * rows.len()) as f32;
            assert!((mean - 0.75).abs() < 0.12, "{repeats} repeats: {mean} at {x}");
        }
    }
}
