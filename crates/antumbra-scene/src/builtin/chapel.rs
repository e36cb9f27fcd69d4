//! A small nave, where the sun comes through stained glass and falls over the pews and the floor.

use std::f32::consts::{FRAC_PI_2, FRAC_PI_3, PI};

use glam::{Mat4, Vec2, Vec3, vec2, vec3};

use super::{
    model::{Model, at, spread},
    paint::{BRASS, Finish, GLOW, IRON, Paint},
    random::Random,
    stage::{Stage, lamp, sun},
    stained_glass,
    street::paving,
};
use crate::{Light, Scene};

/// The nave runs along Z in bays, with the altar at −Z. Each bay has a window on each side.
const BAYS: u32 = 5;
const BAY: f32 = 2.4;
const HALF_LENGTH: f32 = BAY * BAYS as f32 / 2.0;
const HALF_WIDTH: f32 = 1.5 * BAY;
/// The height at which the vault starts, and its rise from there.
const EAVES: f32 = 5.6;
const RISE: f32 = 2.6;
const THICKNESS: f32 = 0.24;
const SILL: f32 = 1.2;
const WINDOW: f32 = 1.36;
const CHANDELIER: Vec3 = vec3(0.0, 4.0, -1.6);
const FLAME: [[f32; 2]; 3] = [[0.0, 0.0], [0.016, 0.025], [0.0, 0.08]];

const PLASTER: Paint = Paint::matte(0xa09484);
const ASHLAR: Paint = Paint::matte(0x887c6c);
const FLAGSTONE: Paint = Paint::matte(0xa09888);
const WOOD: Paint = Paint::matte(0x8a6644);
const LINEN: Paint = Paint::matte(0xd0ccc4);

pub fn scene() -> Scene {
    let mut stage = Stage::new(HALF_LENGTH + 1.0, ASHLAR.scaled(0.5));
    stage.scene.textures.push(stained_glass::texture());
    stage.scene.exposure_stops = 1.6;
    let mut random = Random::new(3);
    stage.build("floor", |model| {
        let (corner, size) = (vec3(-HALF_WIDTH, 0.002, -HALF_LENGTH), 2.0 * vec2(HALF_WIDTH, HALF_LENGTH));
        paving(model, corner, size, vec2(0.8, 0.5), FLAGSTONE, &mut random);
    });

    let (bay, rib) = (stage.prop("bay", |model| bay(model, &mut random)), stage.prop("rib", rib));
    for (turn, reach, bays) in [
        (0.0, HALF_LENGTH, 3),
        (PI, HALF_LENGTH, 3),
        (FRAC_PI_2, HALF_WIDTH, BAYS),
        (-FRAC_PI_2, HALF_WIDTH, BAYS),
    ] {
        for along in spread(bays) {
            stage.place(
                &bay,
                at(Vec3::ZERO, turn) * at(vec3((along - 0.5) * BAY * bays as f32, 0.0, -reach), 0.0),
            );
        }
    }
    for index in 0..=BAYS {
        stage.place(&rib, at(Vec3::Z * (index as f32 * BAY - HALF_LENGTH), 0.0));
    }
    stage.build("vault", vault);

    let pew = stage.prop("pew", pew);
    for (row, side) in (0..4).flat_map(|row| [(row, -1.0), (row, 1.0)]) {
        stage.place(&pew, at(vec3(side * 2.35, 0.0, 1.35 * row as f32 - 1.9), 0.0));
    }
    stage.build("altar", |model| model.part(at(Vec3::Z * (1.0 - HALF_LENGTH), 0.0), altar));

    stage.build("chandelier", chandelier);

    let sun = Light { color: vec3(1.0, 0.96, 0.9), ..sun(vec3(0.76, -0.56, 0.2)) };
    stage.finish(
        vec![sun, lamp(CHANDELIER - Vec3::Y * 0.6, 50_000.0, 20.0)],
        vec3(1.0, 2.7, 5.6),
        vec3(-0.6, 1.75, -1.6),
        56.0,
    )
}

