//! Where rays go within a pixel and on a light.

use antumbra_scene::{Light, LightKind};
use glam::DVec2;

/// How many rays a pixel gets. A count of 0 is read as 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Quality {
    /// Points in each pixel. Powers of two are spread best. The default is 16.
    pub points: u32,
    /// Rays to a light that has a size, shared among a pixel's points. The default is 128.
    pub light_rays: u32,
}

impl Quality {
    /// For previews: 4 points and 16 light rays.
    pub const DRAFT: Self = Self { points: 4, light_rays: 16 };

    /// What a reference of `light` needs: the default, with 512 rays to a rectangle or a sky. Their penumbras fill the
    /// picture, so the noise of fewer rays would be much of the error that is measured.
    pub fn for_light(light: &Light) -> Self {
        match light.kind {
            LightKind::Rect { .. } | LightKind::Sky => Self { light_rays: 512, ..Self::default() },
            _ => Self::default(),
        }
    }

    /// A Hammersley set in the unit square. No two points share a row or a column, and every pixel has the
    /// same ones, so a hard shadow's edge carries no noise.
    pub(crate) fn pixel_points(self) -> impl ExactSizeIterator<Item = DVec2> {
        let count = self.points.max(1);
        let half_row = 0.5 / f64::from(count).log2().ceil().exp2();
        (0..count).map(move |index| {
            DVec2::new((f64::from(index) + 0.5) / f64::from(count), unit(index.reverse_bits()) + half_row)
        })
    }
}

impl Default for Quality {
    fn default() -> Self {
        Self { points: 16, light_rays: 128 }
    }
}

/// One pixel's samples of a light: a golden-ratio lattice in the unit square, dealt out to its points.
///
/// The lattice is shifted by a hash of the pixel, which turns banding into fine noise with the right mean.
pub struct LightSamples {
    points: u32,
    per_point: u32,
    shift: DVec2,
}

impl LightSamples {
    /// Shares `quality`'s light rays among `points`, which is at least 1.
    pub fn new(pixel: [u32; 2], points: usize, quality: Quality) -> Self {
        let seed = hash(pixel[0] ^ hash(pixel[1]));
        let points = points as u32;
        let per_point = quality.light_rays.max(1).div_ceil(points);
        Self { points, per_point, shift: DVec2::new(unit(seed), unit(hash(!seed))) }
    }

    /// The share of one point.
    pub fn of_point(&self, point: usize) -> impl ExactSizeIterator<Item = DVec2> {
        let count = f64::from(self.points) * f64::from(self.per_point);
        (0..self.per_point).map(move |round| {
            let index = f64::from(round) * f64::from(self.points) + point as f64;
            (DVec2::new(index / count, index * std::f64::consts::GOLDEN_RATIO) + self.shift).fract()
        })
    }
}

/// Reads 32 bits as a fraction.
fn unit(bits: u32) -> f64 {
    f64::from(bits) / (1_u64 << 32) as f64
}

/// One step of O'Neill's PCG generator, with its RXS-M-XS output.
pub fn hash(value: u32) -> u32 {
    let state = value.wrapping_mul(747_796_405).wrapping_add(2_891_336_453);
    let word = ((state >> ((state >> 28) + 4)) ^ state).wrapping_mul(277_803_737);
    (word >> 22) ^ word
}
