//! What blocks light: the host's meshes, their casters, and what changed among them.
//!
//! Rigid, opaque meshes are copied into the [`Pool`]. Any other has a draw of its own, which this module knows only
//! by its number. Each caster is one or more [`Parts`], and those lie in a [`Tree`].

mod attribute;
mod caster;
mod changes;
mod cutout;
mod data;
pub(crate) mod exact;
mod mesh;
mod parts;
pub(crate) mod pool;
mod quads;
mod shape;
mod stream;
pub(crate) mod topology;
mod tree;

use glam::Vec4;

pub(crate) use attribute::{Attribute, wgsl_type};
pub use caster::Caster;
pub(crate) use caster::NO_BLUR_CHANNEL;
pub(crate) use changes::{Change, Changes};
pub use cutout::Cutout;
#[cfg(test)]
pub(crate) use cutout::CutoutRecord;
pub(crate) use data::MeshData;
pub use data::VertexIndex;
pub(crate) use mesh::Source;
pub use mesh::{Indices, Mesh};
#[cfg(test)]
pub(crate) use parts::PartRecord;
pub(crate) use parts::Parts;
pub(crate) use pool::Pool;
pub(crate) use shape::{Kind, Member, Shape, Stores};
pub(crate) use stream::StreamLayout;
pub use stream::VertexStream;
pub(crate) use tree::{Counts, LEAF_PARTS, LeafRecord, Summary, Tree};

use crate::{CasterId, Error, MeshId, error::require, geometry::Bounds, gpu::Gpu, handle::Arena};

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
    /// The meshes that count as changed in every frame.
    always_moving: Vec<MeshId>,
    /// Around the see-through casters, and the plane of the first with a blur channel, as of the last `upload`.
    pub blended_bounds: Bounds,
    pub blur_plane: Vec4,
    /// Whether a caster that those depend on has changed since.
    is_survey_stale: bool,
}

impl Casters {
    pub fn new(gpu: &Gpu) -> Self {
        Self {
            shapes: Arena::new("mesh"),
            places: Arena::new("caster"),
            stores: Stores { pool: Pool::new(gpu), exact: None },
            parts: Parts::new(gpu),
            part_count: 0,
            counts: Default::default(),
            changes: Changes::default(),
            always_moving: Vec::new(),
            blended_bounds: Bounds::EMPTY,
            blur_plane: Vec4::Y,
            is_survey_stale: false,
        }
    }

    /// Starts or stops keeping what the exact filter needs. It takes effect only while there are no meshes.
    pub fn keep_triangles(&mut self, gpu: &Gpu, keeps: bool) {
        if !self.has_meshes() && keeps != self.stores.exact.is_some() {
            self.stores.exact = keeps.then(|| exact::Exact::new(gpu));
        }
    }

    /// Whether the mesh can be drawn from the pool. The exact filter must be able to test all that is.
    pub fn can_pool(&self, gpu: &Gpu, mesh: &Mesh) -> bool {
        let Stores { pool, exact } = &self.stores;
        let has_room = |count| {
            pool.has_room(gpu, count) && exact.as_ref().is_none_or(|exact| exact.has_room(gpu, count))
        };
        let fits = mesh.data().is_some_and(|data| has_room(data.triangles().len()));
        fits && mesh.is_rigid() && mesh.cutout.is_none()
    }

    pub fn add_mesh(
        &mut self,
        gpu: &Gpu,
        mesh: &Mesh,
        bounds: Bounds,
        own_draws: Vec<u32>,
        is_pooled: bool,
    ) -> MeshId {
        let shape = Shape::new(gpu, mesh, bounds, own_draws, is_pooled, &mut self.stores);
        let always_moves = shape.always_moves;
        let id = MeshId(self.shapes.insert(shape));
        self.always_moving.extend(always_moves.then_some(id));
        id
    }

    /// The bounds have passed [`check_bounds`](Self::check_bounds).
    pub fn set_mesh(
        &mut self,
        gpu: &Gpu,
        id: MeshId,
        mesh: &Mesh,
        bounds: Bounds,
        own_draws: Vec<u32>,
        is_pooled: bool,
    ) -> Result<(), Error> {
        let members = self.members(id).to_vec();
        members.iter().rev().try_for_each(|member| self.detach(CasterId(member.key)))?;
        let shape = self.shapes.get_mut(id.0)?;
        shape.leave(&mut self.stores);
        *shape = Shape::new(gpu, mesh, bounds, own_draws, is_pooled, &mut self.stores);
        self.always_moving.retain(|&other| other != id);
        self.always_moving.extend(shape.always_moves.then_some(id));
        members.into_iter().try_for_each(|Member { key, caster, .. }| {
            self.attach(CasterId(key), caster, self.bounds_of(&caster)?)
        })
    }

