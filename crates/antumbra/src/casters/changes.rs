//! Where the casters changed, so that each view can redraw only that.

use std::collections::VecDeque;

use crate::geometry::Bounds;

/// How many changes are remembered. A view that missed more redraws everything.
pub(crate) const MAX_CHANGES: usize = 64;

/// A place where something blocked light and may no longer, or the other way round.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Change {
    pub bounds: Bounds,
    pub layers: u32,
}

#[derive(Debug, Default)]
pub(crate) struct Changes {
    recent: VecDeque<Change>,
    count: u64,
}

impl Changes {
    pub(super) fn push(&mut self, change: Change) {
        if self.recent.len() == MAX_CHANGES {
            self.recent.pop_front();
        }
        self.recent.push_back(change);
        self.count += 1;
    }

    /// Makes every view redraw everything.
    pub fn forget(&mut self) {
        self.recent.clear();
        self.count += 1;
    }

    /// How many changes there have ever been.
    pub fn count(&self) -> u64 {
        self.count
    }

    /// The changes after the first `seen`, unless some of them are forgotten.
    pub fn since(&self, seen: u64) -> Option<impl Iterator<Item = &Change>> {
        let skipped = (self.recent.len() as u64).checked_sub(self.count - seen)?;
        Some(self.recent.iter().skip(skipped as usize))
    }
}
