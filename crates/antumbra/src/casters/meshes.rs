//! The meshes' coming and going, and their own draws.

use std::sync::Arc;

use super::{
    CasterId, Casters, DrawNumber, Drawing, Member, Mesh, MeshData, NewMesh, OwnDraw, Shape, Stores, Streamed,
};
use crate::{Error, MeshId, error::require, geometry::Bounds, gpu::Gpu};

impl Casters {
    /// The mesh's triangles, if it can be drawn from the pool. The exact filter must be able to test all that is.
    pub fn poolable<'a>(&self, gpu: &Gpu, mesh: &Mesh<'a>) -> Option<MeshData<'a>> {
        let (Stores { pool, exact }, data) = (&self.stores, *mesh.data()?);
        let count = data.triangles().len();
        let fits = pool.has_room(gpu, count) && exact.as_ref().is_none_or(|exact| exact.has_room(count));
        (fits && mesh.is_rigid() && mesh.cutout.is_none()).then_some(data)
    }

    pub fn add_mesh(&mut self, mesh: NewMesh) -> MeshId {
        let id = MeshId(self.shapes.insert(Shape::new(mesh, &mut self.stores)));
        self.list(id);
        id
    }

    pub fn set_mesh(&mut self, id: MeshId, mesh: NewMesh) -> Result<(), Error> {
        self.check_bounds(id, mesh.bounds)?;
        self.with_casters_detached(id, |casters| {
            casters.unlist(id);
            casters.shapes.replace(id.0, |before| {
                before.leave(&mut casters.stores);
                Shape::new(mesh, &mut casters.stores)
            })?;
            casters.list(id);
            Ok(())
        })
    }

    /// Takes a mesh's casters out while `change` runs, and then gives them new parts.
    pub(super) fn with_casters_detached(
        &mut self,
        id: MeshId,
        change: impl FnOnce(&mut Self) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let members = self.shape(id)?.members.clone();
        members.iter().rev().try_for_each(|member| self.detach(CasterId(member.key)))?;
        change(self)?;
        members.into_iter().try_for_each(|Member { key, caster, .. }| {
            self.attach(CasterId(key), caster, self.bounds_of(&caster)?)
        })
    }

    pub fn update_mesh(&mut self, mesh: MeshId, bounds: Bounds) -> Result<(), Error> {
        bounds.validate("a mesh's bounds")?;
        self.check_bounds(mesh, bounds)?;
        let shape = self.shapes.get_mut(mesh.0)?;
        require(shape.can_update, "only a mesh added with `Mesh::deforming(true)` can be updated")?;
        shape.bounds = bounds;
        for place in 0..shape.members.len() {
            let Member { key, caster, .. } = self.shape(mesh)?.members[place];
            self.replace(CasterId(key), caster)?;
        }
        Ok(())
    }

    pub fn remove_mesh(&mut self, mesh: MeshId) -> Result<(), Error> {
        while let Some(member) = self.shape(mesh)?.members.last() {
            self.remove(CasterId(member.key))?;
        }
        self.unlist(mesh);
        self.shapes.remove(mesh.0)?.leave(&mut self.stores);
        Ok(())
    }

    pub fn has_meshes(&self) -> bool {
        self.shapes.len() > 0
    }

    pub fn shape(&self, mesh: MeshId) -> Result<&Shape, Error> {
        self.shapes.get(mesh.0)
    }

    /// Whether all of a mesh's casters could take these object-space bounds.
    fn check_bounds(&self, mesh: MeshId, bounds: Bounds) -> Result<(), Error> {
        self.shape(mesh)?.members.iter().try_for_each(|Member { caster, .. }| {
            let posed = caster.bounds.map_or(bounds, |own| own.union(bounds));
            posed.transformed(caster.world_from_object).validate("a caster's bounds")
        })
    }

    /// Enters a mesh in the lists that spare a search of them all.
    fn list(&mut self, id: MeshId) {
        let Ok(shape) = self.shapes.get(id.0) else { return };
        self.own_draws.extend(shape.draw_numbers(id.0.slot));
        self.always_moving.extend(shape.always_moves().then_some(id.0.slot));
        self.unjudged.extend(shape.streamed().map(|_| (id.0.slot, id)));
        self.mesh_bytes += shape.bytes();
        if matches!(&shape.drawing, Drawing::Pooled(levels) if !levels.is_finished()) {
            self.simplifying.push(id);
        }
    }

    fn unlist(&mut self, id: MeshId) {
        let Ok(shape) = self.shapes.get(id.0) else { return };
        shape.draw_numbers(id.0.slot).for_each(|number| _ = self.own_draws.remove(&number));
        self.always_moving.remove(&id.0.slot);
        self.unjudged.remove(&id.0.slot);
        self.mesh_bytes -= shape.bytes();
        self.simplifying.remove(id);
    }
}

#[cfg_attr(target_family = "wasm", allow(clippy::arc_with_non_send_sync))]
impl Casters {
    /// A draw that may be issued, and its mesh.
    pub fn own_draw(&self, number: DrawNumber) -> Option<(OwnDraw, &Shape)> {
        let shape = self.shapes.at(number.mesh_slot()).filter(|shape| !shape.awaits_verdict)?;
        let draw = match number.is_outline() {
            true => OwnDraw::Outline(shape.outline.clone()?),
            false => OwnDraw::Streamed(shape.streamed()?.clone()),
        };
        Some((draw, shape))
    }

    /// `None` if the mesh is pooled. A frame that is planned already keeps the draw as it was.
    pub fn streamed_mut(&mut self, mesh: MeshId) -> Result<Option<&mut Streamed>, Error> {
        Ok(match &mut self.shapes.get_mut(mesh.0)?.drawing {
            Drawing::Streamed(streamed) => Some(Arc::make_mut(streamed)),
            Drawing::Pooled(_) | Drawing::ByHost => None,
        })
    }

    /// Replaces every streamed mesh's draw; or none, if `remake` fails.
    pub fn remake_draws(
        &mut self,
        mut remake: impl FnMut(&Streamed) -> Result<Streamed, Error>,
    ) -> Result<(), Error> {
        let streamed = self.shapes.iter().filter_map(|(key, shape)| Some((key, shape.streamed()?)));
        let remade: Vec<_> =
            streamed.map(|(key, before)| Ok((key, remake(before)?))).collect::<Result<_, Error>>()?;
        for (key, streamed) in remade {
            self.shapes.get_mut(key)?.drawing = Drawing::Streamed(Arc::new(streamed));
            self.unjudged.insert(key.slot, MeshId(key));
        }
        Ok(())
    }

    /// Notes a browser's verdicts that have come. The first mesh that it refused is removed.
    pub fn hear_verdicts(&mut self) -> Result<(), Error> {
        for id in Vec::from_iter(self.unjudged.values().copied()) {
            let shape = self.shapes.get_mut(id.0)?;
            match shape.streamed().map_or(Ok(true), |streamed| streamed.is_valid()) {
                Ok(false) => {}
                Ok(true) => {
                    shape.awaits_verdict = false;
                    self.unjudged.remove(&id.0.slot);
                }
                Err(error) => return self.remove_mesh(id).and(Err(error)),
            }
        }
        Ok(())
    }
}
