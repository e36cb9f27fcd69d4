//! A sky as many suns of equal energy.
//!
//! The *standing* directions never change, so their maps are cached as any sun's are. While the view rests, each frame is a
//! *round* that adds a few *refining* directions, whose maps are finer and are used once.

use std::f32::consts::{PI, TAU};

use glam::{Quat, Vec2, Vec3};

use super::{Light, Shape};
use crate::error::{Error, require};

pub(crate) const STANDING: u32 = 32;
/// In each round.
pub(crate) const REFINING: u32 = 8;
pub(crate) const ROUNDS: u32 = 32;
pub(super) const SUBLIGHTS: u32 = STANDING + REFINING;

/// The generators of two rank-1 lattices, of all the standing and all the refining directions. With these, every fourth of
/// the first and every 32nd of the second are an even set too.
const STANDING_GENERATOR: u32 = 13;
const REFINING_GENERATOR: u32 = 75;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Purpose {
    Standing,
    Refining,
}

/// The ways to a sky's suns, where +Y is up: the standing ones, and then each round's.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Directions(Vec<Vec3>);

impl Directions {
    pub fn even() -> Self {
        Self::of(&Brightness::new(1, &[1.0, 0.0]))
    }

    /// For an equirectangular map.
    pub fn weighted(width: usize, texels: &[f32]) -> Result<Self, Error> {
        require(
            width > 0 && !texels.is_empty() && texels.len().is_multiple_of(width),
            format_args!("{} texels do not make a sky's map that is {width} wide", texels.len()),
        )?;
        let wrong = texels.iter().find(|texel| !(texel.is_finite() && **texel >= 0.0));
        wrong.map_or(Ok(()), |texel| {
            require(false, format_args!("a sky's brightness must be 0 or more, not {texel}"))
        })?;
        require(texels.iter().any(|&texel| texel > 0.0), "a sky's map must not be all dark")?;
        Ok(Self::of(&Brightness::new(width, texels)))
    }

    fn of(brightness: &Brightness) -> Self {
        let point = |number: u32, count: u32, generator: u32| {
            Vec2::new((number * generator % count) as f32 + 0.5, number as f32 + 0.5) / count as f32
        };
        let standing = (0..STANDING).map(|number| point(number, STANDING, STANDING_GENERATOR));
        let refining = (0..ROUNDS * REFINING).map(|number| {
            // With its bits reversed, each round falls between those before it.
            let offset = (number / REFINING).reverse_bits() >> (u32::BITS - ROUNDS.ilog2());
            point(number % REFINING * ROUNDS + offset, ROUNDS * REFINING, REFINING_GENERATOR)
        });
        Self(standing.chain(refining).map(|point| brightness.direction(point)).collect())
    }

    /// The standing suns of `sky`, and those that refine it in `round`, which is counted from 1.
    pub(super) fn suns(&self, sky: &Light, round: Option<u32>) -> impl Iterator<Item = Light> {
        let (standing, refining) = self.0.split_at(STANDING as usize);
        let refining = round.and_then(|round| refining.chunks(REFINING as usize).nth(round as usize - 1));
        let standing = standing.iter().map(|&way| (way, Purpose::Standing));
        let turn = Quat::from_rotation_arc(Vec3::Y, -sky.direction);
        standing.chain(refining.into_iter().flatten().map(|&way| (way, Purpose::Refining))).map(
            move |(way, purpose)| Light {
                shape: Shape::SkyDirection(purpose),
                direction: -(turn * way).normalize(),
                size: 0.0,
                ..*sky
            },
        )
    }
}

/// A map of the sky, as running sums of its energy.
struct Brightness {
    /// Along each row, and down the rows.
    rows: Vec<Vec<f64>>,
    down: Vec<f64>,
}

impl Brightness {
    fn new(width: usize, texels: &[f32]) -> Self {
        let rows = Vec::from_iter(
            texels.chunks(width).map(|row| running_sums(row.iter().map(|&texel| texel.into()))),
        );
        let solid_angle = |row| f64::from(height_of(row, rows.len()) - height_of(row + 1, rows.len()));
        let down = running_sums(rows.iter().enumerate().map(|(row, sums)| sums[width] * solid_angle(row)));
        Self { rows, down }
    }

    /// Takes the unit square to directions, so that equal areas get equal energy.
    fn direction(&self, point: Vec2) -> Vec3 {
        let (row, in_row) = place_in(&self.down, point.y);
        let (column, in_column) = place_in(&self.rows[row], point.x);
        let [top, bottom] = [row, row + 1].map(|edge| height_of(edge, self.rows.len()));
        let height = top + (bottom - top) * in_row;
        let azimuth = TAU * ((column as f32 + in_column) / (self.rows[row].len() - 1) as f32 - 0.5);
        let level = Vec2::from_angle(azimuth) * (1.0 - height * height).max(0.0).sqrt();
        Vec3::new(level.x, height, level.y)
    }
}

/// The y of a row's upper edge.
fn height_of(row: usize, rows: usize) -> f32 {
    (PI * row as f32 / rows as f32).cos()
}

/// From 0 to the total.
fn running_sums(values: impl Iterator<Item = f64>) -> Vec<f64> {
    let mut sums = vec![0.0];
    values.for_each(|value| sums.push(sums[sums.len() - 1] + value));
    sums
}

/// The value in which `sums` pass a `share` of their total, and how far through it.
fn place_in(sums: &[f64], share: f32) -> (usize, f32) {
    let wanted = f64::from(share) * sums[sums.len() - 1];
    let index = sums.partition_point(|&sum| sum < wanted).clamp(1, sums.len() - 1) - 1;
    (index, ((wanted - sums[index]) / (sums[index + 1] - sums[index]).max(f64::MIN_POSITIVE)) as f32)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_even_sky_lights_any_surface_as_a_hemisphere_does() {
        let Directions(all) = Directions::even();
        let (standing, refining) = all.split_at(STANDING as usize);
        for normal in [Vec3::Y, Vec3::X, Vec3::NEG_Z, Vec3::new(0.6, -0.8, 0.0), Vec3::new(0.0, 0.6, 0.8)] {
            for (ways, tolerance) in [(standing, 0.015), (&refining[..64], 0.02), (refining, 0.002)] {
                let mean = ways.iter().map(|way| way.dot(normal).max(0.0)).sum::<f32>() / ways.len() as f32;
                assert!(
                    (mean - (1.0 + normal.y) / 4.0).abs() < tolerance,
                    "{normal}: {mean} of {}",
                    ways.len()
                );
            }
        }
    }

    #[test]
    fn directions_follow_a_maps_energy() {
        // Above the horizon, +X and +Z have three times the brightness of -X and -Z. All else is dark.
        let Directions(all) = Directions::weighted(4, &[1.0, 0.0, 3.0, 0.0, 0.0, 0.0, 0.0, 0.0]).unwrap();
        assert!(all.iter().all(|way| way.is_normalized() && way.y > 0.0 && way.x * way.z > 0.0));
        assert_eq!(4 * all.iter().filter(|way| way.x > 0.0).count(), 3 * all.len());
    }
}
