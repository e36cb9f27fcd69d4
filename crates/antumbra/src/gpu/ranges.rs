//! Hands out runs of an array that grows at its end.

use std::ops::Range;

#[derive(Debug, Default)]
pub(crate) struct Ranges {
    /// In order, and none touches another or the end.
    holes: Vec<Range<u32>>,
    end: u32,
}

impl Ranges {
    /// The first hole that is large enough, or else the end.
    pub fn take(&mut self, length: u32) -> Range<u32> {
        let Some(index) = self.holes.iter().position(|hole| hole.len() >= length as usize) else {
            self.end += length;
            return self.end - length..self.end;
        };
        let start = self.holes[index].start;
        self.holes[index].start += length;
        if self.holes[index].is_empty() {
            self.holes.remove(index);
        }
        start..start + length
    }

    pub fn give_back(&mut self, mut range: Range<u32>) {
        if range.is_empty() {
            return;
        }
        let mut index = self.holes.partition_point(|hole| hole.start < range.start);
        if self.holes.get(index).is_some_and(|next| next.start == range.end) {
            range.end = self.holes.remove(index).end;
        }
        if index > 0 && self.holes[index - 1].end == range.start {
            index -= 1;
            range.start = self.holes.remove(index).start;
        }
        if range.end == self.end { self.end = range.start } else { self.holes.insert(index, range) }
    }

    /// How long the array must be.
    pub fn end(&self) -> u32 {
        self.end
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(crate::seeded(100))]

        #[test]
        fn runs_never_overlap_and_all_room_comes_back(steps in prop::collection::vec((1..20u32, 0..40usize), 1..60)) {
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
