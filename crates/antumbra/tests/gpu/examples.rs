//! The examples draw their shadows where they belong.

#![expect(dead_code, reason = "their `main`s are not called")]
#![allow(clippy::duplicate_mod, reason = "each example is a whole program, with its own `host`")]

#[path = "../../examples/deferred.rs"]
mod deferred;
#[path = "../../examples/forward.rs"]
mod forward;
#[path = "../../examples/levels_of_detail.rs"]
mod levels_of_detail;
#[path = "../../examples/skinning.rs"]
mod skinning;
#[path = "../../examples/wind.rs"]
mod wind;

use glam::Vec3;
use levels_of_detail::{CENTERS, Casting, RADIUS};

/// The column and the row that show a point.
fn pixel(point: Vec3) -> [usize; 2] {
    let (up, ahead) = (0.8 * point.y - 0.6 * point.z, 10.0 - 0.6 * point.y - 0.8 * point.z);
    [256.0 * (1.0 + 1.8 * point.x / ahead), 192.0 * (1.0 - 2.4 * up / ahead)].map(|place| place as usize)
}

/// Whether the ground at `x` and `z` is in shadow.
fn is_shadowed(picture: &[u8], x: f32, z: f32) -> bool {
    let [column, row] = pixel(Vec3::new(x, 0.0, z));
    match picture[4 * (row * 512 + column)] {
        49..=53 => true,
        212..=216 => false,
        red => panic!("the ground at {x}, {z} is neither lit nor shadowed: {red}"),
    }
}

/// The lintel spans x from 0.6 to 1.4 and y from 2 to 2.4, and the light moves 0.75 across for each unit down.
fn check_shadow(picture: &[u8], gust: f32) {
    let (from, to) = (0.6 + 2.4 * (gust - 0.75), 1.4 + 2.0 * (gust - 0.75));
    let seen = [from - 0.1, from + 0.1, to - 0.1, to + 0.1].map(|x| is_shadowed(picture, x, 0.0));
    assert_eq!(seen, [false, true, true, false], "in a gust of {gust}");
}

#[test]
fn the_forward_example_gains_shadows_in_a_few_lines() {
    check_shadow(&forward::render(4).unwrap(), 0.0);
    assert!(
        include_str!("../../examples/forward.rs").lines().filter(|line| line.ends_with("// +")).count() <= 25
    );
}

#[test]
fn the_deferred_example_shows_the_same_picture_from_the_mask() {
    let (deferred, forward) = (deferred::render().unwrap(), forward::render(1).unwrap());
    check_shadow(&deferred, 0.0);
    let differing = deferred.iter().zip(&forward).filter(|(a, b)| a.abs_diff(**b) > 24).count();
    assert!(differing < deferred.len() / 1000, "{differing} bytes differ");
}

#[test]
fn the_shadow_follows_the_hosts_vertex_shader() {
    let gusts = [-0.5, 0.0, 0.2];
    wind::render(&gusts).unwrap().iter().zip(gusts).for_each(|(picture, gust)| check_shadow(picture, gust));
}

#[test]
fn each_skinned_characters_shadow_has_its_own_pose() {
    let frames = [[0.6, -0.5, 0.0], [-0.5, 0.0, 0.6]];
    for (picture, angles) in skinning::render(&frames).unwrap().iter().zip(frames) {
        for (place, angle) in skinning::PLACES.into_iter().zip(angles) {
            // Where the wrist's shadow would fall in each pose. The shoulder is 0.2 out and 1 up.
            let seen = frames[0].map(|pose| {
                let (out, up) = (0.2 + 0.85 * pose.cos(), 1.0 + 0.85 * pose.sin());
                is_shadowed(
                    picture,
                    place - out * skinning::TURN.cos() - 0.75 * up,
                    out * skinning::TURN.sin(),
                )
            });
            assert_eq!(seen, frames[0].map(|pose| pose == angle), "at {place}, with an angle of {angle}");
        }
    }
}

#[test]
fn a_ball_is_lit_if_it_casts_from_the_level_drawn_and_blackened_by_a_finer_one() {
    let pictures = levels_of_detail::render(&[Casting::Finest, Casting::Drawn]).unwrap();
    // Among 16×16 pixels that face both the sun and the camera.
    let [finest, drawn] = [0, 1].map(|frame| {
        CENTERS.map(|center| {
            let [x, y] = pixel(center + RADIUS * Vec3::new(0.35, 0.75, 0.35));
            let square = (y - 8..y + 8).flat_map(|y| (x - 8..x + 8).map(move |x| 4 * (y * 512 + x)));
            square.filter(|&at| pictures[frame][at] < 100).count()
        })
    });
    assert_eq!(drawn, [0; 3]);
    assert!(finest[0] == 0 && finest[2] > 200, "{finest:?}");
    assert_eq!([-1.3, 1.3].map(|aside| is_shadowed(&pictures[1], CENTERS[1].x + aside, 0.0)), [true, false]);
}
