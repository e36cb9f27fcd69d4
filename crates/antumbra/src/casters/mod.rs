//! What blocks light: the host's meshes, their instances, and what changed among them.

mod caster;
mod changes;
mod clusters;
mod geometry;
mod mesh;
mod stream;
mod topology;

use std::{ops::Range, sync::Arc};

use glam::{Vec3, Vec4};

pub use caster::Caster;
pub(crate) use caster::{InstanceRecord, NO_BLUR_CHANNEL};
pub(crate) use changes::{Change, Changes, MAX_CHANGES};
pub(crate) use clusters::Cluster;
pub(crate) use geometry::Geometry;
pub use mesh::{Cutout, Indices, Mesh};
pub(crate) use stream::StreamLayout;
pub use stream::VertexStream;
pub(crate) use topology::{OPEN, SKIPPED};

use crate::{
    CasterId, Error, MeshId,
    geometry::Bounds,
    gpu::{Buffer, Gpu},
    handle::{Arena, Key},
    maps::Pipelines,
};

/// A mesh and its casters, side by side for culling.
#[derive(Debug)]
pub(crate) struct Group {
    pub geometry: Arc<Geometry>,
    /// In object space.
    pub bounds: Bounds,
    pub members: Vec<Member>,
    /// Whether it is left out until a browser has judged its vertex shader.
    pub withheld: bool,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Member {
    /// Its slot is the caster's place in the instance buffer.
    pub key: Key,
    pub caster: Caster,
    /// In world space.
    pub bounds: Bounds,
}

impl Member {
    fn change(&self) -> Change {
        Change { bounds: self.bounds, layers: self.caster.layers }
    }
}

#[derive(Debug)]
pub(crate) struct Casters {
    groups: Arena<Group>,
    /// Each caster's mesh, and its place among that mesh's members.
    places: Arena<(MeshId, usize)>,
    unjudged: Vec<MeshId>,
    records: Vec<InstanceRecord>,
    unsent: Option<Range<usize>>,
    pub instances: Buffer,
    pub changes: Changes,
    /// Around every caster, and around the blended ones, as of the last `upload`.
    pub bounds: Bounds,
    pub blended_bounds: Bounds,
    /// How many changes those follow.
    bounded: u64,
}

impl Casters {
    pub fn new(gpu: &Gpu) -> Self {
        let usage = wgpu::BufferUsages::STORAGE | wgpu::BufferUsages::VERTEX;
        Self {
            groups: Arena::new("mesh"),
            places: Arena::new("caster"),
            unjudged: Vec::new(),
            records: Vec::new(),
            unsent: None,
            instances: Buffer::new(gpu, "bytes of casters' transforms", usage),
            changes: Changes::default(),
            bounds: Bounds::EMPTY,
            blended_bounds: Bounds::EMPTY,
            bounded: 0,
        }
    }

    pub fn add_mesh(&mut self, gpu: &Gpu, pipelines: &mut Pipelines, mesh: Mesh) -> Result<MeshId, Error> {
        let (geometry, bounds) = Geometry::new(gpu, pipelines, mesh)?;
        let judged = geometry.is_valid()?;
        let withheld = !judged && geometry.restless;
        let mesh = MeshId(self.groups.insert(Group {
            geometry: Arc::new(geometry),
            bounds,
            members: Vec::new(),
            withheld,
        }));
        self.unjudged.extend((!judged).then_some(mesh));
        Ok(mesh)
    }

    /// Acts on the verdicts that a browser has given since the last frame.
    fn hear_verdicts(&mut self) -> Result<(), Error> {
        for index in (0..self.unjudged.len()).rev() {
            let mesh = self.unjudged[index];
            match self.groups.get_mut(mesh.0).map(|group| (group.geometry.is_valid(), group)) {
                Ok((Ok(false), _)) => continue,
                Ok((Ok(true), group)) => group.withheld = false,
                Ok((Err(error), _)) => return self.remove_mesh(mesh).and(Err(error)),
                Err(_) => {}
            }
            self.unjudged.swap_remove(index);
        }
        Ok(())
    }

    pub fn update_mesh(&mut self, mesh: MeshId, bounds: Bounds) -> Result<(), Error> {
        bounds.validate("a mesh's bounds")?;
        let group = self.groups.get_mut(mesh.0)?;
        if !group.geometry.clusters.is_empty() {
            return Err(Error::Invalid(
                "only a mesh added with `Mesh::deforming(true)` can be updated".into(),
            ));
        }
        group.bounds = bounds;
        for member in &mut group.members {
            let before = member.bounds;
            member.bounds = bounds.transformed(member.caster.world_from_object);
            self.changes.push(Change { bounds: before.union(member.bounds), ..member.change() });
        }
        Ok(())
    }

