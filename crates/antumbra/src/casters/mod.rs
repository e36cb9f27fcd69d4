//! What blocks light: the host's meshes, their casters, and what changed among them.
//!
//! A mesh is a [`Shape`], whose [`Drawing`] says how it reaches a map. Each of its casters is one or more [`Parts`],
//! and those lie in a [`Tree`]. All that is plain data: [`CasterBuffers`] is the GPU's copy.

mod attribute;
mod buffers;
mod caster;
mod changes;
mod cutout;
mod data;
mod drawing;
pub(crate) mod exact;
mod levels;
mod mesh;
mod meshes;
mod parts;
pub(crate) mod pool;
mod quads;
mod shape;
mod simplifying;
mod stream;
pub(crate) mod topology;
mod tree;
mod variant;

use std::collections::{BTreeMap, BTreeSet};

use glam::Vec4;

use attribute::Attribute;
pub(crate) use buffers::CasterBuffers;
pub use caster::Caster;
use caster::NO_BLUR_CHANNEL;
pub(crate) use changes::{Change, Changes};
pub use cutout::Cutout;
pub(crate) use cutout::CutoutRecord;
pub(crate) use data::MeshData;
pub use data::VertexIndex;
pub(crate) use drawing::{DrawNumber, Drawing, MeshPipelines, Outline, OwnDraw, Streamed};
pub(crate) use mesh::Source;
pub use mesh::{Indices, Mesh};
#[cfg(test)]
pub(crate) use parts::PartRecord;
pub(crate) use parts::{PartSource, Parts};
pub(crate) use pool::Pool;
pub(crate) use shape::{Kind, Member, NewBody, NewMesh, Shape, Stores};
use stream::StreamLayout;
pub use stream::VertexStream;
pub(crate) use tree::{Counts, LEAF_PARTS, LeafRecord, Summary, Tree};

pub(crate) use variant::Variant;

use crate::{CasterId, Error, MeshId, geometry::Bounds, gpu::Gpu, handle::Arena, shader::Shaders};

/// Cutting large meshes into pieces may add this many parts. After that, new casters stay whole.
const MAX_EXTRA_PARTS: usize = 1 << 18;

#[derive(Debug)]
pub(crate) struct Casters {
    shapes: Arena<Shape>,
    /// Each caster's mesh, and its place among that mesh's members.
    places: Arena<(MeshId, usize)>,
    pub stores: Stores,
    pub parts: Parts,
    part_count: usize,
    /// Casters of each [`Kind`].
    counts: [usize; Kind::ALL.len()],
    pub changes: Changes,
    /// Those of all meshes.
    pub own_draws: BTreeSet<DrawNumber>,
    /// The slots of the meshes that count as changed in every frame.
    always_moving: BTreeSet<u32>,
    /// By their slots, the meshes whose pipelines a browser has yet to judge.
    unjudged: BTreeMap<u32, MeshId>,
    /// By their slots, the boxes of the casters that have a blur channel.
    blurred: BTreeMap<u32, Bounds>,
    simplifying: simplifying::Queue,
    mesh_bytes: u64,
}

pub(crate) fn define(shaders: &mut Shaders) {
    shaders
        .define("ANTUMBRA_NO_BLUR_CHANNEL", NO_BLUR_CHANNEL)
        .define("ANTUMBRA_IS_POOLED", parts::IS_POOLED)
        .define("ANTUMBRA_IS_ONE_SIDED", parts::IS_ONE_SIDED)
        .define("ANTUMBRA_IS_MIRRORED", parts::IS_MIRRORED)
        .define("LEAF_PARTS", LEAF_PARTS)
        .define("PIECE_CLUSTERS", levels::PIECE_CLUSTERS)
        .define("NO_LEVEL", levels::NO_LEVEL)
        .define("ANTUMBRA_BLUR_CHANNEL_SHIFT", parts::BLUR_CHANNEL_SHIFT)
        .define("CLUSTER_VERTICES", pool::CLUSTER_VERTICES)
        .define("CLUSTER_TRIANGLES", pool::CLUSTER_TRIANGLES)
        .define("ANTUMBRA_POOL_WIDTH", pool::POOL_WIDTH)
        .define("ANTUMBRA_POOL_HEIGHT", pool::POOL_HEIGHT)
        .define("OPEN", topology::OPEN)
        .define("SKIPPED", topology::SKIPPED);
    exact::define(shaders);
}

impl Casters {
    pub fn new() -> Self {
        Self {
            shapes: Arena::new("mesh"),
            places: Arena::new("caster"),
            stores: Stores::default(),
            parts: Parts::default(),
            part_count: 0,
            counts: Default::default(),
            changes: Changes::default(),
            own_draws: BTreeSet::new(),
            always_moving: BTreeSet::new(),
            unjudged: BTreeMap::new(),
            blurred: BTreeMap::new(),
            simplifying: Default::default(),
            mesh_bytes: 0,
        }
    }

    /// Starts or stops keeping what the exact filter needs. It takes effect only while there are no meshes.
    pub fn keep_triangles(&mut self, gpu: &Gpu, keeps: bool) {
        if !self.has_meshes() && keeps != self.stores.exact.is_some() {
            self.stores.exact = keeps.then(|| exact::Exact::new(gpu));
        }
    }

    pub fn add(&mut self, caster: Caster) -> Result<CasterId, Error> {
        let bounds = self.bounds_of(&caster)?;
        let id = CasterId(self.places.insert((caster.mesh, 0)));
        self.attach(id, caster, bounds)?;
        Ok(id)
    }

