//! Trees, shrubs and their leaves.

use glam::{Vec2, Vec3, vec2, vec3};

use super::{
    model::{Model, spread},
    paint::{Finish, Paint, TERRACOTTA},
    random::Random,
};
use crate::{Texture, Wrap};

pub const BARK: Paint = Paint::matte(0x6e5a48);

/// What a plant is clothed in. With the foliage finish each leaf is a cut-out sprig, and otherwise a diamond.
#[derive(Clone, Copy)]
pub struct Leaves {
    pub count: u32,
    pub length: f32,
    pub paint: Paint,
}

/// Leaves in an ellipsoid: most near its surface, turned outward and up, and darker within.
pub fn bush(model: &mut Model, center: Vec3, radii: Vec3, leaves: Leaves, random: &mut Random) {
    for _ in 0..leaves.count {
        let (outward, depth) = (random.direction(), random.between(0.1, 1.0).cbrt());
        let middle = center + outward * radii * depth;
        let normal = (outward + 0.6 * Vec3::Y + 0.7 * random.direction()).normalize_or(Vec3::Y);
        let along = normal.any_orthonormal_vector().rotate_axis(normal, random.angle()) * leaves.length / 2.0;
        let across = along.cross(normal);
        let paint = leaves.paint.scaled(depth).varied(0.25, random);
        if paint.finish == Finish::Foliage {
            model.panel(middle - across - along, 2.0 * across, 2.0 * along, paint);
        } else {
            model.face(&[-along, 0.6 * across, along, -0.6 * across].map(|offset| middle + offset), paint);
        }
    }
}

/// A broad-leaved tree. Its boughs depend on the seed alone, whatever the leaves.
pub fn tree(model: &mut Model, height: f32, leaves: Leaves, seed: u64) {
    const BOUGHS: u32 = 11;
    let (mut shape, mut scatter) = (Random::new(seed), Random::new(!seed));
    let fork = vec3(0.01, 0.42, 0.0) * height;
    model.rod(Vec3::ZERO, fork, [0.024 * height, 0.016 * height], 10, BARK);
    for (index, rise) in spread(BOUGHS).enumerate() {
        let reach = 0.25 * (1.0 - rise * rise) * shape.between(0.8, 1.15);
        let tip = vec3(reach, 0.56 + 0.34 * rise, 0.0).rotate_y(2.4 * index as f32) * height;
        model.rod(fork * 0.95, tip, [0.011 * height, 0.003 * height], 5, BARK);
        let radii = vec3(0.15, 0.11, 0.15) * height * shape.between(0.85, 1.15);
        let count = (leaves.count + index as u32) / BOUGHS;
        bush(
            model,
            tip,
            radii,
            Leaves { count, paint: leaves.paint.varied(0.2, &mut shape), ..leaves },
            &mut scatter,
        );
    }
}

/// A clay pot with its rim at `height`.
pub fn pot(model: &mut Model, height: f32) {
    let profile = [[0.35, 0.0], [0.5, 0.82], [0.56, 0.82], [0.56, 1.0], [0.48, 1.0], [0.48, 0.9], [0.0, 0.9]];
    model.lathe(Vec3::ZERO, &profile.map(|point| point.map(|length| length * height)), 16, TERRACOTTA);
}

/// A potted palm, whose narrow leaflets cast fine stripes.
pub fn palm(model: &mut Model, random: &mut Random) {
    pot(model, 0.42);
    for (index, lean) in spread(13).enumerate() {
        let outward = Vec3::X.rotate_y(2.4 * index as f32);
        let (reach, rise) = (0.25 + 0.55 * lean, 2.3 - 1.0 * lean);
        let stem = |t: f32| outward * reach * t * t + Vec3::Y * (0.38 + rise * t * (1.0 - 0.4 * t * t));
        let green = Paint::matte(0x4f8a3c).varied(0.3, random);
        model.wire(stem, 8, 0.005, green);
        for t in spread(14).map(|along| 0.45 + 0.55 * along) {
            let (root, ahead) = (stem(t), stem(t + 0.03) - stem(t));
            for side in [-1.0, 1.0] {
                let tip = (outward.cross(Vec3::Y) * side + ahead.normalize() * 0.7) * (0.36 - 0.22 * t);
                model.face(&[root, root + tip, root + ahead], green);
            }
        }
    }
}

/// A sprig of nine pointed leaves, in shades of grey for the vertices to colour.
pub fn sprig_texture() -> Texture {
    const SIDE: u32 = 128;
    // Each leaf's foot and its tip, with y up the stalk.
    let pairs = spread(4).flat_map(|along| {
        let foot = vec2(0.5, 0.72 * along);
        [-1.0, 1.0].map(|side| (foot, foot + vec2(side * (0.46 - 0.16 * along), 0.2)))
    });
    let blades: Vec<(Vec2, Vec2)> = pairs.chain([(vec2(0.5, 0.64), vec2(0.5, 0.98))]).collect();
    let texel = |point: Vec2| {
        let stalk = ((0.009 - (point.x - 0.5).abs()).min(0.7 - point.y).min(point.y - 0.02), 0.6);
        let leaves = blades.iter().map(|&(foot, tip)| {
            let (axis, length) = (tip - foot).normalize_and_length();
            let (along, across) = ((point - foot).dot(axis) / length, (point - foot).perp_dot(axis));
            let shade = if across.abs() < 0.005 { 1.0 } else { 0.84 + 0.05 * across.signum() + 0.1 * along };
            (0.27 * along * (1.0 - along) - across.abs(), shade)
        });
        let (inside, shade) = leaves.fold(stalk, |a, b| if a.0 > b.0 { a } else { b });
        let [grey, opacity] = [shade, 0.5 + inside * SIDE as f32 / 2.0].map(|value| (value * 255.0) as u8);
        [grey, grey, grey, opacity]
    };
    let points = spread(SIDE).flat_map(|y| spread(SIDE).map(move |x| vec2(x, 1.0 - y)));
    Texture::new([SIDE; 2], points.map(texel).collect(), [Wrap::Clamp; 2])
}
