//! A garden of things thinner than a texel: railings, laths and cut-out leaves.

use std::f32::consts::{FRAC_PI_2, TAU};

use glam::{Mat4, Vec3, vec2, vec3};

use super::{
    furniture::{bench, chair, railing, table},
    model::{Model, at, spread},
    paint::{Finish, IRON, Paint, STONE, WHITE},
    plants::{BARK, Leaves, bush, pot, sprig_texture, tree},
    random::Random,
    stage::{Stage, sun},
    street::paving,
};
use crate::Scene;

/// The length of one bay of the pergola, and of one panel of the fence.
const BAY: f32 = 2.4;
/// From the middle of the path to the fence.
const FENCE: f32 = 3.4;

pub fn scene() -> Scene {
    let mut stage = Stage::new(80.0, Paint::matte(0x7c9c4c));
    stage.scene.textures.push(sprig_texture());
    let mut random = Random::new(1);
    stage.build("terrace", |model| {
        model.block(vec3(1.0, 0.0, -4.0), vec3(9.0, 0.03, 20.0), STONE.scaled(0.55));
        paving(model, vec3(-3.5, 0.035, -14.0), vec2(9.0, 20.0), vec2(0.9, 0.6), STONE, &mut random);
    });
    for index in 0..4 {
        let bay = stage.prop("pergola", |model| pergola_bay(model, index == 3, &mut random));
        stage.place(&bay, at(Vec3::Z * (-1.0 - BAY * index as f32), 0.0));
    }
    let panel = stage.prop("fence", fence_panel);
    for index in 0..8 {
        stage.place(&panel, at(vec3(-FENCE, 0.0, 5.2 - BAY * index as f32), FRAC_PI_2));
    }
    for index in 0..4 {
        stage.place(&panel, at(vec3(BAY * index as f32 - FENCE, 0.0, -14.0), 0.0));
    }
    furnish(&mut stage);
    plant(&mut stage, &mut random);
    stage.finish(vec![sun(vec3(0.74, -0.56, -0.36))], vec3(0.7, 1.9, 4.9), vec3(0.0, 1.15, -2.0), 48.0)
}

fn sprigs(count: u32, length: f32, rgb: u32) -> Leaves {
    Leaves { count, length, paint: Paint::new(rgb, Finish::Foliage) }
}

/// Two posts, the rafters and laths behind them, and a flowering vine. The `last` bay has four posts.
fn pergola_bay(model: &mut Model, last: bool, random: &mut Random) {
    for x in [-1.5, 1.5] {
        for z in [0.0, -BAY].into_iter().take(1 + usize::from(last)) {
            model.block(vec3(x, 0.0, z), vec3(0.26, 0.35, 0.26), STONE);
            model.block(vec3(x, 0.0, z), vec3(0.14, 2.6, 0.14), WHITE);
        }
        model.block(vec3(x, 2.6, 0.2 - BAY / 2.0), vec3(0.08, 0.18, BAY), WHITE);
        let twine = |t: f32| vec3(x, 2.8 * t, 0.0) + Vec3::X.rotate_y(3.0 * TAU * t) * 0.11;
        model.wire(twine, 24, 0.016, BARK);
        bush(model, vec3(x, 2.0, 0.0), vec3(0.22, 0.8, 0.22), sprigs(45, 0.3, 0x88b448), random);
        let crown = vec3(x * random.between(0.6, 1.0), 2.95, -0.4);
        bush(model, crown, vec3(0.8, 0.22, 1.0), sprigs(150, 0.38, 0x88b448), random);
        for _ in 0..9 {
            let truss = crown + random.direction() * vec3(0.8, 0.0, 1.0) - Vec3::Y * 0.4;
            bush(model, truss, vec3(0.06, 0.24, 0.06), sprigs(22, 0.15, 0xc4a4f0), random);
        }
    }
    for along in spread(6) {
        model.block(vec3(0.0, 2.78, 0.2 - BAY * along), vec3(3.9, 0.12, 0.045), WHITE);
        model.block(vec3(3.2 * (along - 0.5), 2.9, 0.2 - BAY / 2.0), vec3(0.03, 0.025, BAY), WHITE);
    }
}

