//! The examples draw the arch's shadow where it belongs.

#![expect(dead_code, reason = "their `main`s are not called")]
#![allow(clippy::duplicate_mod, reason = "each example is a whole program, with its own `host`")]

#[path = "../../examples/deferred.rs"]
mod deferred;
#[path = "../../examples/forward.rs"]
mod forward;
#[path = "../../examples/wind.rs"]
mod wind;

/// Whether the ground at `x` on the line z = 0, which runs through the middle row, is in shadow.
fn is_shadowed(picture: &[u8], x: f32) -> bool {
    let column = (256.0 * (1.0 + 0.18 * x)) as usize;
    match picture[4 * (192 * 512 + column)] {
        49..=53 => true,
        212..=216 => false,
        red => panic!("the ground at {x} is neither lit nor shadowed: {red}"),
    }
}

/// The lintel spans x from 0.6 to 1.4 and y from 2 to 2.4, and the light moves 0.75 across for each unit down.
fn check_shadow(picture: &[u8], gust: f32) {
    let (from, to) = (0.6 + 2.4 * (gust - 0.75), 1.4 + 2.0 * (gust - 0.75));
    let seen = [from - 0.1, from + 0.1, to - 0.1, to + 0.1].map(|x| is_shadowed(picture, x));
    assert_eq!(seen, [false, true, true, false], "in a gust of {gust}");
}

#[test]
fn the_forward_example_gains_shadows_in_a_few_lines() {
    check_shadow(&forward::render().unwrap(), 0.0);
    assert!(
        include_str!("../../examples/forward.rs").lines().filter(|line| line.ends_with("// +")).count() <= 25
    );
}

#[test]
fn the_deferred_example_shows_the_same_picture_from_the_mask() {
    let (deferred, forward) = (deferred::render().unwrap(), forward::render().unwrap());
    check_shadow(&deferred, 0.0);
    let differing = deferred.iter().zip(&forward).filter(|(a, b)| a.abs_diff(**b) > 24).count();
    assert!(differing < deferred.len() / 1000, "{differing} bytes differ");
}

#[test]
fn the_shadow_follows_the_hosts_vertex_shader() {
    let gusts = [-0.5, 0.0, 0.2];
    wind::render(&gusts).unwrap().iter().zip(gusts).for_each(|(picture, gust)| check_shadow(picture, gust));
}
