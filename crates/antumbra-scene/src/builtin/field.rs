//! Any number of small instances over one area, to measure what an instance costs.

use std::f64::consts::{GOLDEN_RATIO, TAU};

use glam::{Mat4, Quat, Vec2, Vec3, vec3};

use super::{
    paint::Paint,
    random::Random,
    stage::{Stage, sun},
};
use crate::Scene;

const RADIUS: f32 = 20.0;

/// `count` blocks, laid out like a sunflower's seeds. More blocks are smaller, and cover the same ground.
pub fn scene(count: u32) -> Scene {
    let mut stage = Stage::new(4.0 * RADIUS, Paint::matte(0xc4beb4));
    let blocks = [0x2f6f80, 0x3f9c94, 0xe8c468, 0xeea060, 0xd9694a]
        .map(|rgb| stage.prop("block", |model| model.block(Vec3::ZERO, Vec3::ONE, Paint::matte(rgb))));
    let width = 0.7 * RADIUS / (count as f32 + 20.0).sqrt();
    let mut random = Random::new(1);
    for index in 0..count {
        let turn = ((f64::from(index) / GOLDEN_RATIO).fract() * TAU) as f32;
        let place = Vec2::from_angle(turn) * RADIUS * (index as f32 / count as f32).sqrt();
        let swell = 0.5 + 0.5 * (0.4 * place.length() + 2.0 * turn).sin() * random.between(0.7, 1.0);
        let size = width * vec3(1.0, 1.0 + 3.0 * swell, 1.0);
        let (rotation, position) = (Quat::from_rotation_y(-turn), vec3(place.x, 0.0, place.y));
        let block = &blocks[(swell * 4.99) as usize];
        stage.place(block, Mat4::from_scale_rotation_translation(size, rotation, position));
    }
    stage.finish(vec![sun(vec3(0.75, -0.7, 0.1))], vec3(0.0, 29.0, 36.0), vec3(0.0, 0.0, 3.5), 40.0)
}
