//! Finds a mesh's vertices in the buffers that Bevy shares among meshes.
//!
//! It relies on attributes being interleaved, and on a buffer that Bevy has outgrown keeping its contents for as long
//! as it is held.

use antumbra::{VertexStream, wgpu};
use bevy::{
    ecs::system::SystemParam,
    mesh::MeshVertexAttribute,
    prelude::*,
    render::{
        mesh::{RenderMesh, allocator::MeshAllocator},
        render_asset::RenderAssets,
    },
};

#[derive(SystemParam)]
pub(crate) struct Vertices<'w> {
    allocator: Res<'w, MeshAllocator>,
    meshes: Res<'w, RenderAssets<RenderMesh>>,
}

impl Vertices<'_> {
    /// `None` while Bevy cannot draw the mesh either.
    pub fn buffer(&self, mesh: AssetId<Mesh>) -> Option<&wgpu::Buffer> {
        self.meshes.get(mesh)?;
        Some(self.allocator.mesh_vertex_slice(&mesh)?.buffer)
    }

    /// An attribute from its `skipped`th byte on, if the mesh has it in its usual format.
    pub fn stream(
        &self,
        mesh: AssetId<Mesh>,
        attribute: MeshVertexAttribute,
        skipped: u64,
    ) -> Option<VertexStream> {
        let (layout, slice) = (&self.meshes.get(mesh)?.layout.0, self.allocator.mesh_vertex_slice(&mesh)?);
        let place = layout.attribute_ids().iter().position(|&id| id == attribute.id)?;
        let (held, stride) = (layout.layout().attributes[place], layout.layout().array_stride);
        let offset = u64::from(slice.range.start) * stride + held.offset + skipped;
        (held.format == attribute.format).then(|| VertexStream::new(slice.buffer, offset, stride))
    }
}
