//! Each kernel's own profile, across one straight edge.

use antumbra::{Caster, Filter, Light, Projection, Settings};
use glam::{Mat4, Vec4};

use crate::rig::{Eye, Rig, cuboid, ground, largest_difference};

/// A point light this high has plain maps, whose texels on the ground are all alike.
const HEIGHT: f32 = 4.0;
const MAP_SIZE: u32 = 256;

const RECEIVER: &str = "var receiver = antumbra_receiver_with_derivatives(
    vec3(input.x, 0.0, input.y), vec3(0.0), vec3(0.0), vec3(0.0, 1.0, 0.0), input.zw);
    receiver.blur_channel = 0u;";

/// A sheet halfway up covers x < 0, and is turned by `angle` about the vertical.
fn half_covered(settings: Settings, light: Light, angle: f32) -> Rig {
    let mut rig = Rig::new(settings.map_size(Some(MAP_SIZE)));
    rig.drawn.push(ground());
    rig.shadows.add_caster(Caster::new(rig.cube, ground()).blur_channel(Some(0))).unwrap();
    let sheet = Mat4::from_rotation_y(angle) * cuboid([-6.0, HEIGHT / 2.0, 0.0], [6.0, 0.0, 6.0]);
    rig.shadows.add_caster(Caster::new(rig.cube, sheet).shadow_only(true)).unwrap();
    rig.shadows.add_light(light).unwrap();
    rig.frame(&Eye::default(), |camera| camera);
    rig
}

fn under_a_lamp(settings: Settings, angle: f32) -> Rig {
    half_covered(settings.projection(Projection::Uniform), Light::point([0.0, HEIGHT, 0.0]), angle)
}

/// Each input is x and z on the ground, and the pixel.
fn visibility(rig: &Rig, inputs: &[Vec4]) -> Vec<f32> {
    rig.compute(rig.view, None, &format!("{RECEIVER} return antumbra_visibility(0u, receiver);"), inputs)
}

/// Steps across the edge, from `-half` to `half`, at `z`.
fn line(half: f32, z: f32) -> Vec<Vec4> {
    (0..200).map(|step| Vec4::new(((step as f32 + 0.5) / 100.0 - 1.0) * half, z, 0.0, 0.0)).collect()
}

fn scattered() -> Vec<Vec4> {
    (0..400)
        .map(|index| {
            Vec4::new((index % 20) as f32 * 0.023 - 0.2, (index / 20) as f32 * 0.019 - 0.2, 0.0, 0.0)
        })
        .collect()
}

/// A ramp from 0 to 1, `width` wide around zero.
fn ramp(x: f32, width: f32) -> f32 {
    (0.5 + x / width).clamp(0.0, 1.0)
}

#[test]
fn each_kernel_has_its_own_profile() {
    type Profile = fn(f32) -> f32;
    let profiles: [(Filter, f32, Profile); 5] = [
        (Filter::Nearest, 1.0, |x| ramp(x, 1e-6)),
        (Filter::Bilinear, 1.0, |x| ramp(x, 1.0)),
        (Filter::Pcf4, 1.0, |x| (ramp(x - 1.0, 1.0) + ramp(x + 1.0, 1.0)) / 2.0),
        (Filter::Pcf4, 2.5, |x| (ramp(x - 2.5, 1.0) + ramp(x + 2.5, 1.0)) / 2.0),
        (Filter::Pcf16, 1.0, |x| ramp(x, 4.0)),
    ];
    for (filter, radius, profile) in profiles {
        let rig = under_a_lamp(Settings::default().filter(filter).pcf_radius(radius), 0.0);
        let ends = [Vec4::ZERO, Vec4::X];
        let texels = rig.compute(
            rig.view,
            None,
            &format!("{RECEIVER} let at = antumbra_inspect(0u, receiver).texel; return at.x + at.y;"),
            &ends,
        );
        let points = line(0.15, 0.3);
        let expected: Vec<f32> =
            points.iter().map(|point| profile(point.x * (texels[1] - texels[0]).abs())).collect();
        assert!(
            largest_difference(&visibility(&rig, &points), &expected) < 1e-3,
            "{filter} of radius {radius}"
        );
    }
}

#[test]
fn nine_gathers_equal_the_sixteen_taps_as_printed() {
    let rig = under_a_lamp(Settings::default().filter(Filter::Pcf16), 0.5);
    let printed = "let light = antumbra_light(0u);
        let incidence = antumbra_incidence(light, receiver);
        let site = antumbra_site(light, 0u, u32(antumbra_inspect(0u, receiver).map), receiver, incidence);
        var sum = 0.0;
        for (var y = -1.5; y <= 1.5; y += 1.0) {
            for (var x = -1.5; x <= 1.5; x += 1.0) { sum += antumbra_tap(site, vec2(x, y)); }
        }
        return sum / 16.0;";
    let printed = rig.compute(rig.view, None, &format!("{RECEIVER} {printed}"), &scattered());
    assert!(printed.iter().filter(|value| (0.1..0.9).contains(*value)).count() > 50);
    assert!(largest_difference(&visibility(&rig, &scattered()), &printed) < 1e-4);
}

