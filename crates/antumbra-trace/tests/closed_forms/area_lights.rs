//! Rectangles and the sky.

use antumbra_scene::LightKind;
use glam::{Vec2, Vec3};

use crate::{SIDE, assert_columns, half_roofed, trace};

/// Lambert's formula: the irradiance of a level point below a polygon, over its radiance.
fn irradiance(point: Vec3, corners: [Vec3; 4]) -> f32 {
    let ways = corners.map(|corner| (corner - point).normalize());
    let edges = (0..4).map(|edge| (ways[edge], ways[(edge + 1) % 4]));
    edges.map(|(from, to)| from.angle_between(to) * from.cross(to).normalize().y / 2.0).sum::<f32>().abs()
}

#[test]
fn a_half_plane_leaves_of_a_rectangle_what_lamberts_formula_says() {
    // It is 4 above the ground, and the roof's edge is halfway up, so the point at x sees it from -x on.
    let scene = half_roofed(LightKind::Rect { right: Vec3::X, sides: Vec2::new(12.0, 3.0) }, 0.0, 0.0);
    let from =
        |left: f32| [(left, -1.5), (6.0, -1.5), (6.0, 1.5), (left, 1.5)].map(|(x, z)| Vec3::new(x, 4.0, z));
    let share =
        |point: Vec3| irradiance(point, from((-point.x).clamp(-6.0, 5.999))) / irradiance(point, from(-6.0));
    for (pixel, traced) in trace(&scene).visibility.into_iter().enumerate() {
        let corner = Vec3::new((pixel % SIDE) as f32 - 8.0, 0.0, (pixel / SIDE) as f32 - 8.0);
        let within = |step: usize| Vec3::new((step % 4) as f32 + 0.5, 0.0, (step / 4) as f32 + 0.5) / 4.0;
        let expected = (0..16).map(|step| share(corner + within(step))).sum::<f32>() / 16.0;
        assert!((traced - expected).abs() < 0.02, "at {corner}: {traced}, not {expected}");
    }
}

#[test]
fn a_half_plane_hides_the_sky_by_the_sine_of_its_edge() {
    let share = |x: f32| 0.5 + 0.5 * x / x.hypot(2.0);
    assert_columns(&half_roofed(LightKind::Sky, 0.0, 0.0), 0.006, |x| {
        (0..8).map(|step| share(x + (step as f32 + 0.5) / 8.0) / 8.0).sum()
    });
}