    /// Whether all of a mesh's casters could take these object-space bounds.
    pub fn check_bounds(&self, mesh: MeshId, bounds: Bounds) -> Result<(), Error> {
        let mut casters = self.members(mesh).iter().map(|member| member.caster);
        casters.try_for_each(|caster| {
            caster
                .bounds
                .map_or(bounds, |own| own.union(bounds))
                .transformed(caster.world_from_object)
                .validate("a caster's bounds")
        })
    }

    /// The numbers of a mesh's own draws, its body's first.
    pub fn own_draws(&self, mesh: MeshId) -> Result<&[u32], Error> {
        Ok(&self.shapes.get(mesh.0)?.own_draws)
    }

    pub fn has_meshes(&self) -> bool {
        self.shapes.len() > 0
    }

    pub fn update_mesh(&mut self, mesh: MeshId, bounds: Bounds) -> Result<(), Error> {
        bounds.validate("a mesh's bounds")?;
        self.check_bounds(mesh, bounds)?;
        let shape = self.shapes.get_mut(mesh.0)?;
        require(shape.can_update, "only a mesh added with `Mesh::deforming(true)` can be updated")?;
        shape.bounds = bounds;
        for place in 0..shape.members.len() {
            let Member { key, caster, .. } = self.shapes.get(mesh.0)?.members[place];
            self.replace(CasterId(key), caster)?;
        }
        Ok(())
    }

    /// Returns the numbers of its own draws.
    pub fn remove_mesh(&mut self, mesh: MeshId) -> Result<Vec<u32>, Error> {
        while let Some(member) = self.shapes.get(mesh.0)?.members.last() {
            self.remove(CasterId(member.key))?;
        }
        let mut shape = self.shapes.remove(mesh.0)?;
        shape.leave(&mut self.stores);
        self.always_moving.retain(|&other| other != mesh);
        Ok(shape.own_draws)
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
        self.is_survey_stale |= shape.kind() == Kind::SeeThrough || caster.blur_channel.is_some();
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
        self.is_survey_stale |=
            shape.kind() == Kind::SeeThrough || caster.blur_channel.or(before.caster.blur_channel).is_some();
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
        self.is_survey_stale |= shape.kind() == Kind::SeeThrough || member.caster.blur_channel.is_some();
        self.part_count -= member.parts.len();
        self.counts[shape.kind() as usize] -= 1;
        if let Some(exact) = self.stores.exact.as_mut().filter(|_| shape.tested.is_some()) {
            exact.remove_caster(&member);
        }
        self.parts.remove(member.parts);
        Ok(())
    }

    /// Brings the tree and all that the GPU holds up to date.
    pub fn upload(&mut self, gpu: &Gpu) -> Result<(), Error> {
        self.stores.pool.upload(gpu)?;
        self.parts.upload(gpu)?;
        if std::mem::take(&mut self.is_survey_stale) {
            let blended = self
                .shapes
                .values()
                .filter(|shape| shape.kind() == Kind::SeeThrough)
                .flat_map(|shape| &shape.members);
            self.blended_bounds = blended.map(|member| member.bounds).fold(Bounds::EMPTY, Bounds::union);
            let mut members = self.shapes.values().flat_map(|shape| &shape.members);
            let blurred = members.find(|member| member.caster.blur_channel.is_some());
            self.blur_plane = blurred.map_or(Vec4::Y, |member| member.bounds.flattest_plane());
        }
        Ok(())
    }

    pub fn has_any(&self, kind: Kind) -> bool {
        self.counts[kind as usize] > 0
    }

    pub fn kind(&self, mesh: MeshId) -> Kind {
        self.shapes.get(mesh.0).map_or(Kind::Untested, Shape::kind)
    }

    /// None if the mesh is gone.
    pub fn members(&self, mesh: MeshId) -> &[Member] {
        self.shapes.get(mesh.0).map_or(&[], |shape| &shape.members)
    }

    /// The places that count as changed in every frame.
    pub fn always_changing(&self) -> impl Iterator<Item = Change> {
        self.always_moving.iter().flat_map(|&mesh| self.members(mesh)).map(Member::change)
    }

    pub fn bytes(&self) -> u64 {
        self.stores.pool.bytes()
            + self.stores.exact.as_ref().map_or(0, exact::Exact::bytes)
            + self.parts.bytes()
    }
}
