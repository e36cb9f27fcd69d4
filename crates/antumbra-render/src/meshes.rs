//! The scene's meshes on the GPU, and where its instances stand.

use antumbra_scene::{AlphaMode, Bounds, Material, Scene};
use bytemuck::{Pod, Zeroable};
use glam::{Mat4, Vec3};
use wgpu::BufferUsages;

use crate::{Error, Gpu};

/// A vertex's attributes but its position, which has a buffer of its own for the passes that need only depth.
#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
pub(crate) struct Attributes {
    pub normal: [f32; 3],
    pub uv: [f32; 2],
    pub color: [f32; 4],
}

/// How a mesh covers what is behind it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Coverage {
    Opaque,
    Masked,
    Blended,
    Glass,
    /// Glass whose texture may make parts of it solid, as a window's frame is.
    PartlyGlass,
}

impl Coverage {
    fn of(material: &Material) -> Self {
        match material.alpha {
            _ if material.is_glass() && material.transmission_texture.is_some() => Self::PartlyGlass,
            _ if material.is_glass() => Self::Glass,
            AlphaMode::Opaque => Self::Opaque,
            AlphaMode::Mask(_) => Self::Masked,
            AlphaMode::Blend => Self::Blended,
        }
    }

    pub fn is_glass(self) -> bool {
        matches!(self, Self::Glass | Self::PartlyGlass)
    }

    pub fn is_see_through(self) -> bool {
        !matches!(self, Self::Opaque | Self::Masked)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Mesh {
    pub positions: wgpu::Buffer,
    pub attributes: wgpu::Buffer,
    pub indices: wgpu::Buffer,
    pub index_count: u32,
    pub material: usize,
    pub coverage: Coverage,
    pub is_one_sided: bool,
    pub bounds: Bounds,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Instance {
    pub mesh: usize,
    /// Measured from [`Meshes::origin`], as is `bounds`.
    pub world_from_object: Mat4,
    pub bounds: Bounds,
    /// The faces that are not drawn, by their winding on the screen.
    pub cull: Option<wgpu::Face>,
}

/// Clones share their buffers.
#[derive(Clone, Debug)]
pub(crate) struct Meshes {
    pub meshes: Vec<Mesh>,
    pub instances: Vec<Instance>,
    /// The point of the scene that is drawn at zero. Floats are too coarse to shade a scene far from there.
    origin: Vec3,
}

impl Meshes {
    pub fn new(gpu: &Gpu, scene: &Scene) -> Result<Self, Error> {
        let upload = |mesh: &antumbra_scene::Mesh| {
            Ok(Mesh {
                positions: gpu
                    .filled_buffer(&mesh.positions, BufferUsages::VERTEX | BufferUsages::STORAGE)?,
                attributes: gpu.filled_buffer(&attributes(mesh), BufferUsages::VERTEX)?,
                indices: gpu.filled_buffer(&mesh.triangles, BufferUsages::INDEX)?,
                index_count: 3 * mesh.triangles.len() as u32,
                material: mesh.material,
                coverage: Coverage::of(&scene.materials[mesh.material]),
                is_one_sided: !scene.materials[mesh.material].double_sided,
                bounds: mesh.bounds(),
            })
        };
        let bounds = scene.bounds();
        let is_far = !bounds.is_empty() && bounds.center().length() > bounds.size().length();
        let origin = if is_far { bounds.center() } else { Vec3::ZERO };
        let mut meshes = Self {
            meshes: scene.meshes.iter().map(upload).collect::<Result<_, Error>>()?,
            instances: Vec::new(),
            origin,
        };
        meshes.place(scene);
        Ok(meshes)
    }

    /// Follows the scene's pose.
    pub fn pose(&mut self, gpu: &Gpu, scene: &Scene) {
        for (mesh, posed) in self.meshes.iter_mut().zip(&scene.meshes).filter(|(_, posed)| posed.deforms) {
            gpu.queue.write_buffer(&mesh.positions, 0, bytemuck::cast_slice(&posed.positions));
            gpu.queue.write_buffer(&mesh.attributes, 0, bytemuck::cast_slice(&attributes(posed)));
            mesh.bounds = posed.bounds();
        }
        self.place(scene);
    }

    fn place(&mut self, scene: &Scene) {
        let mut instances = std::mem::take(&mut self.instances);
        instances.clear();
        instances.extend(scene.instances.iter().map(|instance| {
            let world_from_object = self.recentred(instance.world_from_object);
            let backs = if instance.is_mirrored() { wgpu::Face::Front } else { wgpu::Face::Back };
            Instance {
                cull: self.meshes[instance.mesh].is_one_sided.then_some(backs),
                mesh: instance.mesh,
                world_from_object,
                bounds: self.meshes[instance.mesh].bounds.transformed(world_from_object),
            }
        }));
        self.instances = instances;
    }

    pub fn recentred(&self, transform: Mat4) -> Mat4 {
        Mat4 { w_axis: transform.w_axis - self.origin.extend(0.0), ..transform }
    }

    pub fn recentred_point(&self, point: Vec3) -> Vec3 {
        point - self.origin
    }
}

fn attributes(mesh: &antumbra_scene::Mesh) -> Vec<Attributes> {
    let vertex = |(index, &normal)| Attributes {
        normal,
        uv: mesh.uvs.get::<usize>(index).copied().unwrap_or_default(),
        color: mesh.colors.get::<usize>(index).copied().unwrap_or([1.0; 4]),
    };
    mesh.normals.iter().enumerate().map(vertex).collect()
}
