//! A map as a host sees it, when it draws casters itself.

use std::mem::offset_of;

use glam::{Vec3, Vec4};

use crate::{
    Error, Filter, LightId, Settings, Storage, casters::Casters, gpu::depth_target, maps::work::PassRecord,
};

/// The host's callback.
pub(crate) type DrawMap<'a> = &'a mut dyn FnMut(&mut wgpu::CommandEncoder, HostMap);

/// One map, for the host to draw its own casters into: see [`Shadows::encode_with`](crate::Shadows::encode_with).
///
/// A pipeline for it has no colour target and one sample. It writes `Depth32Float`, and compares by `Greater` or
/// `GreaterEqual`. A triangle that the light sees counter-clockwise is a front face.
#[derive(Debug)]
pub struct HostMap<'a> {
    pub(crate) light: LightId,
    pub(crate) face: Option<Vec3>,
    pub(crate) passes: &'a wgpu::Buffer,
    pub(crate) offset: u64,
    pub(crate) layer: &'a wgpu::TextureView,
    pub(crate) tile: Vec4,
}

impl<'a> HostMap<'a> {
    /// Whose map it is.
    pub fn light(&self) -> LightId {
        self.light
    }

    /// The way that it looks from a lamp, if it shows a face of a cube: 90° and a little more. A point light's faces look
    /// along the world's axes. Any other map may need any of the light's casters.
    pub fn face(&self) -> Option<[f32; 3]> {
        self.face.map(Vec3::into)
    }

    /// A uniform buffer that says where the map lies, which only the GPU may know:
    ///
    /// ```wgsl
    /// struct Map { rows: mat4x4f, origin: vec3f }
    /// fn clip_position(map: Map, world: vec3f) -> vec4f { return vec4(world - map.origin, 1.0) * map.rows; }
    /// ```
    pub fn projection(&self) -> wgpu::BufferBinding<'a> {
        let size = wgpu::BufferSize::new(offset_of!(PassRecord, axis) as u64);
        wgpu::BufferBinding { buffer: self.passes, offset: self.offset, size }
    }

    /// Opens a pass on the map, with its viewport set.
    pub fn begin_pass<'e>(&self, encoder: &'e mut wgpu::CommandEncoder) -> wgpu::RenderPass<'e> {
        let mut pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            label: Some("antumbra host casters"),
            depth_stencil_attachment: depth_target(self.layer, wgpu::LoadOp::Load, wgpu::StoreOp::Store),
            ..Default::default()
        });
        pass.set_viewport(self.tile.x, self.tile.y, self.tile.z, self.tile.z, 0.0, 1.0);
        pass
    }
}

/// A host draws only depth, so it cannot serve maps in which a caster must also leave a colour.
pub(crate) fn check_format(settings: &Settings, casters: &Casters) -> Result<(), Error> {
    let (first, instead) = match settings {
        Settings { filter: Filter::Blur, .. } if casters.has_blurred() => {
            ("filter blur".to_owned(), "another filter, or no blur channel")
        }
        Settings { storage: Storage::Depth, .. } => return Ok(()),
        Settings { storage, .. } => (format!("storage {storage}"), "storage depth"),
    };
    let (second, reason) = ("casters that the host draws".into(), "the host draws only their depth");
    Err(Error::Incompatible { first, second, reason, instead })
}
