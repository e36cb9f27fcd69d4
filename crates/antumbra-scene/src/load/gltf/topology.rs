//! Triangles from a primitive's lists, strips and fans, and the vertices that they use.

use super::accessor::Accessor;
use crate::load::budget::Budget;
use crate::load::error::{Result, bail};

/// How a primitive's corners make triangles.
#[derive(Clone, Copy)]
pub(super) enum Topology {
    List,
    Strip,
    Fan,
}

impl Topology {
    /// None for points and lines.
    pub fn from_mode(mode: Option<u32>) -> Result<Option<Self>> {
        Ok(match mode {
            Some(0..=3) => None,
            Some(4) | None => Some(Self::List),
            Some(5) => Some(Self::Strip),
            Some(6) => Some(Self::Fan),
            Some(other) => bail!("the primitive mode {other} is unknown"),
        })
    }

    /// The number of triangles that so many `corners` make.
    pub fn count(self, corners: usize) -> usize {
        match self {
            Self::List => corners / 3,
            Self::Strip | Self::Fan => corners.saturating_sub(2),
        }
    }

    /// The triangles over `indices`, or with none, over that many `vertices` in order.
    pub fn triangles(
        self,
        indices: Option<&Accessor>,
        vertices: usize,
        budget: &Budget,
    ) -> Result<Vec<[u32; 3]>> {
        let count = self.count(indices.map_or(vertices, |indices| indices.count));
        budget.stored_triangles.spend(count, 1)?;
        let places = (0..count).map(|i| match self {
            Self::List => [3 * i, 3 * i + 1, 3 * i + 2],
            Self::Strip => [i, i + 1 + i % 2, i + 2 - i % 2],
            Self::Fan => [i + 1, i + 2, 0],
        });
        Ok(match indices.map(Accessor::indices).transpose()? {
            Some(index_at) => places.map(|places| places.map(&index_at)).collect(),
            None => places.map(|places| places.map(|place| place as u32)).collect(),
        })
    }
}

/// Renumbers `triangles` over just the vertices that they use, and returns those vertices' old indices in order.
///
/// Primitives often share one large array, and each must keep only its own part for its bounds to be tight.
pub(super) fn compact(triangles: &mut [[u32; 3]]) -> Vec<u32> {
    let corners = triangles.as_flattened_mut();
    let (Some(&first), Some(&last)) = (corners.iter().min(), corners.iter().max()) else {
        return Vec::new();
    };
    const UNUSED: u32 = u32::MAX;
    let mut renumbered = vec![UNUSED; (last - first) as usize + 1];
    for &corner in corners.iter() {
        renumbered[(corner - first) as usize] = 0;
    }
    let mut used = Vec::new();
    for (old, new) in (first..=last).zip(&mut renumbered).filter(|(_, new)| **new != UNUSED) {
        *new = used.len() as u32;
        used.push(old);
    }
    for corner in corners {
        *corner = renumbered[(*corner - first) as usize];
    }
    used
}

/// Gives every corner a vertex of its own, and returns each new vertex's old index.
pub(super) fn unweld(triangles: &mut [[u32; 3]]) -> Vec<u32> {
    (triangles.as_flattened_mut().iter_mut().zip(0..))
        .map(|(corner, new)| std::mem::replace(corner, new))
        .collect()
}