/// A point on the right half of the window's pointed arch, from its spring at 0 to its tip at 1.
fn arch(along: f32) -> Vec2 {
    let spring = SILL + WINDOW * (stained_glass::HEIGHT - FRAC_PI_3.sin());
    vec2(-WINDOW / 2.0, spring) + WINDOW * Vec2::from_angle(FRAC_PI_3 * along)
}

/// A wall about the origin that faces +Z, with its window.
fn bay(model: &mut Model, random: &mut Random) {
    const STEPS: u32 = 8;
    let (pier, behind) = ((BAY - WINDOW) / 2.0, Vec3::Z * -THICKNESS);
    model.block(behind / 2.0, vec3(WINDOW, SILL, THICKNESS), PLASTER);
    model.block(Vec3::Y * (SILL - 0.08), vec3(WINDOW + 0.24, 0.085, 0.16), ASHLAR);
    model.block(Vec3::Y * (EAVES - 0.14), vec3(BAY, 0.16, 0.14), ASHLAR);
    for (course, along) in (0..3).flat_map(|course| spread(4).map(move |along| (course, along))) {
        let base = vec3((along - 0.5) * BAY, 0.3 * course as f32, 0.0);
        model.block(base, vec3(BAY / 4.0 - 0.012, 0.288, 0.05), ASHLAR.varied(0.15, random));
    }
    for side in [-1.0, 1.0] {
        let middle = Vec3::X * side * (WINDOW + pier) / 2.0;
        model.block(middle + behind / 2.0, vec3(pier, EAVES, THICKNESS), PLASTER);
        let edge = |along: f32| (arch(along) * vec2(side, 1.0)).extend(0.0);
        model.rod(edge(0.0).with_y(SILL), edge(0.0), [0.045; 2], 8, ASHLAR);
        for step in 0..STEPS {
            let mut ends = [step, step + 1].map(|end| edge(end as f32 / STEPS as f32));
            ends.sort_by(|a, b| a.x.total_cmp(&b.x));
            let [left, right] = ends;
            let above = [left, right, right.with_y(EAVES), left.with_y(EAVES)];
            model.face(&above, PLASTER);
            model.face(&[3, 2, 1, 0].map(|corner| above[corner] + behind), PLASTER);
            model.panel(left, behind, right - left, PLASTER);
            model.rod(left, right, [0.045; 2], 8, ASHLAR);
        }
    }
    let (corner, height) = (vec3(-WINDOW / 2.0, SILL, -THICKNESS / 2.0), WINDOW * stained_glass::HEIGHT);
    let glass = Paint { color: Vec3::ONE, finish: Finish::Stained };
    model.panel(corner, Vec3::X * WINDOW, Vec3::Y * height, glass);
}

/// A point on the vault's cross-section, from one wall at 0 to the other at 1.
fn span(along: f32) -> Vec3 {
    let (sin, cos) = (PI * along).sin_cos();
    vec3(HALF_WIDTH * cos, EAVES + RISE * sin, 0.0)
}

/// Two half columns, and the arch between them.
fn rib(model: &mut Model) {
    let profile = [
        [0.3, 0.0],
        [0.3, 0.3],
        [0.19, 0.42],
        [0.17, EAVES - 0.5],
        [0.3, EAVES - 0.2],
        [0.3, EAVES],
        [0.0, EAVES],
    ];
    for side in [-HALF_WIDTH, HALF_WIDTH] {
        model.lathe(Vec3::X * side, &profile, 20, ASHLAR);
    }
    model.wire(span, 24, 0.18, ASHLAR);
}

/// A barrel between two thick gables, inside a larger one that keeps the sun off its seams.
fn vault(model: &mut Model) {
    const STEPS: u32 = 24;
    let inner: Vec<_> = (0..=STEPS).map(|step| span(step as f32 / STEPS as f32)).collect();
    let outer: Vec<_> = inner.iter().map(|point| point * 1.1 - Vec3::Y * 0.12 * EAVES).collect();
    let half = Vec3::Z * (HALF_LENGTH + THICKNESS);
    for pair in inner.windows(2).chain(outer.windows(2)) {
        model.panel(pair[0] - half, 2.0 * half, pair[1] - pair[0], PLASTER);
    }
    for (turn, depth) in [0.0, PI].into_iter().flat_map(|turn| [(turn, 0.01), (turn, THICKNESS)]) {
        let end = at(Vec3::ZERO, turn) * at(Vec3::Z * -(HALF_LENGTH + depth), 0.0);
        model.part(end, |gable| gable.face(&outer, PLASTER));
    }
}

