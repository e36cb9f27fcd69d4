//! A street that runs along −Z to a clock tower, by day and by night.

use std::f32::consts::{FRAC_PI_2, GOLDEN_RATIO, PI};

use glam::{Mat4, Vec3, vec2, vec3};

use super::{
    furniture::{bench, chair, parasol, table},
    house::{House, clock_tower},
    model::at,
    paint::{GLOW, IRON, OAK, Paint, STONE, WHITE},
    plants::{Leaves, tree},
    random::Random,
    stage::{Stage, lamp, sun},
    street::{LAMP_LIGHT, cable, lamp_post, paving},
};
use crate::{Light, Scene};

pub const STREET_LAMPS: u32 = 24;
/// From the middle of the street to the houses, and to the kerb.
const FRONT: f32 = 8.0;
const KERB: f32 = 3.4;
/// The height of the pavement.
const STEP: f32 = 0.14;
/// The street is made of `BLOCKS` lengths of `BLOCK`, from z = `START`.
const START: f32 = 12.0;
const BLOCK: f32 = 9.0;
const BLOCKS: u32 = 13;
const END: f32 = START - BLOCK * BLOCKS as f32;

/// Bays, storeys, wall, accent, whether it is gabled, and whether it is a shop.
const HOUSES: [(u32, u32, u32, u32, bool, bool); 9] = [
    (3, 3, 0xe8c078, 0x3c7068, false, true),
    (2, 2, 0xd8886c, 0xe8e0cc, true, false),
    (3, 2, 0xece0c8, 0xb8443c, false, true),
    (2, 3, 0x9cb8c4, 0x34506c, true, false),
    (4, 3, 0xe0a890, 0x58784c, false, false),
    (3, 2, 0xb4c098, 0x80503c, true, true),
    (2, 4, 0xf0d8a0, 0x4878a0, false, false),
    (3, 3, 0xc87858, 0x38584c, true, true),
    (3, 2, 0xe4d4c4, 0x6888a8, false, false),
];

/// The town under a sun. The numbers of leaves, tiles and paving stones are in proportion to `detail`.
pub fn by_day(detail: f32) -> Scene {
    view(town(detail, 0), vec![sun(vec3(0.68, -0.6, -0.42))])
}

/// The town by day, with about `count` triangles.
pub fn with_triangles(count: u32) -> Scene {
    // The count is linear in the detail, apart from rounding, so two small builds give its line.
    let details = [0.125, 2.0];
    let [few, many] = details.map(|detail| by_day(detail).triangles() as f32);
    by_day(details[0] + (details[1] - details[0]) * (count as f32 - few) / (many - few))
}

/// The town under `count` lamps: the street lamps from the nearest on, then lanterns above the street.
pub fn by_night(count: u32) -> Scene {
    let mut stage = town(1.0, count);
    let street_lamps =
        (0..count.min(STREET_LAMPS)).map(|index| lamp_place(index).transform_point3(LAMP_LIGHT));
    let mut lights: Vec<Light> = street_lamps.map(|position| lamp(position, 400.0, 16.0)).collect();
    if count > STREET_LAMPS {
        let lantern = stage.prop("lantern", |model| model.ball(Vec3::Y * 0.3, 0.09, 8, GLOW));
        let extra = count - STREET_LAMPS;
        for index in 0..extra {
            let (across, along) =
                ((index as f32 * GOLDEN_RATIO).fract(), (index as f32 + 0.5) / extra as f32);
            let position = vec3(KERB * (2.0 * across - 1.0), 3.4, END * along);
            stage.place(&lantern, at(position, 0.0));
            lights.push(lamp(position, 60.0, 8.0));
        }
    }
    view(stage, lights)
}

fn view(stage: Stage, lights: Vec<Light>) -> Scene {
    stage.finish(lights, vec3(-1.8, 3.6, 6.5), vec3(3.8, 3.1, -14.0), 50.0)
}

/// Everything but the lights. It is day if no lamp is lit.
fn town(detail: f32, lit_lamps: u32) -> Stage {
    let mut stage = Stage::new(160.0, Paint::matte(0x77736c));
    let night = lit_lamps > 0;
    pave(&mut stage, detail);
    raise_houses(&mut stage, detail, if night { 0.4 } else { 0.0 });
    plant_trees(&mut stage, detail);
    furnish(&mut stage);
    let tower = stage.prop("tower", |model| clock_tower(model, if night { GLOW } else { WHITE }));
    stage.place(&tower, at(vec3(1.0, 0.0, END - 4.0), 0.0));
    let posts = [WHITE, GLOW].map(|bulb| stage.prop("lamp post", |model| lamp_post(model, bulb)));
    for index in 0..STREET_LAMPS {
        stage.place(&posts[usize::from(index < lit_lamps)], lamp_place(index));
    }
    stage
}

/// A place on the left (`side` −1) or the right (1), `out` from the middle and turned toward it.
fn beside(side: f32, out: f32, y: f32, z: f32) -> Mat4 {
    at(vec3(side * out, y, z), -side * FRAC_PI_2)
}

fn lamp_place(index: u32) -> Mat4 {
    beside(
        if index.is_multiple_of(2) { 1.0 } else { -1.0 },
        KERB + 0.4,
        STEP,
        -3.5 - BLOCK / 2.0 * index as f32,
    )
}

