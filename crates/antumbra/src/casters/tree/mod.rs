//! A hierarchy of boxes over the casters' parts, which follows their changes in time that follows the changes.
//!
//! It is a k-d tree over the parts' centres, whose nodes also hold a box around all that is below them. A subtree
//! that has grown lopsided is built anew (Galperin and Rivest, "Scapegoat Trees", 1993). The GPU culls by its leaves.

mod queries;
mod summary;
#[cfg(test)]
mod tests;

use bytemuck::{Pod, Zeroable};
use glam::Vec3;
pub(crate) use summary::{Counts, Summary};

use crate::geometry::Bounds;

pub(crate) const LEAF_PARTS: usize = 32;
/// A leaf that is built holds at most this many, which leaves room for more.
const BUILT_PARTS: usize = 24;
const ROOT: usize = 0;

/// `Leaf` in `maps/cull/parts.wgsl`.
#[repr(C)]
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
pub(crate) struct LeafRecord {
    pub center: Vec3,
    pub count: u32,
    pub half_size: Vec3,
    pub kinds: u32,
    pub parts: [u32; LEAF_PARTS],
}

impl LeafRecord {
    fn parts(&self) -> &[u32] {
        &self.parts[..self.count as usize]
    }
}

#[derive(Clone, Copy, Debug)]
enum Content {
    Leaf(usize),
    /// Centres are at most `at` in the first child, and at least that in the second.
    Fork {
        axis: usize,
        at: f32,
        children: [usize; 2],
    },
}

#[derive(Clone, Copy, Debug)]
struct Node {
    content: Content,
    parent: usize,
    leaf_count: u32,
    summary: Summary,
    /// Whether the summary is out of date. Then so are all above it.
    is_stale: bool,
}

#[derive(Debug)]
pub(crate) struct Tree {
    nodes: Vec<Node>,
    leaves: Vec<LeafRecord>,
    free_nodes: Vec<usize>,
    free_leaves: Vec<usize>,
    /// By the part's number: what it is, if it exists, and the node that holds it.
    parts: Vec<Option<Summary>>,
    homes: Vec<Option<usize>>,
    /// Parts that wait for a home. Some may have gone since, or be listed twice.
    homeless: Vec<u32>,
}

impl Default for Tree {
    fn default() -> Self {
        Self {
            nodes: vec![Node {
                content: Content::Leaf(0),
                parent: ROOT,
                leaf_count: 1,
                summary: Summary::EMPTY,
                is_stale: true,
            }],
            leaves: vec![LeafRecord::zeroed()],
            free_nodes: Vec::new(),
            free_leaves: Vec::new(),
            parts: Vec::new(),
            homes: Vec::new(),
            homeless: Vec::new(),
        }
    }
}

impl Tree {
    /// Adds, changes or removes a part. Queries see that after [`settle`](Self::settle).
    pub fn set(&mut self, part: u32, summary: Option<Summary>) {
        let index = part as usize;
        if index >= self.parts.len() {
            self.parts.resize(index + 1, None);
            self.homes.resize(index + 1, None);
        }
        let existed = std::mem::replace(&mut self.parts[index], summary).is_some();
        let Some(home) = self.homes[index] else {
            return self.homeless.extend((summary.is_some() && !existed).then_some(part));
        };
        self.mark_stale(home);
        if !summary.is_some_and(|summary| self.belongs(summary.bounds.center(), home)) {
            self.evict(part, home);
            self.homeless.extend(summary.map(|_| part));
        }
    }

    /// Finds new parts a home, and brings the summaries up to date. `changed` is told of each leaf that changed.
    pub fn settle(&mut self, changed: &mut impl FnMut(usize, &LeafRecord)) {
        let mut homeless = std::mem::take(&mut self.homeless);
        homeless.sort_unstable();
        homeless.dedup();
        homeless.retain(|&part| self.parts[part as usize].is_some());
        let Node { leaf_count, summary, .. } = self.nodes[ROOT];
        let held = summary.counts.parts as usize;
        let is_hollow = leaf_count as usize > 8 + held / 4;
        if is_hollow || homeless.len() > LEAF_PARTS.max(held / 4) {
            self.rebuild(ROOT, &homeless, changed);
        } else {
            homeless.iter().for_each(|&part| self.insert(part, changed));
        }
        homeless.clear();
        self.homeless = homeless;
        self.summarise(ROOT, changed);
    }

    fn center(&self, part: u32) -> Vec3 {
        self.parts[part as usize].map_or(Vec3::ZERO, |summary| summary.bounds.center())
    }

