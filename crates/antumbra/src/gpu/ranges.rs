//! Hands out ranges of an array that grows at its end.

use std::{
    collections::{BTreeMap, BTreeSet},
    ops::Range,
};

/// Both calls take logarithmic time, however many holes there are.
#[derive(Debug, Default)]
pub(crate) struct Ranges {
    /// Each hole's end, by its start. None touches another or the array's end.
    holes: BTreeMap<u32, u32>,
    /// The same holes, as their length and start.
    by_length: BTreeSet<(u32, u32)>,
    end: u32,
}

impl Ranges {
    /// From the smallest hole that is large enough, or else from the end.
    pub fn take(&mut self, length: u32) -> Range<u32> {
        let Some(&(_, start)) = self.by_length.range((length, 0)..).next() else {
            self.end += length;
            return self.end - length..self.end;
        };
        let end = self.close_hole(start).unwrap_or(start + length);
        self.open_hole(start + length..end);
        start..start + length
    }

    pub fn give_back(&mut self, mut range: Range<u32>) {
        if range.is_empty() {
            return;
        }
        range.end = self.close_hole(range.end).unwrap_or(range.end);
        if let Some((&start, &end)) = self.holes.range(..range.start).next_back()
            && end == range.start
        {
            self.close_hole(start);
            range.start = start;
        }
        if range.end == self.end { self.end = range.start } else { self.open_hole(range) }
    }

    /// How long the array must be.
    pub fn end(&self) -> u32 {
        self.end
    }

    fn open_hole(&mut self, hole: Range<u32>) {
        if !hole.is_empty() {
            self.holes.insert(hole.start, hole.end);
            self.by_length.insert((hole.end - hole.start, hole.start));
        }
    }

    /// Returns its end, if a hole starts there.
    fn close_hole(&mut self, start: u32) -> Option<u32> {
        let end = self.holes.remove(&start)?;
        self.by_length.remove(&(end - start, start));
        Some(end)
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    /// With a list of holes this would take hours.
    #[test]
    fn a_million_scattered_holes_open_and_close() {
        const COUNT: u32 = 1 << 20;
        let mut ranges = Ranges::default();
        ranges.take(2 * COUNT + 1);
        let scattered = (0..COUNT).map(|index| 2 * (index.wrapping_mul(0x9e37_79b1) % COUNT));
        scattered.clone().for_each(|start| ranges.give_back(start..start + 1));
        assert_eq!(ranges.holes.len(), COUNT as usize);
        (0..COUNT / 16).for_each(|_| assert!(ranges.take(2).start > 2 * COUNT));
        scattered.for_each(|start| ranges.give_back(start + 1..start + 2));
        assert_eq!(ranges.take(2 * COUNT), 0..2 * COUNT);
    }

    proptest! {
        #![proptest_config(crate::seeded(100))]

        #[test]
        fn ranges_never_overlap_and_all_room_comes_back(steps in prop::collection::vec((1..20u32, 0..40usize), 1..60)) {
            let (mut ranges, mut held) = (Ranges::default(), Vec::<Range<u32>>::new());
            for (length, freed) in steps {
                let run = ranges.take(length);
                prop_assert!(run.len() == length as usize && run.end <= ranges.end());
                prop_assert!(held.iter().all(|other| other.end <= run.start || run.end <= other.start));
                held.push(run);
                if freed < held.len() {
                    ranges.give_back(held.swap_remove(freed));
                }
            }
            held.into_iter().for_each(|run| ranges.give_back(run));
            prop_assert_eq!((ranges.end(), ranges.holes.len()), (0, 0));
        }
    }
}