fn pave(stage: &mut Stage, detail: f32) {
    let mut random = Random::new(1);
    let block = stage.prop("paving", |model| {
        let (road, sett) = (vec2(2.0 * KERB, BLOCK), vec2(0.42, 0.26) / detail.sqrt());
        paving(model, vec3(-KERB, 0.01, 0.0), road, sett, Paint::matte(0xb4aca0), &mut random);
        let (walk, flag) = (vec2(FRONT - KERB, BLOCK), vec2(0.8, 0.6) / detail.sqrt());
        for side in [-1.0, 1.0] {
            let middle = vec3(side * (KERB + walk.x / 2.0), 0.0, BLOCK / 2.0);
            model.block(middle, vec3(walk.x, STEP - 0.01, BLOCK), STONE.scaled(0.55));
            model.block(middle.with_x(side * KERB), vec3(0.25, STEP + 0.02, BLOCK - 0.02), STONE);
            paving(
                model,
                vec3(middle.x - walk.x / 2.0, STEP, 0.0),
                walk,
                flag,
                STONE.scaled(0.85),
                &mut random,
            );
        }
    });
    for index in 0..BLOCKS {
        stage.place(&block, at(Vec3::Z * (END + BLOCK * index as f32), 0.0));
    }
}

fn raise_houses(stage: &mut Stage, detail: f32, lit: f32) {
    let mut random = Random::new(2);
    let designs = HOUSES.map(|(bays, storeys, wall, accent, gabled, shop)| {
        let house =
            House { bays, storeys, wall: Paint::matte(wall), accent: Paint::matte(accent), gabled, shop };
        (stage.prop("house", |model| house.build(model, detail, lit, &mut random)), house.width())
    });
    // The two sides take the designs in different orders, and an alley now and then lets the sun through.
    for (side, first, stride, mut z) in [(1.0, 7, 1, START), (-1.0, 1, 4, -5.5)] {
        for (index, (house, width)) in designs.iter().cycle().skip(first).step_by(stride).enumerate() {
            if z - width < END - 4.0 {
                break;
            }
            stage.place(house, beside(side, FRONT - random.between(0.0, 0.4), 0.0, z - width / 2.0));
            z -= width + if side < 0.0 && index % 2 == 1 { 3.0 } else { 0.0 };
        }
    }
    for (x, design) in [(-7.0, 4), (8.0, 0), (-15.0, 7), (15.0, 2)] {
        stage.place(&designs[design].0, at(vec3(x, 0.0, END - 6.0), 0.0));
    }
}

fn plant_trees(stage: &mut Stage, detail: f32) {
    let trees = [0x7ca040, 0x94ac48, 0x689444].map(|rgb| {
        let (count, length) = ((7000.0 * detail) as u32, 0.19 / detail.sqrt());
        let leaves = Leaves { count, length, paint: Paint::matte(rgb) };
        stage.prop("tree", |model| {
            tree(model, 6.2, leaves, rgb.into());
            model.lathe(Vec3::ZERO, &[[0.7, 0.0], [0.7, 0.1], [0.58, 0.1], [0.58, 0.04]], 12, STONE);
            model.lathe(Vec3::ZERO, &[[0.58, 0.04], [0.0, 0.04]], 12, Paint::matte(0x544434));
        })
    });
    let mut random = Random::new(3);
    // The first stands beside the camera, and dapples the foreground.
    stage.place(&trees[1], at(vec3(-7.2, STEP, 0.8), 0.0));
    for (index, tree) in trees.iter().cycle().take(10).enumerate() {
        let side = if index % 2 == 0 { 1.0 } else { -1.0 };
        stage.place(tree, at(vec3(side * (KERB + 1.4), STEP, -14.0 - BLOCK * index as f32), random.angle()));
    }
}

/// Café tables, benches, bollards and the wires across the street.
fn furnish(stage: &mut Stage) {
    let colors = [0xd04c3c, 0xf0c040, 0x3c88b0, 0xf0ebe0, 0x50a078].map(Paint::matte);
    let cafe = stage.prop("café table", |model| {
        table(model, 0.42, WHITE);
        for turn in [0.2, PI] {
            model.part(at(Vec3::ZERO, turn) * at(Vec3::Z * -0.65, 0.0), |model| chair(model, colors[2]));
        }
    });
    let shade = stage.prop("parasol", |model| parasol(model, colors[0]));
    for (x, z, shaded) in
        [(5.6, -1.4, false), (5.4, -5.6, true), (5.2, -9.2, true), (5.3, -25.0, true), (-5.4, -16.0, true)]
    {
        stage.place(&cafe, at(vec3(x, STEP, z), z));
        if shaded {
            stage.place(&shade, at(vec3(x, STEP, z), z));
        }
    }
    let bench = stage.prop("bench", |model| bench(model, OAK));
    for (side, z) in [(1.0, -17.5), (-1.0, -20.0), (1.0, -35.5), (-1.0, -38.0), (1.0, -53.5)] {
        stage.place(&bench, beside(side, KERB + 1.3, STEP, z));
    }
    let profile = [[0.07, 0.0], [0.05, 0.75], [0.08, 0.82], [0.0, 0.92]];
    let bollard = stage.prop("bollard", |model| model.lathe(Vec3::ZERO, &profile, 6, IRON));
    for (side, index) in (0..24).flat_map(|index| [(-1.0, index), (1.0, index)]) {
        stage.place(&bollard, beside(side, KERB + 0.35, STEP, 2.1 - BLOCK / 4.0 * index as f32));
    }
    stage.build("wires", |model| {
        for index in 0..10 {
            let (z, slant) = (-10.0 - BLOCK * index as f32, if index % 2 == 0 { 2.5 } else { -2.5 });
            let pennants = if index % 3 == 2 { &[] } else { &colors[..] };
            cable(model, vec3(-FRONT, 6.4, z + slant), vec3(FRONT, 6.4, z - slant), pennants);
        }
    });
}