    /// The nodes from `node` up to the root.
    fn lineage(&self, node: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(node), |&node| (node != ROOT).then(|| self.nodes[node].parent))
    }

    fn belongs(&self, center: Vec3, home: usize) -> bool {
        self.lineage(home).all(|node| match self.nodes[self.nodes[node].parent].content {
            Content::Fork { axis, at, children } if node == children[0] => center[axis] <= at,
            Content::Fork { axis, at, children } if node == children[1] => center[axis] >= at,
            _ => true,
        })
    }

    fn mark_stale(&mut self, mut node: usize) {
        while !std::mem::replace(&mut self.nodes[node].is_stale, true) {
            node = self.nodes[node].parent;
        }
    }

    fn evict(&mut self, part: u32, home: usize) {
        self.homes[part as usize] = None;
        let Content::Leaf(leaf) = self.nodes[home].content else { return };
        let leaf = &mut self.leaves[leaf];
        if let Some(place) = leaf.parts().iter().position(|&other| other == part) {
            leaf.count -= 1;
            leaf.parts[place] = leaf.parts[leaf.count as usize];
        }
    }

    fn insert(&mut self, part: u32, changed: &mut impl FnMut(usize, &LeafRecord)) {
        let (center, mut node) = (self.center(part), ROOT);
        let leaf = loop {
            match self.nodes[node].content {
                Content::Fork { axis, at, children } => node = children[usize::from(center[axis] > at)],
                Content::Leaf(leaf) => break &mut self.leaves[leaf],
            }
        };
        if let Some(free) = leaf.parts.get_mut(leaf.count as usize) {
            *free = part;
            leaf.count += 1;
            self.homes[part as usize] = Some(node);
            return self.mark_stale(node);
        }
        let is_lopsided = |&node: &usize| match self.nodes[node].content {
            Content::Fork { children, .. } => {
                let [a, b] = children.map(|child| self.nodes[child].leaf_count);
                a.max(b) > 3 * a.min(b) + 2
            }
            Content::Leaf(_) => false,
        };
        let highest = self.lineage(node).filter(is_lopsided).last();
        self.rebuild(highest.unwrap_or(node), &[part], changed);
    }

    /// Builds a subtree anew, from its own parts and `more`.
    fn rebuild(&mut self, node: usize, more: &[u32], changed: &mut impl FnMut(usize, &LeafRecord)) {
        let mut parts: Vec<_> = more.iter().map(|&part| (self.center(part), part)).collect();
        let Node { parent, leaf_count: before, .. } = self.nodes[node];
        self.mark_stale(node);
        self.dismantle(node, &mut parts, changed);
        if node == ROOT {
            self.nodes.truncate(1);
            self.leaves.clear();
            self.free_nodes.clear();
            self.free_leaves.clear();
        }
        let after = self.build(node, parent, &mut parts);
        for above in self.lineage(node).skip(1).collect::<Vec<_>>() {
            self.nodes[above].leaf_count = self.nodes[above].leaf_count + after - before;
        }
    }

    fn dismantle(
        &mut self,
        node: usize,
        parts: &mut Vec<(Vec3, u32)>,
        changed: &mut impl FnMut(usize, &LeafRecord),
    ) {
        match self.nodes[node].content {
            Content::Fork { children, .. } => {
                children.into_iter().for_each(|child| self.dismantle(child, parts, changed));
                self.free_nodes.extend(children);
            }
            Content::Leaf(leaf) => {
                parts.extend(self.leaves[leaf].parts().iter().map(|&part| (self.center(part), part)));
                self.leaves[leaf].count = 0;
                self.free_leaves.push(leaf);
                changed(leaf, &self.leaves[leaf]);
            }
        }
    }

    /// Makes `node` the root of a balanced subtree, and returns how many leaves that has.
    fn build(&mut self, node: usize, parent: usize, parts: &mut [(Vec3, u32)]) -> u32 {
        let (content, leaf_count) = if parts.len() <= BUILT_PARTS {
            let mut record = LeafRecord { count: parts.len() as u32, ..LeafRecord::zeroed() };
            for (place, &(_, part)) in record.parts.iter_mut().zip(&*parts) {
                *place = part;
                self.homes[part as usize] = Some(node);
            }
            (Content::Leaf(place(&mut self.leaves, &mut self.free_leaves, record)), 1)
        } else {
            let axis = Bounds::around(parts.iter().map(|&(center, _)| center)).half_size().max_position();
            let middle = parts.len() / 2;
            let at = parts.select_nth_unstable_by(middle, |a, b| a.0[axis].total_cmp(&b.0[axis])).1.0[axis];
            let blank = self.nodes[ROOT];
            let children = [(); 2].map(|()| place(&mut self.nodes, &mut self.free_nodes, blank));
            let (lower, upper) = parts.split_at_mut(middle);
            let leaf_count = self.build(children[0], node, lower) + self.build(children[1], node, upper);
            (Content::Fork { axis, at, children }, leaf_count)
        };
        self.nodes[node] = Node { content, parent, leaf_count, summary: Summary::EMPTY, is_stale: true };
        leaf_count
    }

    fn summarise(&mut self, node: usize, changed: &mut impl FnMut(usize, &LeafRecord)) -> Summary {
        if std::mem::take(&mut self.nodes[node].is_stale) {
            self.nodes[node].summary = match self.nodes[node].content {
                Content::Fork { children: [a, b], .. } => {
                    self.summarise(a, changed).union(&self.summarise(b, changed))
                }
                Content::Leaf(index) => {
                    let leaf = &mut self.leaves[index];
                    let parts = leaf.parts().iter().flat_map(|&part| &self.parts[part as usize]);
                    let summary = parts.fold(Summary::EMPTY, Summary::union);
                    if leaf.count > 0 {
                        (leaf.center, leaf.half_size) = (summary.bounds.center(), summary.bounds.half_size());
                        leaf.kinds = summary.kinds;
                    }
                    changed(index, leaf);
                    summary
                }
            };
        }
        self.nodes[node].summary
    }
}

/// Puts `value` in a free slot, or a new one.
fn place<T>(slots: &mut Vec<T>, free: &mut Vec<usize>, value: T) -> usize {
    let slot = free.pop().unwrap_or(slots.len());
    if slot == slots.len() {
        slots.push(value)
    } else {
        slots[slot] = value
    }
    slot
}
