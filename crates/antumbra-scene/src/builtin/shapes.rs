//! A few plain solids, each of which shows one way for shadows to go wrong.

use glam::{Mat4, Vec3, vec3};

use super::{
    model::at,
    paint::{Finish, Paint, WHITE},
    stage::{Stage, sun},
};
use crate::Scene;

pub fn scene() -> Scene {
    let mut stage = Stage::new(30.0, Paint::matte(0xb8b4ac));

    // Too much bias parts a shadow from the box's foot, and lets light through the slab.
    let cube = stage.prop("box", |model| model.block(Vec3::ZERO, Vec3::splat(1.8), Paint::matte(0xd9694a)));
    stage.place(&cube, at(vec3(-2.3, 0.0, -0.6), 0.2));
    let slab =
        stage.prop("slab", |model| model.block(Vec3::ZERO, vec3(1.3, 2.5, 0.02), Paint::matte(0xe8bc58)));
    stage.place(
        &slab,
        at(vec3(-2.3, 0.0, -0.6), 0.2) * at(Vec3::Z * 2.1, 0.0) * Mat4::from_rotation_x(-0.582),
    );

    // Too little gives the fine sphere acne, and the coarse one a jagged terminator.
    let (teal, blue) = (Paint::new(0x3f9c94, Finish::Gloss), Paint::matte(0x6484c4));
    stage.build("fine sphere", |model| model.ball(vec3(0.3, 1.1, 0.0), 1.1, 64, teal));
    stage.build("coarse sphere", |model| model.ball(vec3(2.0, 0.7, 2.1), 0.7, 12, blue));

    // Each pole is thinner than the last, down to less than a texel.
    for (index, radius) in [0.12, 0.07, 0.04, 0.02, 0.01, 0.005].into_iter().enumerate() {
        let base = vec3(0.2, 0.0, -3.4) + vec3(0.62, 0.0, 0.52) * index as f32;
        stage
            .build("pole", |model| model.lathe(base, &[[radius, 0.0], [radius, 2.6], [0.0, 2.6]], 12, WHITE));
    }
    stage.finish(vec![sun(vec3(0.75, -0.7, -0.28))], vec3(5.0, 7.0, 9.0), vec3(1.0, 0.4, -0.4), 32.0)
}
