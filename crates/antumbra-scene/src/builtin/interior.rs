//! A closed room, where each lamp throws shadows on every side.

use std::f32::consts::{FRAC_PI_2, PI};

use glam::{Mat4, Vec3, vec2, vec3};

use super::{
    furniture::{bookcase, chair, corners, railing, sofa, table},
    model::{Model, at, spread},
    paint::{BRASS, Finish, GLOW, IRON, OAK, Paint, WHITE},
    plants::palm,
    random::Random,
    stage::{Stage, lamp, spot},
    street::paving,
};
use crate::{Light, Scene};

/// From the middle of the room to each wall, and from its floor to its ceiling.
const REACH: f32 = 3.6;
const HEIGHT: f32 = 3.3;
const DINING: Vec3 = vec3(0.6, 0.0, -0.2);
const PENDANT: Vec3 = vec3(0.1, 2.15, -0.7);
const FLOOR_LAMP: Vec3 = vec3(-3.05, 1.55, -1.75);

pub fn scene() -> Scene {
    let mut stage = Stage::new(REACH + 0.2, OAK.scaled(0.3));
    let mut random = Random::new(1);
    stage.build("floorboards", |model| {
        let corner = vec3(-REACH, 0.002, -REACH);
        paving(model, corner, vec2(2.0, 2.0) * REACH, vec2(1.4, 0.16), Paint::matte(0xb8926c), &mut random);
    });
    for side in 0..4 {
        stage.build("wall", |model| model.part(against_wall(side, 0.0, 0.0), wall));
    }
    stage.build("ceiling", |model| {
        model.block(Vec3::Y * HEIGHT, vec3(2.0 * REACH + 0.4, 0.2, 2.0 * REACH + 0.4), WHITE);
        for along in spread(6) {
            model.block(
                vec3(REACH * (2.0 * along - 1.0), HEIGHT - 0.16, 0.0),
                vec3(0.12, 0.16, 2.0 * REACH),
                OAK,
            );
        }
    });
    stage.build("stairs", |model| model.part(against_wall(0, -0.4, 0.45), stairs));
    furnish(&mut stage, &mut random);
    let lights = hang_lamps(&mut stage);
    stage.finish(lights, vec3(3.0, 1.75, 3.3), vec3(-0.7, 1.2, -1.2), 50.0)
}

/// A place `along` a wall and `out` from it, facing the room. Wall 0 is at −Z and wall 1 at −X.
fn against_wall(wall: u8, along: f32, out: f32) -> Mat4 {
    at(Vec3::ZERO, FRAC_PI_2 * f32::from(wall)) * at(vec3(along, 0.0, out - REACH), 0.0)
}

/// Plaster above panelling.
fn wall(model: &mut Model) {
    let (length, sage) = (2.0 * REACH, Paint::matte(0x94b0ac));
    model.block(Vec3::Z * -0.1, vec3(length + 0.4, HEIGHT, 0.2), Paint::matte(0xe6e2da));
    for (y, height, depth) in [(0.0, 1.0, 0.02), (0.0, 0.14, 0.07), (1.0, 0.04, 0.1)] {
        model.block(Vec3::Y * y, vec3(length, height, depth), sage);
    }
    for along in spread(14) {
        model.block(Vec3::X * length * (along - 0.5), vec3(0.06, 1.0, 0.05), sage);
    }
}

/// Open treads that climb along +X to a landing.
fn stairs(model: &mut Model) {
    const TREADS: u32 = 11;
    let (top, edge) = (vec3(2.9, 2.1, 0.0), Vec3::Z * 0.42);
    for along in spread(TREADS) {
        model.block(top * along + Vec3::Y * 0.05, vec3(0.29, 0.045, 0.9), OAK);
    }
    let landing = top + Vec3::X * 1.1;
    model.block(top.midpoint(landing), vec3(1.1, 0.1, 0.9), OAK);
    for side in [-edge, edge] {
        model.rod(side, top + side, [0.05; 2], 4, WHITE);
    }
    railing(model, edge, top + edge, 0.95, 0.16, WHITE);
    railing(model, top + edge, landing + edge, 0.95, 0.13, WHITE);
    for (foot, height) in [(edge, 1.1), (top.with_y(0.0) + edge, top.y + 1.1)] {
        model.block(foot, vec3(0.08, height, 0.08), WHITE);
    }
}

