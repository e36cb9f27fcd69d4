//! What the tree knows of one part, and of all the parts below a node.

use crate::geometry::Bounds;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Counts {
    pub parts: u32,
    /// The parts that have a draw of their own.
    pub unpooled: u32,
    pub clusters: u64,
    /// Of those clusters.
    pub one_sided: u64,
}

impl std::ops::Add for Counts {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            parts: self.parts + other.parts,
            unpooled: self.unpooled + other.unpooled,
            clusters: self.clusters + other.clusters,
            one_sided: self.one_sided + other.one_sided,
        }
    }
}

/// In world space.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Summary {
    pub bounds: Bounds,
    /// Around those that the host draws, and so receive shadows.
    pub receiving: Bounds,
    /// Around those that are glass, or blended.
    pub see_through: Bounds,
    /// The longest side of the largest caster that any of them belongs to.
    pub largest: f32,
    /// All their layers, and the flags of all their [`Kind`](crate::casters::Kind)s.
    pub layers: u32,
    pub kinds: u32,
    /// The layers of those that the host draws into the maps.
    pub host_layers: u32,
    pub counts: Counts,
}

impl Summary {
    pub const EMPTY: Self = Self {
        bounds: Bounds::EMPTY,
        receiving: Bounds::EMPTY,
        see_through: Bounds::EMPTY,
        largest: 0.0,
        layers: 0,
        kinds: 0,
        host_layers: 0,
        counts: Counts { parts: 0, unpooled: 0, clusters: 0, one_sided: 0 },
    };

    pub fn union(self, other: &Self) -> Self {
        Self {
            bounds: self.bounds.union(other.bounds),
            receiving: self.receiving.union(other.receiving),
            see_through: self.see_through.union(other.see_through),
            largest: self.largest.max(other.largest),
            layers: self.layers | other.layers,
            kinds: self.kinds | other.kinds,
            host_layers: self.host_layers | other.host_layers,
            counts: self.counts + other.counts,
        }
    }
}
