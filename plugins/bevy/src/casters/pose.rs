//! Skins and morph targets: this frame's poses on the GPU, and the box around each.

use antumbra::wgpu::{self, util::DeviceExt};
use bevy::{math::Affine3A, prelude::*};

use super::geometry::Geometry;
use crate::{
    cover,
    version::{Aabb3d, BoundingVolume},
};

const MORPHED: &str = concat!(
    include_str!("pose.wgsl"),
    "fn antumbra_deform(vertex: AntumbraVertex) -> vec3f { return morphed(vertex); }"
);
const SKINNED: &str = concat!(
    include_str!("pose.wgsl"),
    "fn antumbra_deform(vertex: AntumbraVertex) -> vec3f { return skinned(vertex, vertex.joints, vertex.weights); }"
);
const ROW_BYTES: u64 = 16;

#[derive(PartialEq)]
pub(super) struct Pose {
    /// From the mesh as it was bound to world space.
    pub joints: Vec<Affine3A>,
    pub weights: Vec<f32>,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Motion {
    Rigid,
    Morphed,
    /// And perhaps morphed. The joints place it, so its own transform counts for nothing.
    Skinned,
}

impl Motion {
    pub fn wgsl(self) -> Option<&'static str> {
        match self {
            Self::Rigid => None,
            Self::Morphed => Some(MORPHED),
            Self::Skinned => Some(SKINNED),
        }
    }
}

impl Pose {
    pub fn motion(&self, geometry: &Geometry) -> Motion {
        if !self.joints.is_empty() && !geometry.joint_bounds.is_empty() {
            Motion::Skinned
        } else if !self.weights.is_empty() && !geometry.target_bounds.is_empty() {
            Motion::Morphed
        } else {
            Motion::Rigid
        }
    }

    /// A skinned vertex is an average of the places to which its joints take it, so it lies in the box around those.
    pub fn bounds(&self, geometry: &Geometry) -> Aabb3d {
        let mut shift = Aabb3d::new(Vec3A::ZERO, Vec3A::ZERO);
        for (&weight, target) in self.weights.iter().zip(&geometry.target_bounds) {
            shift.min += (weight * target.min).min(weight * target.max);
            shift.max += (weight * target.min).max(weight * target.max);
        }
        let morphed = |bounds: Aabb3d| Aabb3d { min: bounds.min + shift.min, max: bounds.max + shift.max };
        let joints = self.joints.iter().zip(&geometry.joint_bounds);
        let parts = joints.filter_map(|(&joint, &bounds)| Some(cover::placed(morphed(bounds?), joint)));
        parts.reduce(|all, part| all.merge(&part)).unwrap_or(morphed(geometry.bounds))
    }
}

pub(super) struct Poses {
    device: wgpu::Device,
    pub layout: wgpu::BindGroupLayout,
    buffer: wgpu::Buffer,
    rows: Vec<[u32; 4]>,
}

impl Poses {
    pub fn new(device: &wgpu::Device) -> Self {
        let entries = [0, 1].map(|binding| wgpu::BindGroupLayoutEntry {
            binding,
            visibility: wgpu::ShaderStages::VERTEX,
            ty: wgpu::BindingType::Buffer {
                ty: wgpu::BufferBindingType::Storage { read_only: true },
                has_dynamic_offset: false,
                min_binding_size: None,
            },
            count: None,
        });
        let layout = wgpu::BindGroupLayoutDescriptor { label: Some("antumbra poses"), entries: &entries };
        let (layout, buffer) = (device.create_bind_group_layout(&layout), buffer(device, ROW_BYTES));
        Self { device: device.clone(), layout, buffer, rows: Vec::new() }
    }

    /// Adds a pose to this frame's, and returns the caster's `data`.
    pub fn push(&mut self, pose: &Pose, geometry: &Geometry) -> u32 {
        let first = self.rows.len();
        self.rows.push([0; 4]);
        let weights = pose.weights.iter().take(geometry.target_bounds.len()).enumerate();
        for (target, weight) in weights.filter(|&(_, &weight)| weight != 0.0) {
            self.rows.push([(target * geometry.positions.len()) as u32, weight.to_bits(), 0, 0]);
            self.rows[first][0] += 1;
        }
        for &joint in &pose.joints {
            self.rows.extend([0, 1, 2].map(|row| Mat4::from(joint).row(row).to_array().map(f32::to_bits)));
        }
        first as u32
    }

    /// Writes this frame's poses. True if they outgrew the buffer, so that every group must be made again.
    pub fn upload(&mut self, queue: &wgpu::Queue) -> bool {
        let bytes = self.rows.len() as u64 * ROW_BYTES;
        let has_grown = bytes > self.buffer.size();
        if has_grown {
            self.buffer = buffer(&self.device, bytes.next_power_of_two());
        }
        if bytes > 0 {
            queue.write_buffer(&self.buffer, 0, bytemuck::cast_slice(&self.rows));
        }
        self.rows.clear();
        has_grown
    }

    pub fn displacements(&self, geometry: &Geometry) -> wgpu::Buffer {
        let values =
            if geometry.displacements.is_empty() { &[[0.0; 3]] } else { &geometry.displacements[..] };
        self.device.create_buffer_init(&wgpu::util::BufferInitDescriptor {
            label: Some("antumbra morph targets"),
            contents: bytemuck::cast_slice(values),
            usage: wgpu::BufferUsages::STORAGE,
        })
    }

    pub fn group(&self, displacements: &wgpu::Buffer) -> wgpu::BindGroup {
        let entries = [(0, &self.buffer), (1, displacements)]
            .map(|(binding, buffer)| wgpu::BindGroupEntry { binding, resource: buffer.as_entire_binding() });
        self.device.create_bind_group(&wgpu::BindGroupDescriptor {
            label: Some("antumbra poses"),
            layout: &self.layout,
            entries: &entries,
        })
    }
}

fn buffer(device: &wgpu::Device, size: u64) -> wgpu::Buffer {
    let usage = wgpu::BufferUsages::STORAGE | wgpu::BufferUsages::COPY_DST;
    device.create_buffer(&wgpu::BufferDescriptor {
        label: Some("antumbra poses"),
        size,
        usage,
        mapped_at_creation: false,
    })
}
