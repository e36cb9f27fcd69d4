//! Running totals, held against the [`limits`] before each allocation.

use std::cell::Cell;

use super::error::{Result, bail, refuse};
use crate::limits;

/// What one scene has taken so far.
pub(super) struct Budget {
    pub bytes: Allowance,
    pub stored_triangles: Allowance,
    pub drawn_triangles: Allowance,
    pub instances: Allowance,
}

impl Default for Budget {
    fn default() -> Self {
        let allow = |limit, what| Allowance { left: Cell::new(limit), limit, what };
        Self {
            bytes: allow(limits::DECODED_BYTES, "bytes of decoded data"),
            stored_triangles: allow(limits::STORED_TRIANGLES, "stored triangles"),
            drawn_triangles: allow(limits::DRAWN_TRIANGLES, "drawn triangles"),
            instances: allow(limits::INSTANCES, "instances"),
        }
    }
}

/// What is left of one limit.
pub(super) struct Allowance {
    left: Cell<u64>,
    limit: u64,
    what: &'static str,
}

impl Allowance {
    pub fn left(&self) -> u64 {
        self.left.get()
    }

    /// What would be left after taking `count` times `each`; if that is too much, the scene is refused.
    pub fn check(&self, count: usize, each: usize) -> Result<u64> {
        match self.left().checked_sub((count as u64).saturating_mul(each as u64)) {
            Some(left) => Ok(left),
            None => {
                refuse!("the scene passes the limit of {} {}; simplify or split it", self.limit, self.what)
            }
        }
    }

    /// Takes `count` times `each`, or refuses the scene.
    pub fn spend(&self, count: usize, each: usize) -> Result<()> {
        self.check(count, each).map(|left| self.left.set(left))
    }
}

/// Refuses a polygon of too many `corners`.
pub(super) fn check_corners(corners: usize) -> Result<()> {
    if corners > limits::POLYGON_CORNERS {
        refuse!("a polygon passes the limit of {} corners; triangulate it", limits::POLYGON_CORNERS);
    }
    Ok(())
}

/// Refuses numbers that arithmetic would turn into infinities.
pub(super) fn check_range(numbers: &[f32], what: &str) -> Result<()> {
    if !limits::in_range(numbers) {
        bail!("{what} is not a finite number within ±{:e}", limits::MAGNITUDE);
    }
    Ok(())
}
