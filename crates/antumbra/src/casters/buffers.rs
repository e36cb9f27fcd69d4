//! The GPU's copy of the casters, which all views share.

use super::{Casters, pool::PoolTexture};
use crate::{
    Error,
    gpu::{Buffer, Gpu, TableMirror},
    shader::Slot,
};

#[derive(Debug)]
pub(crate) struct CasterBuffers {
    pub leaves: Buffer,
    pub parts: Buffer,
    pub clusters: Buffer,
    pub levels: TableMirror,
    pub pool: PoolTexture,
}

impl CasterBuffers {
    pub fn new(gpu: &Gpu) -> Self {
        Self {
            leaves: Buffer::storage(gpu, Slot::Leaves, "bytes of the casters' hierarchy"),
            parts: Buffer::storage(gpu, Slot::Parts, "bytes of casters' transforms"),
            clusters: Buffer::storage(gpu, Slot::Clusters, "bytes of clusters' boxes"),
            levels: TableMirror::new(gpu, "bytes of meshes' levels of detail"),
            pool: PoolTexture::new(gpu, 1),
        }
    }

    /// Sends what changed in the settled `casters`.
    pub fn upload(&mut self, gpu: &Gpu, casters: &mut Casters) -> Result<(), Error> {
        casters.stores.pool.upload(gpu, &mut self.clusters, &mut self.pool)?;
        casters.stores.pool.levels.upload(gpu, &mut self.levels)?;
        casters.parts.records.upload(gpu, &mut self.parts)?;
        casters.parts.leaves.upload(gpu, &mut self.leaves)
    }

    pub fn bytes(&self) -> u64 {
        self.leaves.bytes()
            + self.parts.bytes()
            + self.clusters.bytes()
            + self.levels.table.bytes()
            + self.pool.bytes()
    }
}
