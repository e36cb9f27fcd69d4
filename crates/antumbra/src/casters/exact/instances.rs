//! Two hierarchies over the casters, one after the other: of the *settled*, and of those that changed since.
//!
//! A change empties the caster's node in the first, and builds the second again. Once that has cost several times
//! what building both would, all are settled. So the time follows what changed.
//!
//! | rows | x, y and z | w |
//! |---|---|---|
//! | the first | x is the end of all nodes | |
//! | 1 for each node | its centre | the node after all that is inside; of a caster, its layers |
//! | 1 for each node | half its size | 0; of a caster, its mesh's first node |
//! | 3 for a caster | its transform | |

use std::collections::BTreeSet;

use bytemuck::cast;
use glam::{Mat4, UVec3, UVec4};

use super::hierarchy::{self, Content};
use crate::{
    Error,
    casters::Member,
    geometry::Bounds,
    gpu::{Gpu, TableMirror},
};

const REBUILDS_BEFORE_SETTLING: usize = 16;

pub(super) const FIRST_NODE: u32 = 1;
pub(super) const BOX_ROWS: u32 = 2;
pub(super) const TRANSFORM_ROWS: u32 = 3;
const CASTER_ROWS: u32 = BOX_ROWS + TRANSFORM_ROWS;

#[derive(Clone, Copy, Debug)]
struct Instance {
    bounds: Bounds,
    world_from_object: Mat4,
    layers: u32,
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
    pub rows: TableMirror,
}

impl CasterTree {
    pub fn new(gpu: &Gpu) -> Self {
        let rows = TableMirror::new(gpu, "bytes of the exact filter's casters");
        Self { instances: Vec::new(), changed: BTreeSet::new(), is_stale: false, settled: 0, spent: 0, rows }
    }

    /// Adds or changes a caster.
    pub fn set(&mut self, member: &Member, mesh: u32) {
        let (part, bounds, caster) = (member.parts.start, member.bounds, member.caster);
        self.remove(part);
        self.instances.resize(self.instances.len().max(part as usize + 1), None);
        self.instances[part as usize] = Some(Instance {
            bounds,
            world_from_object: caster.world_from_object,
            layers: caster.layers,
            mesh,
            node: None,
        });
        self.changed.insert(part);
    }

    pub fn remove(&mut self, part: u32) {
        let instance = self.instances.get_mut(part as usize).and_then(Option::take);
        if let Some(node) = instance.and_then(|instance| instance.node) {
            // It stays, on no layer.
            self.rows.set(node, UVec4::ZERO);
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
            let first = FIRST_NODE + if settles { 0 } else { rows_over(self.settled as u32) };
            if settles {
                parts = (0..).zip(&self.instances).filter_map(|(part, held)| held.map(|_| part)).collect();
                (self.settled, self.spent) = (parts.len(), 0);
                self.changed.clear();
            }
            let end = self.build(&parts, first, settles);
            self.rows.set(0, UVec4::X * end);
        }
        self.rows.upload(gpu)
    }

    /// Writes nodes from `first` on, and returns their end.
    fn build(&mut self, parts: &[u32], first: u32, settles: bool) -> u32 {
        let with_bounds = |&part: &u32| Some((self.instances[part as usize]?.bounds, part));
        let mut items: Vec<_> = parts.iter().filter_map(with_bounds).collect();
        let mut next = first;
        hierarchy::build(&mut items, &mut |bounds, content| {
            let (instance, words) = match content {
                Content::Item(part) => {
                    let Some(instance) = &mut self.instances[part as usize] else { return };
                    instance.node = settles.then_some(next);
                    (Some(*instance), [instance.layers, instance.mesh])
                }
                Content::Nodes(count) => (None, [next + rows_over(count / 2 + 1), 0]),
            };
            // The box was rounded as a pair of world positions.
            let half_size = bounds.half_size() + 2e-7 * bounds.min.abs().max(bounds.max.abs());
            let sides = [bounds.center(), half_size]
                .into_iter()
                .zip(words)
                .map(|(side, word)| cast::<_, UVec3>(side).extend(word));
            let transform = instance
                .iter()
                .flat_map(|instance| [0, 1, 2].map(|row| cast(instance.world_from_object.row(row))));
            for row in sides.chain(transform) {
                self.rows.set(next, row);
                next += 1;
            }
        });
        next
    }
}

/// Of a hierarchy over so many casters.
fn rows_over(casters: u32) -> u32 {
    casters * CASTER_ROWS + casters.saturating_sub(1) * BOX_ROWS
}