/// It faces −Z.
fn pew(model: &mut Model) {
    const LENGTH: f32 = 1.9;
    model.block(Vec3::Y * 0.41, vec3(LENGTH, 0.04, 0.42), WOOD);
    model.part(at(vec3(0.0, 0.45, 0.2), 0.0) * Mat4::from_rotation_x(0.14), |back| {
        back.block(Vec3::Y * 0.4, vec3(LENGTH, 0.06, 0.06), WOOD);
        for along in spread(13) {
            back.block(Vec3::X * LENGTH * (along - 0.5), vec3(0.07, 0.4, 0.022), WOOD);
        }
    });
    for end in [-LENGTH / 2.0, LENGTH / 2.0] {
        model.block(Vec3::X * end, vec3(0.05, 0.62, 0.46), WOOD.scaled(0.8));
        model.block(vec3(end, 0.62, 0.0), vec3(0.08, 0.035, 0.5), WOOD);
        model.block(vec3(end, 0.0, 0.26), vec3(0.07, 0.95, 0.07), WOOD.scaled(0.8));
        model.ball(vec3(end, 0.99, 0.26), 0.05, 12, WOOD);
    }
}

/// A table with candles, up two steps.
fn altar(model: &mut Model) {
    model.block(Vec3::ZERO, vec3(4.6, 0.14, 2.6), FLAGSTONE.scaled(0.85));
    model.block(Vec3::Y * 0.14, vec3(3.8, 0.14, 1.9), FLAGSTONE);
    model.block(Vec3::Y * 0.28, vec3(1.7, 0.8, 0.7), ASHLAR);
    model.block(Vec3::Y * 1.0, vec3(1.9, 0.16, 0.85), LINEN);
    model.block(Vec3::Y * 0.5, vec3(0.5, 0.665, 0.86), Paint::matte(0x8c2430));
    let mut candle = |base: Vec3, height: f32| {
        let stick = [[0.05 + 0.1 * height, 0.0], [0.018, 0.07], [0.014, height - 0.04], [0.06, height]];
        model.lathe(base, &stick, 12, BRASS);
        model.lathe(base + Vec3::Y * height, &[[0.022, 0.0], [0.022, 0.24], [0.0, 0.24]], 8, LINEN);
        model.lathe(base + Vec3::Y * (height + 0.245), &FLAME, 8, GLOW);
    };
    for side in [-1.0, 1.0] {
        candle(vec3(0.7 * side, 1.16, 0.0), 0.26);
        candle(vec3(0.42 * side, 1.16, -0.1), 0.36);
        candle(vec3(1.55 * side, 0.28, 0.6), 1.15);
    }
}

/// A ring of candles. Their light is one lamp below its middle, bright enough to stand in for the sun's bounce.
fn chandelier(model: &mut Model) {
    let hook = CHANDELIER + Vec3::Y * 1.1;
    let ring = |along: f32| CHANDELIER + vec3(0.6, 0.1, 0.0).rotate_y(2.0 * PI * along);
    model.rod(hook, hook.with_y(EAVES + RISE), [0.012; 2], 4, IRON);
    model.wire(ring, 24, 0.018, BRASS);
    spread(3).for_each(|along| model.rod(ring(along), hook, [0.007; 2], 4, IRON));
    for base in spread(12).map(ring) {
        model.lathe(base, &[[0.0, 0.0], [0.02, 0.0], [0.02, 0.17], [0.0, 0.17]], 8, LINEN);
        model.lathe(base + Vec3::Y * 0.175, &FLAME, 8, GLOW);
    }
}
