//! The instances in view, batched by mesh and sorted from near to far.

use std::ops::Range;

use antumbra_scene::Bounds;
use glam::{Mat4, Vec3, Vec4, Vec4Swizzles};

use crate::{Gpu, meshes::Meshes};

/// The first three rows of a transform, and the blur channel.
pub(crate) type InstanceRecord = [Vec4; 4];

/// As many as the library lets a camera name.
const MAX_VOLUMES: usize = 16;

#[derive(Debug)]
pub(crate) struct Draw {
    pub mesh: usize,
    pub cull: Option<wgpu::Face>,
    pub instances: Range<u32>,
    distance: f32,
}

#[derive(Debug)]
pub(crate) struct Draws {
    pub draws: Vec<Draw>,
    pub instances: wgpu::Buffer,
    /// Around what is see-through, which receives shadows but is not in the depth buffer.
    pub volumes: Vec<[[f32; 3]; 2]>,
    visible: Vec<(usize, f32, usize)>,
    records: Vec<InstanceRecord>,
}

impl Draws {
    pub fn new(gpu: &Gpu, meshes: &Meshes) -> Self {
        let size = meshes.instances.len().max(1) * size_of::<InstanceRecord>();
        let instances = gpu.buffer(size as u64, wgpu::BufferUsages::VERTEX);
        Self { draws: Vec::new(), instances, volumes: Vec::new(), visible: Vec::new(), records: Vec::new() }
    }

    /// `channel` gives an instance's blur channel.
    pub fn update(
        &mut self,
        gpu: &Gpu,
        meshes: &Meshes,
        clip_from_world: Mat4,
        eye: Vec3,
        channel: impl Fn(usize) -> Option<u32>,
    ) {
        let [x, y, z, w] = [0, 1, 2, 3].map(|row| clip_from_world.row(row));
        let planes = [w + x, w - x, w + y, w - y, z, w - z];
        let reaches = |bounds: Bounds, plane: Vec4| {
            plane.dot(bounds.center().extend(1.0)) + plane.xyz().abs().dot(bounds.size()) / 2.0 >= 0.0
        };
        let in_view = meshes
            .instances
            .iter()
            .enumerate()
            .filter(|(_, instance)| planes.iter().all(|&plane| reaches(instance.bounds, plane)));
        self.visible.clear();
        // By the farthest corner, so that a ground is drawn after what stands on it.
        let distance = |bounds: Bounds| ((eye - bounds.center()).abs() + bounds.size() / 2.0).length();
        self.visible
            .extend(in_view.map(|(index, instance)| (instance.mesh, distance(instance.bounds), index)));
        let batch = |&(mesh, _, index): &(usize, f32, usize)| {
            (mesh, meshes.instances[index].cull == Some(wgpu::Face::Front))
        };
        self.visible.sort_unstable_by(|a, b| batch(a).cmp(&batch(b)).then(a.1.total_cmp(&b.1)));

        self.draws.clear();
        self.records.clear();
        self.volumes.clear();
        for run in self.visible.chunk_by(|a, b| batch(a) == batch(b)) {
            let (first, (mesh, distance, index)) = (self.records.len() as u32, run[0]);
            self.draws.push(Draw {
                mesh,
                cull: meshes.instances[index].cull,
                instances: first..first + run.len() as u32,
                distance,
            });
            for &(.., index) in run {
                let instance = meshes.instances[index];
                let [x, y, z] = [0, 1, 2].map(|row| instance.world_from_object.row(row));
                self.records.push([x, y, z, Vec4::splat(channel(index).unwrap_or(4) as f32)]);
                if meshes.meshes[mesh].coverage.is_see_through() {
                    cover(&mut self.volumes, instance.bounds);
                }
            }
        }
        self.draws.sort_unstable_by(|a, b| a.distance.total_cmp(&b.distance).then(a.mesh.cmp(&b.mesh)));
        gpu.queue.write_buffer(&self.instances, 0, bytemuck::cast_slice(&self.records));
    }
}

/// Adds a box. Once there are enough, it joins the one that it enlarges least.
fn cover(volumes: &mut Vec<[[f32; 3]; 2]>, bounds: Bounds) {
    let corners = |bounds: Bounds| [bounds.min.to_array(), bounds.max.to_array()];
    if volumes.len() < MAX_VOLUMES {
        return volumes.push(corners(bounds));
    }
    let as_bounds = |&[min, max]: &[[f32; 3]; 2]| Bounds { min: min.into(), max: max.into() };
    let growth = |volume: &[[f32; 3]; 2]| {
        as_bounds(volume).union(bounds).size().length() - as_bounds(volume).size().length()
    };
    if let Some(nearest) = volumes.iter_mut().min_by(|a, b| growth(a).total_cmp(&growth(b))) {
        *nearest = corners(as_bounds(nearest).union(bounds));
    }
}
