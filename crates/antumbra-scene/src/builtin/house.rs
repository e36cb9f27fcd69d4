//! Town houses and a clock tower. A house's front is the plane z = 0, and faces +Z.

use std::f32::consts::{FRAC_PI_2, PI};

use glam::{Mat4, Vec3, vec3};

use super::{
    furniture::railing,
    model::{Model, at, spread},
    paint::{Finish, GLOW, IRON, Paint, STONE, TERRACOTTA, WHITE},
    random::Random,
};

const BAY: f32 = 2.3;
const STOREY: f32 = 3.0;
const DEPTH: f32 = 8.0;
const GLASS: Paint = Paint::new(0x3a4c5e, Finish::Gloss);

/// One design of house.
pub struct House {
    pub bays: u32,
    pub storeys: u32,
    pub wall: Paint,
    /// The colour of its shutters, door and awning.
    pub accent: Paint,
    /// Whether the roof shows the street its gable, not its eaves.
    pub gabled: bool,
    /// Whether the ground floor has wide windows under an awning.
    pub shop: bool,
}

impl House {
    pub fn width(&self) -> f32 {
        self.bays as f32 * BAY + 0.6
    }

    /// The number of roof tiles is in proportion to `detail`. `lit` is the share of windows that glow.
    pub fn build(&self, model: &mut Model, detail: f32, lit: f32, random: &mut Random) {
        let (width, height) = (self.width(), self.storeys as f32 * STOREY + 0.5);
        let middle = Vec3::Z * (-DEPTH / 2.0);
        model.block(middle, vec3(width, height, DEPTH), self.wall);
        model.block(Vec3::ZERO, vec3(width - 0.02, 0.6, 0.1), STONE.scaled(0.7));
        for (y, reach) in [(STOREY + 0.15, 0.16), (height - 0.3, 0.3)] {
            model.block(Vec3::Y * y, vec3(width - 0.02, 0.16, reach), WHITE);
        }
        let drain = vec3(width / 2.0 - 0.15, 0.0, 0.2);
        model.rod(drain, drain + Vec3::Y * height, [0.045; 2], 6, Paint::matte(0x70685e));

        for storey in 0..self.storeys {
            for (bay, along) in spread(self.bays).enumerate() {
                let place = vec3((along - 0.5) * (width - 0.6), storey as f32 * STOREY + 0.3, 0.0);
                let pane = if random.chance(lit) { GLOW } else { GLASS };
                let balcony = random.chance(0.4);
                model.part(at(place, 0.0), |model| match (storey, bay) {
                    (0, 1) => opening(model, [1.1, 2.3], -0.1, self.accent),
                    (0, _) if self.shop => opening(model, [1.7, 1.7], 0.5, pane),
                    (1.., _) if balcony => self.balcony(model, pane),
                    _ => self.window(model, pane),
                });
            }
        }
        if self.shop {
            self.awning(model);
        }
        let (turn, length, span) = if self.gabled { (FRAC_PI_2, DEPTH, width) } else { (0.0, width, DEPTH) };
        let rise = span * if self.gabled { 0.45 } else { 0.33 };
        model.part(at(middle + Vec3::Y * height, turn), |model| {
            self.roof(model, vec3(length, rise, span), detail)
        });
    }

    fn window(&self, model: &mut Model, pane: Paint) {
        opening(model, [0.9, 1.45], 0.85, pane);
        for x in [-0.76, 0.76] {
            model.block(vec3(x, 0.85, 0.05), vec3(0.42, 1.45, 0.05), self.accent);
        }
    }

    fn balcony(&self, model: &mut Model, pane: Paint) {
        opening(model, [1.0, 2.1], 0.2, pane);
        model.block(vec3(0.0, 0.03, 0.45), vec3(1.9, 0.12, 0.9), WHITE);
        let posts = [(-0.9, 0.0), (-0.9, 0.85), (0.9, 0.85), (0.9, 0.0)].map(|(x, z)| vec3(x, 0.15, z));
        for pair in posts.windows(2) {
            railing(model, pair[0], pair[1], 0.95, 0.14, IRON);
        }
    }

    fn awning(&self, model: &mut Model) {
        let (stripes, width) = (self.bays * 6 + 1, self.width() - 0.8);
        let (across, slope) = (Vec3::X * width / stripes as f32, vec3(0.0, -0.65, 1.5));
        for stripe in 0..stripes {
            let top = vec3(-width / 2.0, STOREY + 0.1, 0.0) + across * stripe as f32;
            let paint = if stripe % 2 == 0 { self.accent } else { WHITE };
            model.panel(top, slope, across, paint);
            let scallop = [(0.0, 0.0), (0.0, 0.14), (0.3, 0.22), (0.7, 0.22), (1.0, 0.14), (1.0, 0.0)];
            model.face(&scallop.map(|(x, drop)| top + slope + across * x - Vec3::Y * drop), paint);
        }
    }

