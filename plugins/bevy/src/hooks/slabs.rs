//! Finds a mesh's vertices in the buffers that Bevy shares among meshes.
//!
//! It relies on attributes being interleaved, and on a buffer that Bevy has outgrown keeping its contents for as long
//! as it is held. Shaders can write to those buffers only if the app has asked for that, as the wireframes do to read them.

use antumbra::{VertexStream, wgpu};
use bevy::{
    ecs::system::SystemParam,
    mesh::MeshVertexAttribute,
    pbr::wireframe::WireframePlugin,
    prelude::*,
    render::{
        RenderApp,
        mesh::{RenderMesh, allocator::MeshAllocator},
        render_asset::RenderAssets,
    },
};

#[derive(Resource)]
struct HasWireframes(bool);

pub(super) fn install(app: &mut App) {
    let has_wireframes = HasWireframes(app.is_plugin_added::<WireframePlugin>());
    app.sub_app_mut(RenderApp).insert_resource(has_wireframes);
}

#[derive(SystemParam)]
pub(crate) struct Vertices<'w> {
    allocator: Res<'w, MeshAllocator>,
    meshes: Res<'w, RenderAssets<RenderMesh>>,
    has_wireframes: Res<'w, HasWireframes>,
}

impl Vertices<'_> {
    /// `None` while Bevy cannot draw the mesh either.
    pub fn buffer(&self, mesh: AssetId<Mesh>) -> Option<&wgpu::Buffer> {
        self.meshes.get(mesh)?;
        Some(self.allocator.mesh_vertex_slice(&mesh)?.buffer)
    }

    /// Whether one of the app's shaders may write to the mesh.
    pub fn may_be_rewritten(&self, mesh: AssetId<Mesh>) -> bool {
        let is_writable = |buffer: &wgpu::Buffer| buffer.usage().contains(wgpu::BufferUsages::STORAGE);
        !self.has_wireframes.0 && self.buffer(mesh).is_some_and(is_writable)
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