/// A stone pier and the iron railing that runs from it along +X, topped with hoops.
fn fence_panel(model: &mut Model) {
    model.block(Vec3::ZERO, vec3(0.3, 1.7, 0.3), STONE);
    model.block(Vec3::Y * 1.7, vec3(0.4, 0.07, 0.4), WHITE);
    model.ball(Vec3::Y * 1.89, 0.13, 16, WHITE);
    railing(model, Vec3::ZERO, Vec3::X * BAY, 1.4, 0.12, IRON);
    for along in spread(10) {
        let hoop = |t: f32| vec3(BAY * along, 1.4, 0.0) + Vec3::X.rotate_z(TAU / 2.0 * t) * BAY / 20.0;
        model.wire(hoop, 6, 0.008, IRON);
    }
}

fn furnish(stage: &mut Stage) {
    let blue = Paint::matte(0x4c88a8);
    let bench = stage.prop("bench", |model| bench(model, blue));
    stage.place(&bench, at(vec3(-2.5, 0.035, -2.0), FRAC_PI_2));
    stage.place(&bench, at(vec3(0.0, 0.035, -12.5), 0.0));
    let set = at(vec3(1.9, 0.035, 0.5), 0.0);
    stage.build("table", |model| model.part(set, |model| table(model, 0.5, WHITE)));
    let chair = stage.prop("chair", |model| chair(model, blue));
    for turn in [0.3, 2.2, 4.5] {
        stage.place(&chair, set * at(Vec3::ZERO, turn) * at(Vec3::Z * -0.8, 0.0));
    }
}

fn plant(stage: &mut Stage, random: &mut Random) {
    let trees = [0x7cac44, 0x9cb84c, 0x5c9448]
        .map(|rgb| stage.prop("tree", |model| tree(model, 7.0, sprigs(2600, 0.55, rgb), rgb.into())));
    let near = [vec3(-8.0, 0.0, -9.5), vec3(7.0, 0.0, -10.0), vec3(-6.0, 0.0, -17.0), vec3(2.0, 0.0, -18.0)];
    let far = spread(14)
        .map(|along| Vec3::NEG_Z.rotate_y(2.0 * along - 0.85) * (24.0 + 4.0 * (40.0 * along).sin()));
    for (place, tree) in near.into_iter().chain(far).zip(trees.iter().cycle()) {
        let size = Mat4::from_scale(Vec3::splat(random.between(0.85, 1.25)));
        stage.place(tree, at(place, random.angle()) * size);
    }

    let thicket = stage.prop("thicket", |model| {
        bush(model, Vec3::Y, vec3(3.5, 2.6, 3.5), sprigs(1500, 0.9, 0x548848), random);
    });
    for along in spread(18) {
        stage.place(&thicket, at(Vec3::NEG_Z.rotate_y(2.2 * along - 0.95) * 32.0, random.angle()));
    }

    let shrubs = [0xf088a8, 0xfff4e0, 0xf8c848].map(|blossom| {
        stage.prop("shrub", |model| {
            bush(model, Vec3::Y * 0.45, vec3(0.7, 0.55, 0.7), sprigs(420, 0.32, 0x5c9844), random);
            bush(model, Vec3::Y * 0.55, vec3(0.76, 0.58, 0.76), sprigs(170, 0.15, blossom), random);
        })
    });
    let borders =
        spread(12).flat_map(|t| [vec3(-FENCE - 1.3, 0.0, 4.0 - 19.0 * t), vec3(6.0, 0.0, 2.0 - 16.0 * t)]);
    let hedge = spread(9).map(|t| vec3(12.0 * t - 5.0, 0.0, -15.2));
    for (place, shrub) in borders.chain(hedge).zip(shrubs.iter().cycle()) {
        stage.place(shrub, at(place, random.angle()));
    }
    let potted = stage.prop("potted plant", |model| {
        pot(model, 0.45);
        bush(model, Vec3::Y * 0.68, Vec3::splat(0.3), sprigs(130, 0.22, 0x68a448), random);
        bush(model, Vec3::Y * 0.76, Vec3::splat(0.32), sprigs(70, 0.11, 0xf05848), random);
    });
    for (x, z) in [(-1.5, -0.4), (2.6, -1.8), (-2.7, -5.0), (4.6, -4.0)] {
        stage.place(&potted, at(vec3(x, 0.035, z), random.angle()));
    }
}
