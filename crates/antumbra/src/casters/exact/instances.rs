//! Two hierarchies over the casters, one after the other: of the *settled*, and of those that changed since.
//!
//! A change empties the caster's node in the first, and builds the second again. Once that has cost several times
//! what building both would, all are settled. So the time follows what changed.

use std::collections::BTreeSet;

use bytemuck::{Pod, Zeroable};
use glam::Vec3;

use super::hierarchy::{self, Content};
use crate::{
    Error,
    geometry::Bounds,
    gpu::{Gpu, Mirror},
};

const REBUILDS_BEFORE_SETTLING: usize = 16;

/// `AntumbraCasterNode` in `filter/exact/bindings.wgsl`. The first only links to the end.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default, Pod, Zeroable)]
pub(crate) struct CasterNodeRecord {
    pub center: Vec3,
    pub link: u32,
    pub half_size: Vec3,
    pub mesh: u32,
}

#[derive(Clone, Copy, Debug)]
struct Instance {
    bounds: Bounds,
    /// Its mesh's first node.
    mesh: u32,
    /// Its own, if it is settled.
    node: Option<u32>,
}

#[derive(Debug)]
pub(super) struct CasterTree {
    /// By the number of the caster's first part.
    instances: Vec<Option<Instance>>,
    changed: BTreeSet<u32>,
    is_stale: bool,
    settled: usize,
    /// The casters that were built into the second hierarchy, summed since all were settled.
    spent: usize,
    pub records: Mirror<CasterNodeRecord>,
}

impl CasterTree {
    pub fn new(gpu: &Gpu) -> Self {
        let records = Mirror::new(gpu, "bytes of the exact filter's casters");
        Self {
            instances: Vec::new(),
            changed: BTreeSet::new(),
            is_stale: false,
            settled: 0,
            spent: 0,
            records,
        }
    }

    /// Adds or changes a caster.
    pub fn set(&mut self, part: u32, bounds: Bounds, mesh: u32) {
        self.remove(part);
        self.instances.resize(self.instances.len().max(part as usize + 1), None);
        self.instances[part as usize] = Some(Instance { bounds, mesh, node: None });
        self.changed.insert(part);
    }

    pub fn remove(&mut self, part: u32) {
        let instance = self.instances.get_mut(part as usize).and_then(Option::take);
        if let Some(node) = instance.and_then(|instance| instance.node) {
            self.records.set(node as usize, CasterNodeRecord { link: node + 1, ..Default::default() });
        }
        self.changed.remove(&part);
        self.spent += 1;
        self.is_stale = true;
    }

    pub fn upload(&mut self, gpu: &Gpu) -> Result<(), Error> {
        if std::mem::take(&mut self.is_stale) {
            self.spent += self.changed.len();
            let mut parts: Vec<u32> = self.changed.iter().copied().collect();
            let settles =
                parts.len() > self.settled / 2 || self.spent > REBUILDS_BEFORE_SETTLING * self.settled;
            let first = if settles { 1 } else { 2 * self.settled as u32 };
            if settles {
                parts = (0..).zip(&self.instances).filter_map(|(part, held)| held.map(|_| part)).collect();
                (self.settled, self.spent) = (parts.len(), 0);
                self.changed.clear();
            }
            let end = self.build(&parts, first.max(1), settles);
            self.records.set(0, CasterNodeRecord { link: end, ..Default::default() });
        }
        self.records.upload(gpu)
    }

    /// Writes nodes from `first` on, and returns their end.
    fn build(&mut self, parts: &[u32], first: u32, settles: bool) -> u32 {
        let with_bounds = |&part: &u32| Some((self.instances[part as usize]?.bounds, part));
        let mut items: Vec<_> = parts.iter().filter_map(with_bounds).collect();
        let mut next = first;
        hierarchy::build(&mut items, &mut |bounds, content| {
            let (link, instance) = match content {
                Content::Item(part) => (part, self.instances[part as usize].as_mut()),
                Content::Nodes(count) => (next + 1 + count, None),
            };
            let mesh = instance.map_or(0, |instance| {
                instance.node = settles.then_some(next);
                instance.mesh
            });
            // The box was rounded as a pair of world positions.
            let half_size = bounds.half_size() + 2e-7 * bounds.min.abs().max(bounds.max.abs());
            self.records
                .set(next as usize, CasterNodeRecord { center: bounds.center(), link, half_size, mesh });
            next += 1;
        });
        next
    }
}
