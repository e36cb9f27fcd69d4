//! How long the frame's list must be for no shadow to be dropped, whatever the GPU finds.

use super::{EntryRecord, SIDES};
use crate::casters::Counts;

/// Clusters in one instance of the pool's draw. GPUs start small instances slowly, and the last one is padded.
pub(crate) const BLOCK_CLUSTERS: u32 = 8;
/// A list of up to this many clusters has room for the worst case, in which each lies in every map of its light.
const SMALL: u64 = 1 << 17;
/// A longer one has room for each to lie in two maps, but for no more than this many: 64 million triangles.
const LARGE: u64 = 1 << 21;
/// A sky's maps are so small that they take about one cluster in this many.
const SKY_PARTS: u64 = 4;
/// A coarse entry holds at least 1 << this many clusters.
const LEAST_COARSE_SHIFT: u32 = 3;

/// What the frame's lights can need, summed over their maps.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct ListRoom {
    /// Entries that the own draws have taken.
    pub own: u64,
    /// Parts, of either kind.
    pub candidates: u64,
    /// Of the pool, each of which pads its entries to a block.
    draws: u64,
    parts: u64,
    most_clusters: u64,
    likely_clusters: u64,
    pub fine: u64,
    coarse: u64,
    pub coarse_shift: u32,
}

impl ListRoom {
    /// Adds `maps` maps of a light that has `counts` in its reach.
    pub fn add(&mut self, counts: Counts, maps: u32, is_of_sky: bool) {
        let maps = u64::from(maps);
        self.draws += maps * SIDES as u64;
        self.candidates += maps * u64::from(counts.parts);
        self.parts += maps * u64::from(counts.parts - counts.unpooled);
        self.most_clusters += maps * counts.clusters;
        self.likely_clusters +=
            if is_of_sky { counts.clusters / SKY_PARTS } else { maps.min(2) * counts.clusters };
    }

    /// Divides the list, within `largest` bytes if it can be.
    pub fn divide(&mut self, largest: u64) {
        let block = u64::from(BLOCK_CLUSTERS);
        let available = (largest / size_of::<EntryRecord>() as u64).saturating_sub(self.own);
        let (most, likely) =
            (self.most_clusters + block * self.draws, self.likely_clusters + block * self.draws);
        let wanted = most.min(likely.clamp(SMALL, LARGE));
        if wanted == most && most <= available {
            (self.fine, self.coarse, self.coarse_shift) = (most, 0, LEAST_COARSE_SHIFT);
            return;
        }
        // Each part rounds its entries up by less than one.
        let spare = available.saturating_sub(self.parts);
        let is_short = |shift: &u32| self.most_clusters >> shift <= (spare / 2).min(wanted / 4);
        self.coarse_shift = (LEAST_COARSE_SHIFT..24).find(is_short).unwrap_or(24);
        self.coarse = self.parts + (self.most_clusters >> self.coarse_shift);
        self.fine = wanted.min(available.saturating_sub(self.coarse));
    }

    pub fn bytes(&self) -> u64 {
        (self.own + self.fine + self.coarse) * size_of::<EntryRecord>() as u64
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(crate::seeded(300))]

        #[test]
        fn every_map_fits_as_clusters_or_coarsely(parts in 1..400_000u32, each in 1..3000u64, maps in 1..=22u32) {
            let (mut room, largest) = (ListRoom::default(), 128 << 20);
            room.add(Counts { parts, unpooled: 0, clusters: u64::from(parts) * each, one_sided: 0 }, maps, false);
            room.divide(largest);
            let hits = u64::from(parts * maps);
            let as_clusters = hits * each + u64::from(maps * BLOCK_CLUSTERS) <= room.fine;
            prop_assert!(as_clusters || hits * each.div_ceil(1 << room.coarse_shift) <= room.coarse);
            prop_assert!(room.bytes() <= largest);
        }
    }
}
