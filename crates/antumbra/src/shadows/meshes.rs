//! Meshes and their casters.

use super::Shadows;
use crate::{
    Caster, CasterId, Error, Mesh, MeshId,
    casters::{NewBody, NewMesh},
    error::require,
    geometry::Bounds,
    maps::draw,
    technique::Technique,
};

impl Shadows {
    /// Adds geometry for casters to place. One that needs a draw of its own may make a pipeline.
    ///
    /// A browser judges a pipeline a moment later. If it refuses, a later [`prepare`](Self::prepare) returns the
    /// error once, and removes the mesh. There, a mesh with a new [`vertex_shader`](Mesh::vertex_shader) casts
    /// only once that is known to be valid, since an invalid one would spoil the host's encoder.
    pub fn add_mesh(&mut self, mesh: Mesh) -> Result<MeshId, Error> {
        let mesh = self.check_mesh(&mesh)?;
        Ok(self.casters.add_mesh(mesh))
    }

    /// Adds a mesh that the host draws into the maps itself, in [`encode_with`](Self::encode_with). The library knows only
    /// the object-space box `[min, max]` around it, which [`update_mesh`](Self::update_mesh) and
    /// [`Caster::bounds`] can change.
    ///
    /// A light that one of its casters may block has its maps drawn anew in every frame.
    pub fn add_host_mesh(&mut self, [min, max]: [[f32; 3]; 2]) -> Result<MeshId, Error> {
        let bounds = Bounds { min: min.into(), max: max.into() };
        bounds.validate("a mesh's bounds")?;
        Ok(self.casters.add_mesh(NewMesh {
            bounds,
            body: NewBody::ByHost,
            outline: None,
            is_one_sided: false,
        }))
    }

    /// Gives a mesh other triangles, buffers, a cut-out or a shader. Its handle and its casters stay. It costs what
    /// adding the mesh and its casters would.
    pub fn set_mesh(&mut self, id: MeshId, mesh: Mesh) -> Result<(), Error> {
        self.casters.shape(id)?;
        let mesh = self.check_mesh(&mesh)?;
        self.casters.set_mesh(id, mesh)
    }

    /// Gives a mesh another group of its [`vertex_bindings`](Mesh::vertex_bindings)' layout. It is cheap enough for
    /// every frame, as when two buffers of joints take turns.
    pub fn set_vertex_bindings(
        &mut self,
        mesh: MeshId,
        layout: &wgpu::BindGroupLayout,
        group: &wgpu::BindGroup,
    ) -> Result<(), Error> {
        let streamed = self.casters.streamed_mut(mesh)?;
        let streamed = streamed.filter(|streamed| streamed.variant.bindings.as_ref() == Some(layout));
        require(
            streamed.is_some(),
            "the mesh was not given vertex bindings of this layout: use `Shadows::set_mesh`",
        )?;
        streamed.into_iter().for_each(|streamed| streamed.host_group = Some(group.clone()));
        Ok(())
    }

    /// Says that the host rewrote the positions of a [`deforming`](Mesh::deforming) mesh, which now lie in
    /// the object-space box `[min, max]`.
    pub fn update_mesh(&mut self, mesh: MeshId, [min, max]: [[f32; 3]; 2]) -> Result<(), Error> {
        self.casters.update_mesh(mesh, Bounds { min: min.into(), max: max.into() })
    }

    /// Removes a mesh and every caster of it.
    pub fn remove_mesh(&mut self, mesh: MeshId) -> Result<(), Error> {
        self.casters.remove_mesh(mesh)
    }

    /// Places a mesh in the world.
    pub fn add_caster(&mut self, caster: Caster) -> Result<CasterId, Error> {
        self.casters.add(caster)
    }

    /// Moves or otherwise changes a caster, even to another mesh. Setting what it already is costs nothing.
    pub fn set_caster(&mut self, id: CasterId, caster: Caster) -> Result<(), Error> {
        self.casters.set(id, caster)
    }

    /// Takes a caster out of the world.
    pub fn remove_caster(&mut self, id: CasterId) -> Result<(), Error> {
        self.casters.remove(id)
    }

    fn check_mesh<'a>(&mut self, mesh: &'a Mesh<'a>) -> Result<NewMesh<'a>, Error> {
        let Technique { gpu, draw: pipelines, .. } = &mut self.technique;
        let bounds = mesh.validate(gpu)?;
        let body = match self.casters.poolable(gpu, mesh) {
            Some(data) => NewBody::Pooled(data),
            None => NewBody::Streamed(pipelines.streamed(gpu, mesh)?.into(), mesh),
        };
        let outline = if self.kept.outlines { draw::outline(gpu, mesh) } else { None };
        Ok(NewMesh { bounds, body, outline, is_one_sided: mesh.is_one_sided })
    }
}
