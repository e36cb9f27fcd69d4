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
use instances::CasterTree;
use meshes::{Corners, HEAD_ROWS, MeshTrees};
use stencils::Stencils;

use super::{
    Member, Mesh, Pool,
    pool::CLUSTER_VERTICES,
    quads::{self, Quad},
};
use crate::{
    Error,
    gpu::{self, Entry, Gpu},
    shader::{Shaders, Slot},
};

pub(super) fn define(shaders: &mut Shaders) {
    shaders
        .define("ANTUMBRA_HEAD_ROWS", HEAD_ROWS)
        .define("ANTUMBRA_QUAD", meshes::QUAD)
        .define("ANTUMBRA_BOX_ROWS", instances::BOX_ROWS)
        .define("ANTUMBRA_TRANSFORM_ROWS", instances::TRANSFORM_ROWS)
        .define("ANTUMBRA_FIRST_NODE", instances::FIRST_NODE)
        .define("ANTUMBRA_CORNERS_WIDTH", stencils::CORNERS_WIDTH);
}

/// A mesh's share of it all.
#[derive(Clone, Debug)]
pub(super) struct Tested {
    rows: Range<u32>,
    /// Of a cut-out, which is in the pool only to be tested: its clusters and its first corner.
    cutout: Option<(Range<u32>, u32)>,
}

#[derive(Debug)]
pub(crate) struct Exact {
    gpu: Gpu,
    meshes: MeshTrees,
    casters: CasterTree,
    stencils: Stencils,
}

impl Exact {
    /// Of `filter/exact/bindings.wgsl`.
    pub const BINDINGS: [(Slot, wgpu::BindingType); 5] = {
        let float = wgpu::TextureSampleType::Float { filterable: false };
        let plain = gpu::texture_type(float, wgpu::TextureViewDimension::D2);
        let pool = gpu::texture_type(float, wgpu::TextureViewDimension::D2Array);
        [
            (Slot::CasterTree, gpu::TABLE),
            (Slot::MeshTrees, gpu::TABLE),
            (Slot::Pool, pool),
            (Slot::Corners, plain),
            (Slot::Stencils, plain),
        ]
    };

    pub(super) fn new(gpu: &Gpu) -> Self {
        Self {
            gpu: gpu.clone(),
            meshes: MeshTrees::new(gpu),
            casters: CasterTree::new(gpu),
            stencils: Stencils::new(gpu),
        }
    }

    pub(super) fn has_room(&self, triangles: usize) -> bool {
        self.meshes.has_room(&self.gpu, triangles)
    }

    /// For a mesh whose `quads` are in the pool from `first_cluster` on.
    pub(super) fn add_opaque(&mut self, quads: &[Quad], first_cluster: u32, is_one_sided: bool) -> Tested {
        Tested {
            rows: self.meshes.add(quads, (first_cluster * CLUSTER_VERTICES as u32, is_one_sided), None),
            cutout: None,
        }
    }

    /// `None` if it is not a rigid mask, or there is no room for it.
    pub(super) fn add_cutout(&mut self, mesh: &Mesh, pool: &mut Pool) -> Option<Tested> {
        let (data, cutout) = (mesh.data()?, mesh.cutout.as_ref()?);
        let triangles = data.triangles().len();
        if !mesh.is_rigid()
            || cutout.is_see_through()
            || !pool.has_room(&self.gpu, triangles)
            || !self.has_room(triangles)
        {
            return None;
        }
        let first = self.stencils.add(&self.gpu, cutout, &mesh.stream, data.indices().max()? + 1)?;
        let position = |index: u32| Vec3::from(data.position(index));
        let of_quads = &quads::build(data.triangles(), position);
        let quads: Vec<Quad> = of_quads.iter().map(|quad| quad.map(position)).collect();
        let clusters = pool.add(&quads, 0.0);
        let rows = self.meshes.add(
            &quads,
            (clusters.start * CLUSTER_VERTICES as u32, mesh.is_one_sided),
            Some(Corners { first, of_quads }),
        );
        Some(Tested { rows, cutout: Some((clusters, first)) })
    }

    pub(super) fn remove_mesh(&mut self, tested: Tested, pool: &mut Pool) {
        self.meshes.remove(tested.rows);
        if let Some((clusters, first_corner)) = tested.cutout {
            pool.remove(clusters);
            self.stencils.remove(first_corner);
        }
    }

    pub(super) fn place(&mut self, member: &Member, tested: &Tested) {
        self.casters.set(member, tested.rows.start + HEAD_ROWS);
    }

    pub(super) fn remove_caster(&mut self, member: &Member) {
        self.casters.remove(member.parts.start);
    }

    /// Has every cut-out copied again.
    pub fn invalidate(&mut self) {
        self.stencils.invalidate();
    }

    pub fn upload(&mut self) -> Result<(), Error> {
        let gpu = &self.gpu;
        self.stencils.upload(gpu);
        self.meshes.upload(gpu)?;
        self.casters.upload(gpu)
    }

    /// Records the copies of the cut-outs that were new at the last upload.
    pub fn encode(&self, encoder: &mut wgpu::CommandEncoder) {
        self.stencils.encode(encoder);
    }

    /// For [`Self::BINDINGS`], but for the pool.
    pub fn entries(&self) -> [Entry; 4] {
        [
            self.casters.rows.table.entry(Slot::CasterTree),
            self.meshes.rows.table.entry(Slot::MeshTrees),
            Entry::Texture(Slot::Corners, self.stencils.corners.target().clone()),
            Entry::Texture(Slot::Stencils, self.stencils.texels.target().clone()),
        ]
    }

    pub(super) fn bytes(&self) -> u64 {
        self.casters.rows.table.bytes() + self.meshes.rows.table.bytes() + self.stencils.bytes()
    }
}
