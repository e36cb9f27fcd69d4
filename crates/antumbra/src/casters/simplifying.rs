//! Spreads the making of meshes' [levels of detail](super::levels) over frames.

use std::collections::BTreeMap;

use super::{Casters, Drawing, Pool, levels::Workshop};
use crate::{Error, MeshId, gpu::Gpu};

/// The clusters that a frame reads, on average: 384 triangles, which take under half a millisecond. A large world
/// can keep the queue full for minutes, so this must not show in the host's frame.
const IN_PLAY: isize = 12;
/// And in a frame that brought as much as the pool has ever held: a million. Such a frame is a load, and long anyway.
const IN_A_LOAD: isize = 1 << 15;

#[derive(Debug, Default)]
pub(super) struct Queue {
    /// By their slots, the meshes that lack levels.
    meshes: BTreeMap<u32, MeshId>,
    /// The slot at which the work goes on. It goes round, so a mesh that is replaced in every frame holds up no other.
    cursor: u32,
    /// Below 0 after a step that took more than its frame's share.
    allowance: isize,
    /// The most clusters that the pool has held.
    most_held: u32,
}

impl Queue {
    pub fn push(&mut self, mesh: MeshId) {
        self.meshes.insert(mesh.0.slot, mesh);
    }

    pub fn remove(&mut self, mesh: MeshId) {
        if self.meshes.remove(&mesh.0.slot).is_some() && self.cursor == mesh.0.slot {
            self.cursor += 1;
        }
    }

    fn next(&mut self) -> Option<MeshId> {
        let (&slot, &mesh) = self.meshes.range(self.cursor..).chain(&self.meshes).next()?;
        self.cursor = slot;
        (self.allowance > 0).then_some(mesh)
    }
}

impl Casters {
    /// Does a frame's share of the work.
    pub fn simplify(&mut self, gpu: &Gpu) -> Result<(), Error> {
        let queue = &mut self.simplifying;
        let is_load = self.stores.pool.cluster_count() / 2 >= queue.most_held;
        queue.allowance = queue.allowance.min(0) + if is_load { IN_A_LOAD } else { IN_PLAY };
        let mut workshop = Workshop::new(Pool::room_for_levels(gpu));
        while let Some(mesh) = self.simplifying.next() {
            if self.advance(mesh, &mut workshop)? {
                self.simplifying.remove(mesh);
            }
        }
        self.simplifying.most_held = self.simplifying.most_held.max(self.stores.pool.cluster_count());
        Ok(())
    }

    /// Returns whether the mesh needs nothing more.
    fn advance(&mut self, mesh: MeshId, workshop: &mut Workshop) -> Result<bool, Error> {
        let Ok(Drawing::Pooled(levels)) = self.shapes.get_mut(mesh.0).map(|shape| &mut shape.drawing) else {
            return Ok(true);
        };
        self.simplifying.allowance -= levels.advance(&mut self.stores.pool, workshop) as isize;
        let is_finished = levels.is_finished();
        if is_finished && levels.has_grown() {
            levels.publish(&mut self.stores.pool);
            self.with_casters_detached(mesh, |_| Ok(()))?;
        }
        Ok(is_finished)
    }
}