    pub fn remove_mesh(&mut self, mesh: MeshId) -> Result<(), Error> {
        for member in self.groups.remove(mesh.0)?.members {
            self.places.remove(member.key)?;
            self.changes.push(member.change());
        }
        Ok(())
    }

    pub fn add(&mut self, caster: Caster) -> Result<CasterId, Error> {
        let bounds = self.bounds_of(&caster)?;
        let key = self.places.insert((caster.mesh, 0));
        self.attach(Member { key, caster, bounds })?;
        Ok(CasterId(key))
    }

    pub fn set(&mut self, id: CasterId, caster: Caster) -> Result<(), Error> {
        let bounds = self.bounds_of(&caster)?;
        let &(mesh, place) = self.places.get(id.0)?;
        if self.groups.get(mesh.0)?.members[place].caster == caster {
            return Ok(());
        }
        self.detach(id)?;
        self.attach(Member { key: id.0, caster, bounds })
    }

    pub fn remove(&mut self, id: CasterId) -> Result<(), Error> {
        self.detach(id)?;
        self.places.remove(id.0).map(drop)
    }

    /// The world-space bounds of a sound caster.
    fn bounds_of(&self, caster: &Caster) -> Result<Bounds, Error> {
        caster.validate()?;
        let bounds = self.groups.get(caster.mesh.0)?.bounds.transformed(caster.world_from_object);
        bounds.validate("a caster's bounds")?;
        Ok(bounds)
    }

    fn attach(&mut self, member: Member) -> Result<(), Error> {
        let members = &mut self.groups.get_mut(member.caster.mesh.0)?.members;
        *self.places.get_mut(member.key)? = (member.caster.mesh, members.len());
        members.push(member);
        self.changes.push(member.change());

        let slot = member.key.slot as usize;
        self.records.resize(self.places.slot_count(), InstanceRecord::default());
        self.records[slot] = member.caster.record();
        let unsent = self.unsent.take().unwrap_or(slot..slot);
        self.unsent = Some(unsent.start.min(slot)..unsent.end.max(slot + 1));
        Ok(())
    }

    fn detach(&mut self, id: CasterId) -> Result<(), Error> {
        let &(mesh, place) = self.places.get(id.0)?;
        let members = &mut self.groups.get_mut(mesh.0)?.members;
        self.changes.push(members.swap_remove(place).change());
        if let Some(moved) = members.get(place) {
            self.places.get_mut(moved.key)?.1 = place;
        }
        Ok(())
    }

    /// Brings the instance buffer and the bounds up to date.
    pub fn upload(&mut self, gpu: &Gpu) -> Result<(), Error> {
        self.hear_verdicts()?;
        if self.instances.reserve(gpu, size_of_val(&self.records[..]))? {
            self.unsent = Some(0..self.records.len());
        }
        if let Some(unsent) = self.unsent.take() {
            self.instances.write(gpu, unsent.start, &self.records[unsent]);
        }
        if std::mem::replace(&mut self.bounded, self.changes.count()) != self.bounded {
            (self.bounds, self.blended_bounds) =
                (self.around(|_| true), self.around(|geometry| geometry.blended));
        }
        Ok(())
    }

    fn around(&self, chosen: fn(&Geometry) -> bool) -> Bounds {
        let members = self.groups().filter(|group| chosen(&group.geometry)).flat_map(|group| &group.members);
        members.map(|member| member.bounds).fold(Bounds::EMPTY, Bounds::union)
    }

    pub fn groups(&self) -> impl Iterator<Item = &Group> {
        self.groups.values()
    }

    pub fn members(&self) -> impl Iterator<Item = &Member> {
        self.groups().flat_map(|group| &group.members)
    }

    /// The places that count as changed in every frame.
    pub fn restless(&self) -> impl Iterator<Item = Change> {
        self.groups()
            .filter(|group| group.geometry.restless)
            .flat_map(|group| &group.members)
            .map(Member::change)
    }

    /// The plane of the first caster with a blur channel: through its box, across the thinnest side.
    pub fn blur_plane(&self) -> Vec4 {
        self.members().find(|member| member.caster.blur_channel.is_some()).map_or(Vec4::Y, |member| {
            let normal = Vec3::AXES[member.bounds.half_size().min_position()];
            normal.extend(-normal.dot(member.bounds.center()))
        })
    }

    pub fn bytes(&self) -> u64 {
        self.instances.raw.size() + self.groups().map(|group| group.geometry.bytes).sum::<u64>()
    }
}
