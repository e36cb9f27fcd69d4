//! The options of the soft silhouette filter, held against the share of a light's disc that is hidden.

use std::f32::consts::PI;

use antumbra::{Caster, Filter, Light, Projection, Settings};
use glam::{Vec2, Vec4};

use crate::rig::{Eye, Rig, cuboid, ground, largest_difference};

/// Of the lamp, and so of the penumbra of an edge halfway up to it.
const RADIUS: f32 = 0.3;

const RECEIVER: &str = "let receiver = antumbra_receiver_with_derivatives(
    vec3(input.x, 0.0, input.y), vec3(0.0), vec3(0.0), vec3(0.0, 1.0, 0.0), vec2(0.0));";

/// A sheet halfway up to a lamp covers the quarter where x and z are both below 0.
fn under_a_corner(settings: Settings) -> Rig {
    let settings =
        settings.filter(Filter::SilhouetteSoft).projection(Projection::Uniform).map_size(Some(256));
    let mut rig = Rig::new(settings);
    rig.add(ground());
    let sheet = cuboid([-3.0, 2.0, -3.0], [3.0, 0.0, 3.0]);
    rig.shadows.add_caster(Caster::new(rig.cube, sheet).shadow_only(true)).unwrap();
    rig.shadows.add_light(Light::point([0.0, 4.0, 0.0]).size(RADIUS)).unwrap();
    rig.frame(&Eye::default(), |camera| camera);
    rig
}

/// A WGSL expression at each x and z on the ground.
fn evaluate(rig: &Rig, expression: &str, points: &[Vec2]) -> Vec<f32> {
    let inputs: Vec<_> = points.iter().map(|point| Vec4::new(point.x, point.y, 0.0, 0.0)).collect();
    rig.compute(rig.view, None, &format!("{RECEIVER} return {expression};"), &inputs)
}

fn visibility(rig: &Rig, points: &[Vec2]) -> Vec<f32> {
    evaluate(rig, "antumbra_visibility(0u, receiver)", points)
}

/// The share of a unit disc on the near side of a line at `offset` from its centre.
fn disc_share(offset: f32) -> f32 {
    let offset = offset.clamp(-1.0, 1.0);
    0.5 + (offset.asin() + offset * (1.0 - offset * offset).sqrt()) / PI
}

#[test]
fn a_penumbra_stops_a_texel_short_of_the_silhouettes_width() {
    // Across the edge at x = 0, far from the corner. The whole penumbra reaches about 9 texels each way.
    let points: Vec<_> = (-50..=50).map(|step| Vec2::new(step as f32 / 100.0, -1.5)).collect();
    for width in [3.0, 6.0, 24.0] {
        let rig = under_a_corner(Settings::default().silhouette_width(Some(width)).silhouette_samples(1));
        let ends =
            evaluate(&rig, "dot(antumbra_inspect(0u, receiver).texel, vec2(1.0))", &[Vec2::ZERO, Vec2::X]);
        let radius = RADIUS.min((width - 1.0) / (ends[1] - ends[0]).abs());
        let expected: Vec<_> = points.iter().map(|point| disc_share(point.x / radius)).collect();
        let error = largest_difference(&visibility(&rig, &points), &expected);
        assert!(error < 0.01, "a width of {width} errs by {error}");
    }
}

#[test]
fn several_samples_beat_one_under_a_corner_and_settle_as_they_grow() {
    // One sample knows only the nearest edge, so it hides half of the light under the corner, and not a quarter.
    let grid = |side: i32, step: f32| {
        (0..side * side).map(move |index| {
            (Vec2::new((index % side) as f32, (index / side) as f32) - (side - 1) as f32 / 2.0) * step
        })
    };
    let points: Vec<_> = grid(12, RADIUS / 12.0).collect();
    let disc: Vec<_> = grid(96, RADIUS / 48.0).filter(|offset| offset.length() < RADIUS).collect();
    let open_share = |point: Vec2| {
        disc.iter().filter(|&&offset| (point + offset).max_element() > 0.0).count() as f32 / disc.len() as f32
    };
    let truth: Vec<_> = points.iter().map(|&point| open_share(point)).collect();
    let [one, four, many, most] = [1, 4, 32, 64]
        .map(|samples| visibility(&under_a_corner(Settings::default().silhouette_samples(samples)), &points));
    let apart =
        |a: &[f32], b: &[f32]| a.iter().zip(b).map(|(a, b)| (a - b).abs()).sum::<f32>() / a.len() as f32;
    let errors = [&one, &four, &many].map(|seen| apart(seen, &truth));
    assert!(errors[1].max(errors[2]) < 0.65 * errors[0], "{errors:?}");
    let unsettled = [&four, &many].map(|seen| apart(seen, &most));
    assert!(unsettled[1] < 0.3 * unsettled[0], "{unsettled:?}");
}
