//! Soft shadows where one averaged blocker would go wrong, each with the default settings.

use std::f32::consts::TAU;

use antumbra::{Filter, Settings};
use antumbra_render::Shot;
use antumbra_scene::{Light, Scene};
use antumbra_trace::{Quality, Tracer};
use glam::Mat4;

use crate::{Case, hold, renderer, scenes::*};

fn wide_sun(direction: [f32; 3], degrees: f32) -> Light {
    Light { size: degrees.to_radians(), ..sun(direction) }
}

fn ground(light: Light, eye: [f32; 3], target: [f32; 3]) -> Scene {
    on_ground(light, camera(eye, target), 60.0)
}

/// The error is at most `most` percent, and no leak or acne hides in that mean.
#[track_caller]
fn check(name: impl std::fmt::Display, scene: Scene, most: f64) -> Case {
    let case = Case::new(scene);
    let measures = case.measure_and_hold(name, Settings::default());
    assert!(measures.error <= most && measures.leak <= 0.1 && measures.acne <= 0.1, "{measures:?}");
    case
}

#[test]
fn no_light_passes_through_a_wall_beside_a_nearer_edge() {
    let light = Light { size: 0.2, ..lamp([0.0, 3.0, -6.0]) };
    let mut scene = ground(light, [3.0, 4.0, 7.0], [0.0, 0.0, 1.0]);
    add(&mut scene, cube(), placed([-1.0, 2.5, -4.5], [1.0, 2.5, 0.05]));
    add(&mut scene, cube(), placed([0.0, 1.0, 0.0], [4.0, 1.0, 0.05]));
    check("the default", scene, 0.2);
}

#[test]
fn a_railings_shadow_stays_sharp_inside_a_high_roofs_penumbra() {
    let mut scene = ground(wide_sun([0.0, -1.0, 0.5], 3.0), [0.0, 2.5, 3.5], [0.0, 0.0, 0.3]);
    add(&mut scene, cube(), placed([0.0, 30.0, -25.2], [20.0, 0.1, 10.0]));
    for post in -8..=8 {
        add(&mut scene, cube(), placed([0.25 * post as f32, 0.5, 0.0], [0.04, 0.5, 0.04]));
    }
    let case = check("the default", scene, 1.5);
    let [layered, averaged] = [Filter::Auto, Filter::Pcss]
        .map(|filter| case.measure_and_hold(filter, Settings::default().filter(filter)).error);
    assert!(layered < 0.8 * averaged, "{layered} against {averaged}");
}

#[test]
fn a_thin_high_beam_leaves_no_lit_gaps_in_its_penumbra() {
    let mut scene = ground(wide_sun([0.0, -1.0, 0.0], 3.0), [0.0, 2.0, 2.5], [0.0; 3]);
    add(&mut scene, cube(), Mat4::from_rotation_y(0.3) * placed([0.0, 25.0, 0.0], [0.1, 0.1, 30.0]));
    check("the default", scene, 0.8);
}

#[test]
fn a_penumbra_that_fills_the_picture_has_no_steps() {
    let mut scene = ground(wide_sun([0.0, -1.0, 0.6], 2.0), [0.0, 2.0, 0.8], [0.0; 3]);
    add(&mut scene, cube(), placed([-5.0, 40.0, -45.0], [5.0, 40.0, 2.0]));
    check("the default", scene, 2.0);
}

#[test]
fn a_wide_penumbra_holds_in_maps_that_end_within_a_node() {
    let mut scene = ground(wide_sun([0.0, -1.0, 0.0], 6.0), [0.0, 3.0, 2.0], [0.0; 3]);
    add(&mut scene, cube(), Mat4::from_rotation_y(0.4) * placed([-5.0, 20.0, 0.0], [5.0, 0.1, 30.0]));
    let case = Case::new(scene);
    // An odd number of nodes, a last node that is cut short, and more than one node at the top level.
    for size in [200, 203, 1100] {
        let measures =
            case.measure_and_hold(format_args!("{size} texels"), Settings::default().map_size(Some(size)));
        assert!(measures.error <= 1.0 && measures.leak + measures.acne <= 0.1, "{size}: {measures:?}");
    }
}

#[test]
fn a_wide_suns_penumbra_reaches_in_from_a_caster_beside_the_view() {
    // The shadow's middle line lies outside the picture, so only the margin keeps this caster.
    for side in [-1.0, 1.0] {
        let mut scene = ground(wide_sun([0.0, -1.0, 0.0], 8.0), [0.0, 2.0, 0.1], [0.0; 3]);
        add(&mut scene, cube(), placed([side * 6.7, 30.0, 0.0], [5.0, 0.1, 10.0]));
        check(format_args!("side {side}"), scene, 1.6);
    }
}

#[test]
fn the_bars_of_a_cage_blur_as_widely_as_they_should() {
    let mut scene = room(Light { size: 0.03, ..lamp([0.0, 1.6, 0.0]) });
    for bar in 0..8 {
        let turn = Mat4::from_rotation_y(TAU * bar as f32 / 8.0);
        add(&mut scene, cube(), turn * placed([0.15, 1.6, 0.0], [0.008, 0.2, 0.008]));
    }
    check("the default", scene, 1.9);
}

#[test]
fn a_large_lamp_draws_no_bands_in_corners() {
    // A corner's own line is a texel wide at any size, so a small picture would hide a band behind it.
    const SIZE: [u32; 2] = [640, 360];
    let scene = room(Light { size: 0.3, ..lamp([0.5, 2.0, 0.5]) });
    let (camera, quality) = (&scene.cameras[0], Quality { points: 4, light_rays: 32 });
    let truth = Tracer::new(&scene).visibility(camera, &scene.lights[0], SIZE, quality, &|_| true).unwrap();
    let seen = renderer(&scene, Settings::default()).visibility(&scene, &Shot::new(camera.clone(), SIZE));
    let measures = truth.measure(&seen.unwrap());
    hold("the default", measures.error);
    assert!(measures.error <= 0.6 && measures.leak <= 0.1 && measures.acne <= 0.1, "{measures:?}");
}
