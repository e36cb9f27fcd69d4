//! Paving and street furniture.

use std::f32::consts::PI;

use glam::{Vec2, Vec3, vec3};

use super::{
    model::{Model, spread},
    paint::{IRON, Paint},
    random::Random,
};

/// Where a street lamp's light is, from the foot of its post: just below the bulb, which would block it.
pub const LAMP_LIGHT: Vec3 = vec3(0.0, 4.1, 1.1);

/// Flat stones in staggered rows, over a level rectangle that starts at `corner` and runs along +X and +Z.
pub fn paving(model: &mut Model, corner: Vec3, size: Vec2, stone: Vec2, paint: Paint, random: &mut Random) {
    let counts = (size / stone).round().max(Vec2::ONE);
    let stone = size / counts;
    let joint = 0.04 * stone.min_element();
    for row in 0..counts.y as u32 {
        let stagger = 0.5 * (row % 2) as f32;
        for column in 0..counts.x as u32 + row % 2 {
            let [left, right] =
                [0.0, 1.0].map(|side| (column as f32 + side - stagger).clamp(0.0, counts.x) * stone.x);
            let start = corner + vec3(left, 0.0, row as f32 * stone.y);
            let (along, across) = (Vec3::Z * (stone.y - joint), Vec3::X * (right - left - joint));
            model.panel(start, along, across, paint.varied(0.1, random));
        }
    }
}

/// A post with a swan's neck that reaches along +Z.
pub fn lamp_post(model: &mut Model, bulb: Paint) {
    model.lathe(Vec3::ZERO, &[[0.14, 0.0], [0.11, 0.8], [0.06, 0.95], [0.035, 4.6]], 8, IRON);
    let radius = LAMP_LIGHT.z / 2.0;
    model.wire(|t| vec3(0.0, 4.6 + radius * (PI * t).sin(), radius * (1.0 - (PI * t).cos())), 7, 0.03, IRON);
    model.lathe(LAMP_LIGHT, &[[0.3, 0.32], [0.08, 0.46], [0.0, 0.56]], 10, IRON);
    model.ball(LAMP_LIGHT + Vec3::Y * 0.28, 0.11, 8, bulb);
}

/// A sagging wire, with a row of pennants if `pennants` names any paints.
pub fn cable(model: &mut Model, from: Vec3, to: Vec3, pennants: &[Paint]) {
    let length = from.distance(to);
    let path = |t: f32| from.lerp(to, t) - Vec3::Y * 0.2 * length * t * (1.0 - t);
    model.wire(path, 12, 0.012, IRON);
    for (t, &paint) in spread((length / 0.55) as u32).zip(pennants.iter().cycle()) {
        let [left, right] = [-0.18, 0.18].map(|offset| path(t + offset / length));
        model.face(&[left, path(t) + vec3(0.0, -0.45, 0.12 * (40.0 * t).sin()), right], paint);
    }
}
