//! Light through coloured glass.

use super::*;

const ROSE: Vec3 = Vec3::new(1.0, 0.25, 0.5);
const LIME: Vec3 = Vec3::new(0.5, 0.75, 0.0);
const EVERYWHERE: [f32; 2] = [-64.0, 64.0];

fn glass(color: Vec3) -> Material {
    Material { base_color: color.extend(1.0), transmission: 1.0, ..Material::default() }
}

/// As [`assert_columns`], for each channel and for their mean.
#[track_caller]
fn assert_colors(scene: &Scene, tolerance: f32, expected: impl Fn(f32) -> Vec3) {
    let (camera, light) = (&scene.cameras[0], &scene.lights[0]);
    let channels =
        Tracer::new(scene).visibility_rgb(camera, light, SIZE, Quality::default(), &|_| true).unwrap();
    for column in 0..SIDE {
        let mean = |channel: &Reference| {
            channel.visibility[column..].iter().step_by(SIDE).sum::<f32>() / SIDE as f32
        };
        let (mean, expected) = (Vec3::from(channels.each_ref().map(mean)), expected(column as f32 - 8.0));
        assert!(mean.abs_diff_eq(expected, tolerance), "column {column} is {mean}, not {expected}");
    }
    assert_columns(scene, tolerance + 1e-6, |x| expected(x).element_sum() / 3.0);
}

#[test]
fn panes_multiply_and_those_behind_the_lamp_or_the_receiver_do_not_count() {
    let mut scene = stage(LightKind::Point, 0.0);
    add_strip(&mut scene, [-2.0, 1.0], 2.0, glass(ROSE));
    add_strip(&mut scene, [0.0, 1.5], 3.0, glass(LIME));
    for y in [-1.0, 5.0] {
        add_strip(&mut scene, EVERYWHERE, y, glass(Vec3::ZERO));
    }
    let behind = |pane: std::ops::Range<f32>, color, x| if pane.contains(&x) { color } else { Vec3::ONE };
    assert_colors(&scene, 0.0, |x| behind(-4.0..2.0, ROSE, x) * behind(0.0..6.0, LIME, x));
}

#[test]
fn opacity_transmission_textures_and_vertex_colours_all_count() {
    let mut scene = stage(LightKind::Sun, 0.0);
    let halves = |texels| Texture { nearest: true, ..Texture::new([2, 1], texels, [Wrap::Clamp; 2]) };
    scene.textures = vec![halves(vec![[255, 0, 255, 255]; 2]), halves(vec![[0, 0, 0, 255], [255; 4]])];
    let material = Material {
        base_color: ROSE.extend(0.75),
        alpha: AlphaMode::Blend,
        texture: Some(0),
        transmission: 0.5,
        transmission_texture: Some(1),
        ..Material::default()
    };
    add_strip(&mut scene, EVERYWHERE, 2.0, material);
    scene.meshes[1].colors = vec![[0.5, 1.0, 1.0, 1.0]; 4];
    let color = ROSE * Vec3::new(0.5, 0.0, 1.0);
    assert_colors(&scene, 0.0, |x| 0.25 + 0.75 * if x < 0.0 { 0.0 } else { 0.5 } * color);
}

#[test]
fn a_wide_sun_fades_a_panes_colour_by_a_circular_segment() {
    let mut scene = stage(LightKind::Sun, 0.1);
    add_strip(&mut scene, [-64.0, 0.0], 100.0, glass(ROSE));
    let open = |x: f32| (0..8).map(|i| disc_share((x + (i as f32 + 0.5) / 8.0) / 5.0) / 8.0).sum();
    assert_colors(&scene, 0.008, |x| ROSE.lerp(Vec3::ONE, open(x)));
}

#[test]
fn visibility_is_of_the_surface_behind_glass() {
    let mut scene = stage(LightKind::Sun, 0.0);
    add_strip(&mut scene, [-64.0, 0.0], 0.5, glass(LIME));
    add_strip(&mut scene, [0.0, 64.0], 0.5, Material { transmission: 0.25, ..glass(LIME) });
    assert_colors(&scene, 0.0, |x| if x < 0.0 { LIME } else { Vec3::ONE });
}

#[test]
fn a_picture_tints_the_sun_on_its_way_in_and_the_ground_on_its_way_out() {
    let mut scene = stage(LightKind::Sun, 0.0);
    scene.materials[0] = Material { base_color: Vec4::splat(0.25), roughness: 1.0, ..Material::default() };
    add_strip(&mut scene, EVERYWHERE, 0.5, Material { roughness: 1.0, ..glass(ROSE) });
    let picture = Tracer::new(&scene).picture(&scene.cameras[0], SIZE, Quality::DRAFT, &|_| true).unwrap();
    let look = Look::of(&scene, &scene.cameras[0]);
    let lit =
        |albedo: Vec3, sun: Vec3| albedo * look.ambient(Vec3::Y) + (albedo + 0.01) * look.exposure * sun;
    let expected = 0.04 * lit(ROSE, Vec3::ONE) + 0.96 * ROSE * lit(Vec3::splat(0.25), ROSE);
    let seen = Vec3::from([0, 1, 2].map(|channel| Texture::decode(picture[0][channel])));
    assert!(seen.abs_diff_eq(expected, 0.005), "{seen}, not {expected}");
}
