//! Meshes and their casters.

use super::Shadows;
use crate::{
    Caster, CasterId, Error, Mesh, MeshId,
    error::require,
    geometry::Bounds,
    maps::{draw::OwnDraw, formats},
    technique::Technique,
};

/// A sound mesh, ready to be added.
struct Checked {
    bounds: Bounds,
    is_pooled: bool,
    draws: Vec<OwnDraw>,
}

impl Shadows {
    /// Adds geometry for casters to place. One that needs a draw of its own may make a pipeline.
    ///
    /// A browser judges a pipeline a moment later. If it refuses, a later [`prepare`](Self::prepare) returns the
    /// error once, and removes the mesh. There, a mesh with a new [`vertex_shader`](Mesh::vertex_shader) casts
    /// only once that is known to be valid, since an invalid one would spoil the host's encoder.
    pub fn add_mesh(&mut self, mesh: Mesh) -> Result<MeshId, Error> {
        let Checked { bounds, is_pooled, draws } = self.check_mesh(&mesh)?;
        Ok(self.own_draws.add(draws, |numbers| {
            self.casters.add_mesh(&self.technique.gpu, &mesh, bounds, numbers, is_pooled)
        }))
    }

    /// Gives a mesh other triangles, buffers, a cut-out or a shader. Its handle and its casters stay. It costs what
    /// adding the mesh and its casters would.
    pub fn set_mesh(&mut self, id: MeshId, mesh: Mesh) -> Result<(), Error> {
        let before = self.casters.own_draws(id)?.to_vec();
        let Checked { bounds, is_pooled, draws } = self.check_mesh(&mesh)?;
        self.casters.check_bounds(id, bounds)?;
        before.into_iter().for_each(|number| self.own_draws.remove(number));
        let mut replaced = Ok(());
        self.own_draws.add(draws, |numbers| {
            replaced = self.casters.set_mesh(&self.technique.gpu, id, &mesh, bounds, numbers, is_pooled);
            id
        });
        replaced
    }

    /// Gives a mesh another group of its [`vertex_bindings`](Mesh::vertex_bindings)' layout. It is cheap enough for
    /// every frame, as when two buffers of joints take turns.
    pub fn set_vertex_bindings(
        &mut self,
        mesh: MeshId,
        layout: &wgpu::BindGroupLayout,
        group: &wgpu::BindGroup,
    ) -> Result<(), Error> {
        let body = self.casters.own_draws(mesh)?.first().and_then(|&number| self.own_draws.get_mut(number));
        let body = body.filter(|body| body.host_layout() == Some(layout));
        let is_set = body.map(|body| body.host_group = Some(group.clone())).is_some();
        require(is_set, "the mesh was not given vertex bindings of this layout: use `Shadows::set_mesh`")
    }

    /// Says that the host rewrote the positions of a [`deforming`](Mesh::deforming) mesh, which now lie in
    /// the object-space box `[min, max]`.
    pub fn update_mesh(&mut self, mesh: MeshId, [min, max]: [[f32; 3]; 2]) -> Result<(), Error> {
        self.casters.update_mesh(mesh, Bounds { min: min.into(), max: max.into() })
    }

    /// Removes a mesh and every caster of it.
    pub fn remove_mesh(&mut self, mesh: MeshId) -> Result<(), Error> {
        self.casters.remove_mesh(mesh)?.into_iter().for_each(|number| self.own_draws.remove(number));
        Ok(())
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

    fn check_mesh(&mut self, mesh: &Mesh) -> Result<Checked, Error> {
        let Technique { gpu, draw, .. } = &mut self.technique;
        let bounds = mesh.validate(gpu)?;
        let is_pooled = self.casters.can_pool(gpu, mesh);
        let body = (!is_pooled).then(|| OwnDraw::body(gpu, draw, mesh)).transpose()?;
        let outline = self.kept.outlines.then(|| OwnDraw::outline(gpu, &formats::topology_layout(gpu), mesh));
        Ok(Checked { bounds, is_pooled, draws: body.into_iter().chain(outline.flatten()).collect() })
    }
}
