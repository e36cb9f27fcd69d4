//! Furniture for indoors and out. Each piece stands on the origin and faces +Z.

use std::f32::consts::TAU;

use glam::{Vec3, vec3};

use super::{
    model::{Model, spread},
    paint::{IRON, OAK, Paint, WHITE},
    random::Random,
};

/// The four corners of a level rectangle that reaches `x` and `z` from the origin.
pub fn corners(x: f32, z: f32) -> [Vec3; 4] {
    [vec3(-x, 0.0, -z), vec3(x, 0.0, -z), vec3(x, 0.0, z), vec3(-x, 0.0, z)]
}

/// Two rails with thin bars `spacing` apart.
pub fn railing(model: &mut Model, from: Vec3, to: Vec3, height: f32, spacing: f32, paint: Paint) {
    for (level, radius) in [(0.08, 0.014), (height, 0.024)] {
        model.rod(from + Vec3::Y * level, to + Vec3::Y * level, [radius; 2], 4, paint);
    }
    for along in spread((from.distance(to) / spacing).round() as u32) {
        let foot = from.lerp(to, along);
        model.rod(foot, foot + Vec3::Y * height, [0.011; 2], 3, paint);
    }
}

/// A chair with a back of spindles.
pub fn chair(model: &mut Model, paint: Paint) {
    model.block(Vec3::Y * 0.43, vec3(0.42, 0.035, 0.42), paint);
    model.block(vec3(0.0, 0.9, -0.26), vec3(0.44, 0.07, 0.03), paint);
    for foot in corners(0.21, 0.21) {
        model.rod(foot, foot * 0.75 + Vec3::Y * 0.43, [0.013, 0.02], 6, paint);
    }
    for x in spread(5).map(|along| along - 0.5) {
        model.rod(vec3(0.42 * x, 0.45, -0.18), vec3(0.48 * x, 0.91, -0.26), [0.01; 2], 4, paint);
    }
}

/// A round table, 0.75 high.
pub fn table(model: &mut Model, radius: f32, top: Paint) {
    model.lathe(Vec3::ZERO, &[[0.24, 0.0], [0.03, 0.06], [0.03, 0.72]], 10, IRON);
    let sides = (radius * 64.0) as u32;
    model.lathe(Vec3::Y * 0.72, &[[0.0, 0.0], [radius, 0.0], [radius, 0.03], [0.0, 0.03]], sides, top);
}

/// A striped parasol on a pole.
pub fn parasol(model: &mut Model, stripe: Paint) {
    let top = Vec3::Y * 2.7;
    model.rod(Vec3::ZERO, top + Vec3::Y * 0.12, [0.02; 2], 6, OAK);
    for index in 0..12 {
        let [a, b] = [index, index + 1].map(|rib| vec3(1.3, 2.2, 0.0).rotate_y(TAU * rib as f32 / 12.0));
        let paint = [stripe, WHITE][index % 2];
        model.face(&[a, b, top], paint);
        model.panel(a, Vec3::Y * -0.12, b - a, paint);
    }
}

/// A slatted park bench.
pub fn bench(model: &mut Model, paint: Paint) {
    for along in spread(4) {
        model.block(vec3(0.0, 0.43, 0.48 * along - 0.22), vec3(1.7, 0.03, 0.085), paint);
        model.block(vec3(0.0, 0.5 + 0.44 * along, -0.23 - 0.09 * along), vec3(1.7, 0.07, 0.025), paint);
    }
    for x in [-0.75, 0.75] {
        let frame = [(0.0, 0.24), (0.64, 0.22), (0.64, -0.28), (0.0, -0.32)].map(|(y, z)| vec3(x, y, z));
        for pair in frame.windows(2) {
            model.rod(pair[0], pair[1], [0.022; 2], 5, IRON);
        }
        model.rod(vec3(x, 0.42, -0.24), vec3(x, 0.95, -0.35), [0.02; 2], 5, IRON);
    }
}

/// A three-seat sofa with two loose cushions.
pub fn sofa(model: &mut Model, cloth: Paint, cushion: Paint) {
    for foot in corners(1.0, 0.35) {
        model.rod(foot, foot + Vec3::Y * 0.17, [0.018, 0.03], 8, OAK);
    }
    model.block(Vec3::Y * 0.17, vec3(2.1, 0.14, 0.84), cloth.scaled(0.8));
    for x in [-0.66, 0.0, 0.66] {
        model.block(vec3(x, 0.31, 0.06), vec3(0.64, 0.15, 0.76), cloth);
        model.block(vec3(x, 0.31, -0.33), vec3(0.64, 0.56, 0.2), cloth);
    }
    for side in [-1.0, 1.0] {
        model.block(vec3(1.07 * side, 0.17, 0.0), vec3(0.16, 0.48, 0.88), cloth);
        model.block(vec3(0.74 * side, 0.46, -0.15), vec3(0.38, 0.34, 0.13), cushion);
    }
}

/// Open shelves, partly filled with books.
pub fn bookcase(model: &mut Model, random: &mut Random) {
    let bindings = [0xa8443a, 0x35607c, 0xd8b060, 0x4c7858, 0xe4dccb, 0x50405c].map(Paint::matte);
    for x in [-0.7, 0.7] {
        model.block(Vec3::X * x, vec3(0.035, 2.15, 0.34), OAK);
    }
    model.block(Vec3::Y * 2.1, vec3(1.4, 0.03, 0.32), OAK);
    for y in (0..5).map(|shelf| 0.1 + 0.4 * shelf as f32) {
        model.block(Vec3::Y * y, vec3(1.4, 0.03, 0.32), OAK);
        let mut x = -0.67;
        while x < 0.6 {
            let size =
                vec3(random.between(0.03, 0.06), random.between(0.2, 0.31), random.between(0.16, 0.23));
            model.block(vec3(x + size.x / 2.0, y + 0.03, 0.0), size, *random.pick(&bindings));
            x += size.x + if random.chance(0.1) { 0.22 } else { 0.004 };
        }
    }
}