    pub fn set(&mut self, id: CasterId, caster: Caster) -> Result<(), Error> {
        let &(mesh, place) = self.places.get(id.0)?;
        if self.shapes.get(mesh.0)?.members[place].caster == caster {
            return Ok(());
        }
        if mesh == caster.mesh {
            return self.replace(id, caster);
        }
        let bounds = self.bounds_of(&caster)?;
        self.detach(id)?;
        self.attach(id, caster, bounds)
    }

    pub fn remove(&mut self, id: CasterId) -> Result<(), Error> {
        self.detach(id)?;
        self.places.remove(id.0).map(drop)
    }

    /// The world-space bounds of a sound caster.
    fn bounds_of(&self, caster: &Caster) -> Result<Bounds, Error> {
        caster.validate()?;
        let bounds = self.shapes.get(caster.mesh.0)?.bounds_for(caster).transformed(caster.world_from_object);
        bounds.validate("a caster's bounds")?;
        Ok(bounds)
    }

    fn attach(&mut self, id: CasterId, caster: Caster, bounds: Bounds) -> Result<(), Error> {
        let shape = self.shapes.get_mut(caster.mesh.0)?;
        *self.places.get_mut(id.0)? = (caster.mesh, shape.members.len());
        let count = shape.part_count(self.part_count < self.places.len() + MAX_EXTRA_PARTS);
        let member = Member { key: id.0, caster, bounds, parts: self.parts.take(count) };
        self.part_count += count;
        self.counts[shape.kind() as usize] += 1;
        shape.place(&member, &mut self.parts, &mut self.stores);
        self.changes.push(member.change(), self.places.len());
        self.blurred.extend(caster.blur_channel.map(|_| (id.0.slot, bounds)));
        shape.members.push(member);
        Ok(())
    }

    /// Changes a caster that keeps its mesh, and so its parts.
    fn replace(&mut self, id: CasterId, caster: Caster) -> Result<(), Error> {
        let bounds = self.bounds_of(&caster)?;
        let (shape, place) = (self.shapes.get_mut(caster.mesh.0)?, self.places.get(id.0)?.1);
        let member = Member { caster, bounds, ..shape.members[place].clone() };
        shape.place(&member, &mut self.parts, &mut self.stores);
        let before = std::mem::replace(&mut shape.members[place], member);
        self.blurred.remove(&id.0.slot);
        self.blurred.extend(caster.blur_channel.map(|_| (id.0.slot, bounds)));
        if bounds.distance(before.bounds.center()) == 0.0 {
            let both = Change::new(bounds.union(before.bounds), caster.layers | before.caster.layers);
            self.changes.push(both, self.places.len());
        } else {
            self.changes.push(before.change(), self.places.len());
            self.changes.push(Change::new(bounds, caster.layers), self.places.len());
        }
        Ok(())
    }

    fn detach(&mut self, id: CasterId) -> Result<(), Error> {
        let &(mesh, place) = self.places.get(id.0)?;
        let shape = self.shapes.get_mut(mesh.0)?;
        let member = shape.members.swap_remove(place);
        if let Some(moved) = shape.members.get(place) {
            self.places.get_mut(moved.key)?.1 = place;
        }
        self.changes.push(member.change(), self.places.len());
        self.blurred.remove(&id.0.slot);
        self.part_count -= member.parts.len();
        self.counts[shape.kind() as usize] -= 1;
        if let Some(exact) = self.stores.exact.as_mut().filter(|_| shape.tested.is_some()) {
            exact.remove_caster(&member);
        }
        self.parts.remove(member.parts);
        Ok(())
    }

    /// Brings the tree up to date. It goes before any query or upload.
    pub fn settle(&mut self) {
        self.parts.settle();
    }

    pub fn has_any(&self, kind: Kind) -> bool {
        self.count(kind) > 0
    }

    pub fn count(&self, kind: Kind) -> usize {
        self.counts[kind as usize]
    }

    pub fn has_blurred(&self) -> bool {
        !self.blurred.is_empty()
    }

    /// The plane of the first caster that has a blur channel.
    pub fn blur_plane(&self) -> Vec4 {
        self.blurred.values().next().map_or(Vec4::Y, |bounds| bounds.flattest_plane())
    }

    /// The places that count as changed in every frame.
    pub fn always_changing(&self) -> impl Iterator<Item = Change> {
        let shapes = self.always_moving.iter().filter_map(|&slot| self.shapes.at(slot));
        shapes.flat_map(|shape| &shape.members).map(Member::change)
    }

    /// On the GPU, beside the [`CasterBuffers`].
    pub fn bytes(&self) -> u64 {
        self.mesh_bytes + self.stores.exact.as_ref().map_or(0, exact::Exact::bytes)
    }
}

#[cfg(test)]
mod tests {
    use glam::{Mat4, Vec3};

    use super::*;

    #[test]
    fn removing_a_caster_moves_only_one_other() {
        let corners = [[0.0f32; 3], [1.0, 0.0, 0.0], [0.0, 0.0, 1.0]];
        let body = NewBody::Pooled(MeshData::new(bytemuck::cast_slice(&corners), 0, 12, &[0u32, 1, 2]));
        let mut casters = Casters::new();
        let mesh =
            casters.add_mesh(NewMesh { bounds: Bounds::EMPTY, body, outline: None, is_one_sided: false });
        let place = |x| Caster::new(mesh, Mat4::from_translation(Vec3::X * x as f32));
        let ids: Vec<_> = (0..100).map(|x| casters.add(place(x)).unwrap()).collect();
        let order = |casters: &Casters| {
            Vec::from_iter(casters.shapes.get(mesh.0).unwrap().members.iter().map(|it| it.key))
        };
        for id in ids {
            let before = order(&casters);
            casters.remove(id).unwrap();
            let after = order(&casters);
            assert!(!after.contains(&id.0) && before.iter().zip(&after).filter(|(a, b)| a != b).count() <= 1);
        }
    }
}
