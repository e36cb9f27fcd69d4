//! Where the casters changed, so that each view can redraw only that.

use std::collections::VecDeque;

use bytemuck::{Pod, Zeroable};
use glam::Vec3;

use crate::geometry::Bounds;

/// A place where something blocked light and may no longer, or the other way round. `Change` in
/// `maps/refresh/touch.wgsl`.
#[repr(C)]
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
pub(crate) struct Change {
    pub center: Vec3,
    pub layers: u32,
    pub half_size: Vec3,
    pub padding: u32,
}

impl Change {
    pub fn new(bounds: Bounds, layers: u32) -> Self {
        Self { center: bounds.center(), layers, half_size: bounds.half_size(), padding: 0 }
    }

    pub fn bounds(&self) -> Bounds {
        Bounds::new(self.center, self.half_size)
    }
}

#[derive(Debug, Default)]
pub(crate) struct Changes {
    recent: VecDeque<Change>,
    count: u64,
}

impl Changes {
    /// Enough is remembered for each of `casters` to change twice over. A view that missed more redraws everything.
    pub(super) fn push(&mut self, change: Change, casters: usize) {
        if self.recent.len() >= 1024 + 4 * casters {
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
        Some(self.recent.range(skipped as usize..))
    }
}
