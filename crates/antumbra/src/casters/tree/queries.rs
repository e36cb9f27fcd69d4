//! Questions to a settled tree. None visits more of it than its answer needs.

use std::ops::Range;

use glam::Vec3;

use super::{Content, Counts, ROOT, Summary, Tree};
use crate::geometry::{Bounds, Region};

/// A stray lies at least this many times as far away as all that is large enough to see.
const STRAY_GAP: f32 = 16.0;

/// A caster that reaches this fraction of the way out makes the scene's extent by itself. The rest are its *detail* if they
/// all end this many times sooner.
const OUTERMOST: f32 = 0.25;
const DETAIL_GAP: f32 = 16.0;

impl Tree {
    pub fn summary(&self) -> &Summary {
        &self.nodes[ROOT].summary
    }

    /// One more than the highest leaf in use.
    pub fn leaf_count(&self) -> u32 {
        self.leaves.len() as u32
    }

    /// Calls `visit` on nodes from the root down, and with its number on each part. It says whether to go deeper.
    pub fn walk(&self, visit: &mut impl FnMut(&Summary, Option<u32>) -> bool) {
        self.walk_from(ROOT, visit);
    }

    fn walk_from(&self, node: usize, visit: &mut impl FnMut(&Summary, Option<u32>) -> bool) {
        let node = &self.nodes[node];
        if node.summary.counts.parts == 0 || !visit(&node.summary, None) {
            return;
        }
        match node.content {
            Content::Fork { children, .. } => {
                children.into_iter().for_each(|child| self.walk_from(child, visit))
            }
            Content::Leaf(leaf) => {
                for &part in self.leaves[leaf].parts() {
                    if let Some(summary) = &self.parts[part as usize] {
                        visit(summary, Some(part));
                    }
                }
            }
        }
    }

    /// At least as many as touch `region`. Subtrees of up to `grain` parts are counted whole.
    pub fn count(&self, region: &Region, grain: u32) -> Counts {
        let mut counts = Counts::default();
        self.walk(&mut |summary, _| {
            if !region.may_touch(summary.bounds) {
                return false;
            }
            let is_taken = summary.counts.parts <= grain || region.holds(summary.bounds);
            counts = if is_taken { counts + summary.counts } else { counts };
            !is_taken
        });
        counts
    }

    /// Whether the host draws some caster on `layers` that may touch `region`.
    pub fn has_host_casters(&self, layers: u32, region: &Region) -> bool {
        let mut is_found = false;
        self.walk(&mut |summary, part| {
            let may_hold = !is_found && summary.host_layers & layers != 0 && region.may_touch(summary.bounds);
            is_found |= may_hold && part.is_some();
            may_hold
        });
        is_found
    }

    /// How far from `eye` the casters on `layers` end, but for a few that reach vastly farther. `None` if there is no such
    /// gap within `range`.
    pub fn detail_radius(&self, eye: Vec3, layers: u32, range: Range<f32>) -> Option<f32> {
        let (limit, enough, mut radius) = (OUTERMOST * range.end, range.end / DETAIL_GAP, range.start);
        self.walk(&mut |summary, part| {
            let reach = summary.bounds.farthest(eye).max(summary.largest);
            if part.is_some() && summary.layers & layers != 0 && reach <= limit {
                radius = radius.max(reach);
            }
            radius < enough && reach > radius && summary.bounds.distance(eye) <= limit
        });
        (radius < enough).then(|| self.detail_radius(eye, layers, range.start..radius).unwrap_or(radius))
    }

    /// The box around all but strays: what lies far beyond everything that spans `least_angle` from `eye`. Such a
    /// thing still casts, but floats that had to span the way to it would be too coarse for the rest.
    pub fn bounds_without_strays(&self, eye: Vec3, least_angle: f32) -> Bounds {
        let all = self.summary().bounds;
        if all.is_empty() {
            return all;
        }
        let (whole, mut kept) = (all.farthest(eye), 0.0f32);
        self.walk(&mut |summary, part| {
            let reach = STRAY_GAP * summary.bounds.farthest(eye);
            let matters =
                kept < whole.min(reach) && summary.largest >= least_angle * summary.bounds.distance(eye);
            kept = if matters && part.is_some() { reach } else { kept };
            matters
        });
        if kept == 0.0 || kept >= whole {
            return all;
        }
        let mut bounds = Bounds::EMPTY;
        self.walk(&mut |summary, _| {
            let is_inside = summary.bounds.farthest(eye) <= kept;
            bounds = if is_inside { bounds.union(summary.bounds) } else { bounds };
            !is_inside && summary.bounds.distance(eye) <= kept
        });
        bounds
    }
}