#[test]
fn a_block_of_four_dithered_pixels_covers_all_sixteen_taps() {
    let [dithered, whole] =
        [Filter::Dither4, Filter::Pcf16].map(|filter| under_a_lamp(Settings::default().filter(filter), 0.5));
    let block = [(6.5, 2.5), (7.5, 2.5), (6.5, 3.5), (7.5, 3.5)];
    let pixels = block.map(|(x, y)| {
        visibility(&dithered, &scattered().iter().map(|point| point.with_z(x).with_w(y)).collect::<Vec<_>>())
    });
    let mean: Vec<f32> = (0..scattered().len())
        .map(|index| pixels.iter().map(|pixel| pixel[index]).sum::<f32>() / 4.0)
        .collect();
    assert!(largest_difference(&mean, &visibility(&whole, &scattered())) < 1e-4);
    assert!(largest_difference(&pixels[0], &pixels[1]) > 0.1);
}

#[test]
fn no_kernel_shows_a_seam_between_a_cubes_faces() {
    for filter in [Filter::Bilinear, Filter::Pcf4, Filter::Dither4, Filter::Pcf16, Filter::Silhouette] {
        let rig = under_a_lamp(Settings::default().filter(filter), 0.0);
        // The faces meet as far from the lamp's foot as it is high.
        let [before, after] = [HEIGHT - 1e-3, HEIGHT + 1e-3].map(|z| visibility(&rig, &line(0.3, z)));
        assert_eq!((before[0], before[199], after[0], after[199]), (0.0, 1.0, 0.0, 1.0), "{filter}");
        // The two faces' axes point different ways, which mirrors only a dithered pixel's share of the taps.
        assert!(
            largest_difference(&before, &after) < if filter == Filter::Dither4 { 0.51 } else { 0.02 },
            "{filter}"
        );
    }
}

/// The distance over which a profile along `line(half, ..)` climbs from 0.05 to 0.95.
fn width(profile: &[f32], half: f32) -> f32 {
    profile.iter().filter(|value| (0.05..0.95).contains(*value)).count() as f32 * half / 100.0
}

#[test]
fn the_blurred_edge_widens_with_the_passes() {
    let [one, two, eight] = [1, 2, 8].map(|passes| {
        let rig = under_a_lamp(Settings::default().filter(Filter::Blur).blur_passes(passes), 0.0);
        width(&visibility(&rig, &line(1.5, 0.3)), 1.5)
    });
    // Variances add, so the width goes as the root of the passes.
    assert!(one > 0.15 && two > 1.25 * one && eight > 1.8 * two, "{one}, {two}, {eight}");
}

#[test]
fn a_silhouette_puts_a_slanted_edge_on_its_line_and_the_options_move_it() {
    let edges = |settings: Settings| {
        let rig = under_a_lamp(settings, 0.3);
        let crossing = |z: f32| {
            let profile = visibility(&rig, &line(0.4, z));
            (0.4 - profile.iter().sum::<f32>() * 0.004 - z * 0.3f32.tan(), width(&profile, 0.4))
        };
        (0..8).map(|row| crossing(row as f32 * 0.017)).collect::<Vec<_>>()
    };
    let texel = 2.0 * HEIGHT / MAP_SIZE as f32;
    let worst = |edges: Vec<(f32, f32)>, expected: f32| {
        edges.iter().map(|edge| (edge.0 / texel - expected).abs()).fold(0.0, f32::max)
    };
    let silhouette = Settings::default().filter(Filter::Silhouette);
    assert!(worst(edges(Settings::default().filter(Filter::Nearest)), 0.0) > 0.3);
    assert!(worst(edges(silhouette), 0.0) < 0.1);
    assert!(worst(edges(silhouette.silhouette_offset(1.0)), 1.07) < 0.15);
    assert!(
        edges(silhouette.silhouette_softness(4.0)).iter().all(|edge| (3.4..4.4).contains(&(edge.1 / texel)))
    );
}

#[test]
fn a_penumbra_is_the_share_of_the_lights_disc_for_every_kind_of_light() {
    // Each light gives a penumbra of this radius under an edge halfway up.
    const RADIUS: f32 = 0.2;
    let (above, down) = ([0.0, HEIGHT, 0.0], [0.0, -1.0, 0.0]);
    let lights = [
        Light::sun(down).size(2.0 * (2.0 * RADIUS / HEIGHT).atan()),
        Light::point(above).size(RADIUS),
        Light::spot(above, down, 0.7).size(RADIUS),
    ];
    let points = line(0.4, 0.0);
    let share = |x: f32| 1.0 - (x.acos() - x * (1.0 - x * x).sqrt()) / std::f32::consts::PI;
    let expected: Vec<f32> = points.iter().map(|point| share((point.x / RADIUS).clamp(-1.0, 1.0))).collect();
    for (projection, filter) in [
        (Projection::Auto, Filter::Auto),
        (Projection::Cascades, Filter::Pcss),
        (Projection::Uniform, Filter::SilhouetteSoft),
    ] {
        for light in lights {
            let rig = half_covered(Settings::default().projection(projection).filter(filter), light, 0.0);
            let error = largest_difference(&visibility(&rig, &points), &expected);
            assert!(error < 0.14, "{filter} errs by {error} for {light:?}");
        }
    }
}