    /// A pitched roof over the origin, with its ridge along X.
    fn roof(&self, model: &mut Model, size: Vec3, detail: f32) {
        let mut random = Random::new(self.bays.into());
        let (half, ridge) = (size / 2.0, Vec3::Y * size.y);
        let (length, slope) = (size.x + 0.7, size.y.hypot(half.z) + 0.6);
        let pitch = at(ridge, 0.0) * Mat4::from_rotation_x(size.y.atan2(half.z));
        let rows = (slope * 2.4 * detail.sqrt()).round().max(1.0);
        let columns = (length * slope * 7.0 * detail / rows).round().max(1.0);
        for turn in [0.0, PI] {
            model.part(at(Vec3::ZERO, turn), |model| {
                model.face(
                    &[vec3(half.x, 0.0, half.z), vec3(half.x, 0.0, -half.z), ridge + Vec3::X * half.x],
                    self.wall,
                );
                model.part(pitch, |model| {
                    model.block(Vec3::Z * slope / 2.0, vec3(length, 0.12, slope), TERRACOTTA.scaled(0.6));
                    // Each tile's lower edge is raised, as if it lay on the next.
                    let (across, down) = (Vec3::X * length / columns, vec3(0.0, 0.12, 1.0) * slope / rows);
                    for (row, column) in
                        (0..rows as u32).flat_map(|r| (0..columns as u32).map(move |c| (r, c)))
                    {
                        let corner = vec3(-length / 2.0, 0.13, down.z * row as f32) + across * column as f32;
                        model.panel(corner, down, across * 0.94, TERRACOTTA.varied(0.25, &mut random));
                    }
                });
            });
        }
        let chimney = vec3(half.x * 0.5, 0.0, half.z * 0.4);
        model.block(chimney, vec3(0.8, size.y + 0.6, 0.55), self.wall.scaled(0.85));
        model.block(chimney + ridge + Vec3::Y * 0.6, vec3(1.0, 0.12, 0.75), STONE);
        model.rod(chimney + ridge, chimney + ridge + Vec3::Y * 1.1, [0.14, 0.11], 8, TERRACOTTA);
    }
}

/// A window or door with its frame, glazing bars, sill and lintel.
fn opening(model: &mut Model, [width, height]: [f32; 2], sill: f32, pane: Paint) {
    let mut flat = |y: f32, z: f32, width: f32, height: f32, paint: Paint| {
        model.panel(vec3(-width / 2.0, sill + y, z), Vec3::X * width, Vec3::Y * height, paint);
    };
    flat(0.0, 0.02, width + 0.2, height + 0.1, WHITE);
    flat(0.0, 0.03, width, height, pane);
    flat(0.0, 0.045, 0.05, height, WHITE);
    flat(height * 0.66, 0.04, width, 0.05, WHITE);
    model.block(Vec3::Y * (sill - 0.08), vec3(width + 0.3, 0.08, 0.36), WHITE);
    model.block(Vec3::Y * (sill + height + 0.1), vec3(width + 0.36, 0.09, 0.28), WHITE);
}

/// A square tower with a clock on each side, an open belfry and a copper spire.
pub fn clock_tower(model: &mut Model, dial: Paint) {
    let wall = Paint::matte(0xdcbc94);
    model.block(Vec3::ZERO, vec3(6.0, 20.0, 6.0), wall);
    for y in [6.0, 13.5, 20.0, 24.0] {
        model.block(Vec3::Y * y, vec3(6.8, 0.45, 6.8), WHITE);
    }
    model.lathe(Vec3::Y * 24.4, &[[4.6, 0.0], [2.4, 1.8], [0.0, 9.0]], 4, Paint::matte(0x5c9c8a));
    for side in 0..4 {
        model.part(at(Vec3::ZERO, FRAC_PI_2 * side as f32), |model| {
            for x in [-2.6, -0.87, 0.87] {
                model.block(vec3(x, 20.0, 2.6), vec3(0.6, 4.0, 0.6), wall);
            }
            model.part(at(Vec3::Z * 3.0, 0.0), |model| {
                opening(model, [1.1, 3.0], 8.2, GLASS);
                opening(model, [2.0, 3.8], 0.2, Paint::matte(0x60402c));
            });
            model.part(at(vec3(0.0, 17.0, 3.0), 0.0) * Mat4::from_rotation_x(FRAC_PI_2), |model| {
                model.lathe(Vec3::ZERO, &[[1.9, 0.0], [1.9, 0.15], [1.7, 0.15]], 24, IRON);
                model.lathe(Vec3::ZERO, &[[1.7, 0.15], [0.0, 0.15]], 24, dial);
                for hand in [vec3(0.0, 0.25, -1.5), vec3(0.87, 0.25, 0.5)] {
                    model.rod(Vec3::Y * 0.25, hand, [0.12, 0.06], 4, IRON);
                }
            });
        });
    }
}
