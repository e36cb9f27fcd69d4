//! The picture in a tall window: three medallions on a lattice of diamonds, within a border.

use std::f32::consts::TAU;

use glam::{Vec2, Vec3, vec2, vec3};

use super::random::Random;
use crate::{Texture, Wrap};

/// The window's height, in widths. All lengths here are in widths.
pub const HEIGHT: f32 = 3.0;
const TEXELS_ACROSS: u32 = 160;
const BORDER: f32 = 0.09;
const MEDALLION: f32 = 0.37;
/// Half the width of the lead between two pieces.
const LEAD: f32 = 0.008;

// The share of light that each glass lets through.
const RUBY: Vec3 = vec3(0.9, 0.03, 0.05);
const AMBER: Vec3 = vec3(0.95, 0.42, 0.02);
const GOLD: Vec3 = vec3(0.95, 0.78, 0.12);
const EMERALD: Vec3 = vec3(0.04, 0.62, 0.2);
const AZURE: Vec3 = vec3(0.08, 0.45, 0.95);
const COBALT: Vec3 = vec3(0.03, 0.14, 0.92);
const VIOLET: Vec3 = vec3(0.48, 0.08, 0.85);

/// The piece of glass at a point.
struct Piece {
    color: Vec3,
    /// Tells it from its neighbours, since no two are equally dense.
    number: f32,
    /// The distance to its edge.
    margin: f32,
}

pub fn texture() -> Texture {
    let size = [TEXELS_ACROSS, TEXELS_ACROSS * HEIGHT as u32];
    let texel = |index: u32| {
        let place = (vec2((index % size[0]) as f32, (index / size[0]) as f32) + 0.5) / TEXELS_ACROSS as f32;
        let piece = piece_at(vec2(place.x - 0.5, HEIGHT - place.y));
        let density = Random::new(piece.number.to_bits().into()).between(0.8, 1.0);
        let bare = ((piece.margin - LEAD) * TEXELS_ACROSS as f32 + 0.5).clamp(0.0, 1.0);
        let [red, green, blue] = (piece.color * density * bare).to_array().map(Texture::encode);
        [red, green, blue, u8::MAX]
    };
    Texture::new(size, (0..size[0] * size[1]).map(texel).collect(), [Wrap::Clamp; 2])
}

/// `point` is measured from the middle of the sill.
fn piece_at(point: Vec2) -> Piece {
    let past_border = (0.5 - point.x.abs()).min(point.y) - BORDER;
    if past_border < 0.0 {
        let (number, margin) = cell(point.y + point.x.abs(), 0.25);
        let color = if number % 2.0 == 0.0 { RUBY } else { GOLD };
        return Piece { color, number, margin: margin.min(-past_border) };
    }
    let row = ((point.y - 0.13) / 0.86).floor().clamp(0.0, 2.0);
    let offset = point - vec2(0.0, 0.56 + 0.86 * row);
    let past_medallion = offset.length() - MEDALLION;
    if past_medallion < 0.0 {
        return medallion(
            offset,
            [[RUBY, GOLD, EMERALD], [GOLD, VIOLET, RUBY], [AMBER, EMERALD, GOLD]][row as usize],
        );
    }
    let [(up, rising), (down, falling)] =
        [1.0, -1.0].map(|way| cell(0.6 * point.y + 0.8 * way * point.x, 0.14));
    Piece {
        color: if (up + down) % 2.0 == 0.0 { COBALT } else { AZURE },
        number: 64.0 * up + down,
        margin: rising.min(falling).min(past_border).min(past_medallion),
    }
}

/// A flower of six petals in a ring.
fn medallion(offset: Vec2, [petals, field, ring]: [Vec3; 3]) -> Piece {
    const HEART: f32 = 0.075;
    const FIELD: f32 = 0.3;
    let (radius, turn) = (offset.length(), offset.to_angle() / TAU);
    let (number, from_spoke) = cell(turn, 1.0 / 6.0);
    let from_spoke = from_spoke * TAU * radius;
    let past_petal = offset.distance(0.185 * Vec2::from_angle(TAU * (number + 0.5) / 6.0)) - 0.108;
    let (color, margin) = match radius {
        ..HEART => (Vec3::splat(0.92), HEART - radius),
        FIELD.. => (ring, (radius - FIELD).min(MEDALLION - radius).min(from_spoke)),
        _ if past_petal < 0.0 => (petals, (-past_petal).min(from_spoke)),
        _ => (field, past_petal.min(FIELD - radius).min(radius - HEART)),
    };
    Piece { color, number: if radius < HEART { 0.0 } else { number }, margin }
}

/// Which of a row of cells of one `width` holds a `place`, and the distance to that cell's nearer end.
fn cell(place: f32, width: f32) -> (f32, f32) {
    let number = (place / width).floor();
    let within = place - number * width;
    (number, within.min(width - within))
}
