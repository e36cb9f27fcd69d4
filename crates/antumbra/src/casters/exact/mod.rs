//! What the exact filter needs to test rays against the casters. Without that filter, none of it exists.

mod copier;
mod hierarchy;
mod instances;
mod meshes;
mod stencils;

use std::ops::Range;

#[cfg(test)]
pub(crate) use copier::TargetsRecord;
use glam::Vec3;
#[cfg(test)]
pub(crate) use instances::CasterNodeRecord;
use instances::CasterTree;
#[cfg(test)]
pub(crate) use meshes::MeshNodeRecord;
pub(crate) use meshes::QUAD;
use meshes::{Corners, HEAD_RECORDS, MeshTrees};
pub(crate) use stencils::CORNERS_WIDTH;
use stencils::Stencils;

use super::{
    Member, Mesh, Parts, Pool,
    pool::CLUSTER_VERTICES,
    quads::{self, Quad},
};
use crate::{
    Error,
    gpu::{self, Gpu, Resource},
};

/// A mesh's share of it all.
#[derive(Clone, Debug)]
pub(super) struct Tested {
    records: Range<u32>,
    /// Of a cut-out, which is in the pool only to be tested: its clusters and its first corner.
    cutout: Option<(Range<u32>, u32)>,
}

#[derive(Debug)]
pub(crate) struct Exact {
    meshes: MeshTrees,
    casters: CasterTree,
    stencils: Stencils,
}

impl Exact {
    /// Of `filter/exact/bindings.wgsl`.
    pub const BINDINGS: [wgpu::BindingType; 6] = {
        let float = wgpu::TextureSampleType::Float { filterable: false };
        let plain = gpu::texture_type(float, wgpu::TextureViewDimension::D2);
        let pool = gpu::texture_type(float, wgpu::TextureViewDimension::D2Array);
        [gpu::STORAGE, gpu::STORAGE, gpu::STORAGE, pool, plain, plain]
    };

    pub(super) fn new(gpu: &Gpu) -> Self {
        Self { meshes: MeshTrees::new(gpu), casters: CasterTree::new(gpu), stencils: Stencils::new(gpu) }
    }

    pub(super) fn has_room(&self, gpu: &Gpu, triangles: usize) -> bool {
        self.meshes.has_room(gpu, triangles)
    }

    /// For a mesh whose `quads` are in the pool from `first_cluster` on.
    pub(super) fn add_opaque(&mut self, quads: &[Quad], first_cluster: u32) -> Tested {
        Tested {
            records: self.meshes.add(quads, first_cluster * CLUSTER_VERTICES as u32, None),
            cutout: None,
        }
    }

    /// `None` if it is not a rigid mask, or there is no room for it.
    pub(super) fn add_cutout(&mut self, gpu: &Gpu, mesh: &Mesh, pool: &mut Pool) -> Option<Tested> {
        let (data, cutout) = (mesh.data()?, mesh.cutout.as_ref()?);
        let triangles = data.triangles().len();
        if !mesh.is_rigid()
            || cutout.is_see_through()
            || !pool.has_room(gpu, triangles)
            || !self.has_room(gpu, triangles)
        {
            return None;
        }
        let first = self.stencils.add(gpu, cutout, &mesh.stream, data.indices().max()? + 1)?;
        let position = |index: u32| Vec3::from(data.position(index));
        let of_quads = &quads::build(data.triangles(), position);
        let quads: Vec<Quad> = of_quads.iter().map(|quad| quad.map(position)).collect();
        let clusters = pool.add(&quads);
        let records = self.meshes.add(
            &quads,
            clusters.start * CLUSTER_VERTICES as u32,
            Some(Corners { first, of_quads }),
        );
        Some(Tested { records, cutout: Some((clusters, first)) })
    }

    pub(super) fn remove_mesh(&mut self, tested: Tested, pool: &mut Pool) {
        self.meshes.remove(tested.records);
        if let Some((clusters, first_corner)) = tested.cutout {
            pool.remove(clusters);
            self.stencils.remove(first_corner);
        }
    }

    pub(super) fn place(&mut self, member: &Member, tested: &Tested) {
        self.casters.set(member.parts.start, member.bounds, tested.records.start + HEAD_RECORDS);
    }

    pub(super) fn remove_caster(&mut self, member: &Member) {
        self.casters.remove(member.parts.start);
    }

    /// Has every cut-out copied again.
    pub fn invalidate(&mut self) {
        self.stencils.invalidate();
    }

    pub fn upload(&mut self, gpu: &Gpu) -> Result<(), Error> {
        self.stencils.upload(gpu);
        self.meshes.upload(gpu)?;
        self.casters.upload(gpu)
    }

    /// Records the copies of the cut-outs that are new.
    pub fn encode(&self, encoder: &mut wgpu::CommandEncoder) {
        self.stencils.encode(encoder);
    }

    /// For [`Self::BINDINGS`].
    pub fn resources(&self, parts: &Parts, pool: &Pool) -> [Resource; 6] {
        [
            self.casters.records.buffer.resource(),
            self.meshes.records.buffer.resource(),
            parts.records.buffer.resource(),
            Resource::Texture(pool.texture.clone()),
            Resource::Texture(self.stencils.corners.target().clone()),
            Resource::Texture(self.stencils.texels.target().clone()),
        ]
    }

    pub(super) fn bytes(&self) -> u64 {
        self.casters.records.buffer.raw.size() + self.meshes.records.buffer.raw.size() + self.stencils.bytes()
    }
}
