//! A photographer's corner, lit by rectangles: a softbox, an upright tube, and a window behind a blind.

use glam::{Vec3, vec3};

use super::{
    furniture::{chair, table},
    model::{at, spread},
    paint::{BRASS, Finish, OAK, Paint, WHITE},
    plants::palm,
    random::Random,
    stage::{Stage, lamp, rect},
};
use crate::{Light, Scene};

const WALL: Paint = Paint::matte(0xd8d2c8);

pub fn scene() -> Scene {
    let mut stage = Stage::new(12.0, Paint::matte(0xbdb6ac));
    stage.build("back wall", |model| model.block(vec3(1.0, 0.0, -2.05), vec3(8.0, 4.0, 0.1), WALL));
    stage.build("window wall", |model| {
        let side = |length| vec3(0.1, 4.0, length);
        model.block(vec3(-3.0, 0.0, -1.4), side(1.2), WALL);
        model.block(vec3(-3.0, 0.0, 2.4), side(3.2), WALL);
        model.block(vec3(-3.0, 0.0, 0.0), vec3(0.1, 1.0, 1.6), WALL);
        model.block(vec3(-3.0, 2.6, 0.0), vec3(0.1, 1.4, 1.6), WALL);
        for share in spread(8) {
            model.block(vec3(-3.0, 0.95 + 1.6 * share, 0.0), vec3(0.02, 0.09, 1.6), WHITE);
        }
    });
    stage.build("table", |model| {
        table(model, 0.6, OAK);
        model.ball(vec3(0.22, 0.89, 0.18), 0.14, 48, Paint::new(0xc8503c, Finish::Gloss));
        let vase = [[0.07, 0.0], [0.12, 0.08], [0.13, 0.2], [0.05, 0.34], [0.04, 0.44], [0.06, 0.47]];
        model.lathe(vec3(-0.18, 0.75, -0.12), &vase, 32, Paint::new(0x3f7f9c, Finish::Gloss));
        model.block(vec3(-0.2, 0.75, 0.3), Vec3::splat(0.13), BRASS);
    });
    let seat = stage.prop("chair", |model| chair(model, Paint::matte(0x7c4a2c)));
    stage.place(&seat, at(vec3(1.15, 0.0, -0.5), -0.9));
    let plant = stage.prop("palm", |model| palm(model, &mut Random::new(3)));
    stage.place(&plant, at(vec3(-1.4, 0.0, -1.2), 0.0));

    let light = |position, candela, color, target, sides| Light {
        color,
        ..rect(lamp(position, candela, 1.0), target, sides)
    };
    let lights = vec![
        light(vec3(1.6, 2.7, 2.0), 90.0, vec3(1.0, 0.93, 0.82), vec3(0.0, 0.6, 0.0), [1.1, 0.8]),
        light(vec3(3.2, 1.2, 0.6), 45.0, vec3(1.0, 0.6, 0.35), vec3(0.0, 1.0, -0.6), [0.04, 1.5]),
        light(vec3(-6.0, 3.4, 0.8), 700.0, vec3(0.7, 0.84, 1.0), vec3(-3.0, 1.8, 0.0), [1.2, 0.3]),
    ];
    stage.finish(lights, vec3(1.4, 2.1, 4.6), vec3(-0.25, 0.7, -0.4), 36.0)
}