fn furnish(stage: &mut Stage, random: &mut Random) {
    let (mustard, rust, teal) = (Paint::matte(0xe0b050), Paint::matte(0xb85840), Paint::matte(0x3c7c90));
    stage.build("rug", |model| {
        for (ring, paint) in [rust, WHITE, rust, Paint::matte(0xd8ccb4)].into_iter().enumerate() {
            let (radius, y) = (1.6 - 0.08 * ring as f32, 0.006 + 0.002 * ring as f32);
            model.lathe(DINING, &[[radius, y], [0.0, y]], 64, paint);
        }
    });
    stage.build("table", |model| {
        model.part(at(DINING, 0.0), |model| {
            table(model, 0.62, OAK);
            let vase = [[0.04, 0.0], [0.075, 0.1], [0.06, 0.18], [0.025, 0.24], [0.035, 0.3]];
            model.lathe(vec3(0.22, 0.75, -0.18), &vase, 20, Paint { finish: Finish::Gloss, ..teal });
            model.lathe(vec3(-0.1, 0.75, 0.2), &[[0.08, 0.0], [0.18, 0.06], [0.0, 0.02]], 24, WHITE);
            for offset in corners(0.045, 0.045) {
                model.ball(vec3(-0.1, 0.83, 0.2) + offset, 0.043, 12, Paint::matte(0xf08828));
            }
        });
    });
    let chair = stage.prop("chair", |model| chair(model, WHITE));
    for turn in [-0.1, 1.4, PI - 0.2, 4.7] {
        stage.place(&chair, at(DINING, turn) * at(Vec3::Z * -0.88, 0.0));
    }
    let sofa = stage.prop("sofa", |model| sofa(model, teal, mustard));
    stage.place(&sofa, against_wall(1, -0.1, 0.55));
    let bookcase = stage.prop("bookcase", |model| bookcase(model, random));
    stage.place(&bookcase, against_wall(0, -2.3, 0.24));
    let palm = stage.prop("palm", |model| palm(model, random));
    stage.place(&palm, against_wall(1, -1.85, 0.85));
    stage.place(&palm, against_wall(0, 1.9, 1.6));
    for (along, paint) in [(-0.85, rust), (-0.1, mustard), (0.65, teal)] {
        let picture = stage.prop("picture", |model| {
            model.block(Vec3::Y * 1.45, vec3(0.58, 0.78, 0.06), IRON);
            model.panel(vec3(-0.26, 1.48, 0.032), Vec3::X * 0.52, Vec3::Y * 0.72, WHITE);
            let shape: Vec<Vec3> = spread(24).map(|t| Vec3::X.rotate_z(2.0 * PI * t) * 0.17).collect();
            model.part(at(vec3(0.0, 1.86 + 0.1 * along, 0.034), 0.0), |model| model.face(&shape, paint));
        });
        stage.place(&picture, against_wall(1, along, 0.03));
    }
}

/// A caged pendant, two ceiling spots, a floor lamp and a lamp beside the camera. Each light sits just clear
/// of its bulb, which would block it.
fn hang_lamps(stage: &mut Stage) -> Vec<Light> {
    stage.build("pendant", |model| {
        model.rod(PENDANT + Vec3::Y * 0.2, PENDANT.with_y(HEIGHT), [0.006; 2], 4, IRON);
        model.ball(PENDANT + Vec3::Y * 0.17, 0.05, 12, GLOW);
        for turn in spread(18) {
            let rib = |t: f32| vec3(0.0, 0.26, 0.0).rotate_z(1.25 * t).rotate_y(2.0 * PI * turn);
            model.wire(|t| PENDANT + rib(t), 6, 0.003, BRASS);
        }
        model.wire(|t| PENDANT + vec3(0.247, 0.082, 0.0).rotate_y(2.0 * PI * t), 24, 0.003, BRASS);
    });
    stage.build("floor lamp", |model| {
        model.lathe(
            FLOOR_LAMP.with_y(0.0),
            &[[0.16, 0.0], [0.012, 0.04], [0.012, FLOOR_LAMP.y - 0.12]],
            16,
            BRASS,
        );
        model.lathe(FLOOR_LAMP, &[[0.24, -0.15], [0.15, 0.16]], 24, GLOW);
    });
    let neutral = |light: Light| Light { color: vec3(1.0, 0.92, 0.8), ..light };
    let mut lights = vec![Light { color: vec3(1.0, 0.85, 0.66), ..lamp(PENDANT, 90.0, 12.0) }];
    for (position, target) in
        [(vec3(-1.6, 3.0, 1.6), vec3(-3.6, 1.2, 0.4)), (vec3(1.4, 3.0, -0.9), vec3(0.6, 1.0, -3.6))]
    {
        let light = spot(neutral(lamp(position, 110.0, 9.0)), target, 36.0);
        stage.build("spot", |model| {
            let back = position - light.direction * 0.08;
            model.rod(back, position + light.direction * 0.04, [0.03, 0.06], 12, IRON);
            model.rod(back, back.with_y(HEIGHT), [0.01; 2], 4, IRON);
        });
        lights.push(light);
    }
    lights.push(lamp(FLOOR_LAMP, 22.0, 6.0));
    lights.push(Light { color: vec3(0.7, 0.82, 1.0), ..lamp(vec3(0.8, 2.4, 3.1), 45.0, 12.0) });
    lights
}
