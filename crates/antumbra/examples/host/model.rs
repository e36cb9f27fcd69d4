//! The host's meshes.

use std::ops::Range;

use wgpu::{BufferUsages, util::DeviceExt};

/// Bytes from one vertex to the next: a position and a normal.
pub const STRIDE: u64 = 24;

/// A centre and a half size.
pub type Cuboid = ([f32; 3], [f32; 3]);

/// Its top is at y = 0.
pub const GROUND: Cuboid = ([0.0, -0.1, 0.0], [4.0, 0.1, 3.0]);

pub struct Model {
    pub positions: Vec<[f32; 3]>,
    pub indices: Vec<u32>,
    pub vertex_buffer: wgpu::Buffer,
    index_buffer: wgpu::Buffer,
}

impl Model {
    pub fn new(device: &wgpu::Device, vertices: &[[[f32; 3]; 2]], indices: Vec<u32>) -> Self {
        Self {
            positions: vertices.iter().map(|[position, _]| *position).collect(),
            vertex_buffer: buffer(device, bytemuck::cast_slice(vertices), BufferUsages::VERTEX),
            index_buffer: buffer(device, bytemuck::cast_slice(&indices), BufferUsages::INDEX),
            indices,
        }
    }

    /// Each box has 24 vertices.
    pub fn boxes(device: &wgpu::Device, boxes: &[Cuboid]) -> Self {
        let (mut vertices, mut indices) = (Vec::new(), Vec::new());
        for (center, half_size) in boxes {
            for (axis, side) in (0..3).flat_map(|axis| [(axis, -1.0), (axis, 1.0)]) {
                indices.extend([0, 1, 2, 2, 1, 3].map(|corner| vertices.len() as u32 + corner));
                for (mut corner, mut normal) in
                    [[side, -1.0, -1.0], [side, 1.0, -1.0], [side, -1.0, 1.0], [side, 1.0, 1.0]]
                        .map(|corner| (corner, [side, 0.0, 0.0]))
                {
                    corner.rotate_right(axis);
                    normal.rotate_right(axis);
                    vertices
                        .push([[0, 1, 2].map(|axis| center[axis] + half_size[axis] * corner[axis]), normal]);
                }
            }
        }
        Self::new(device, &vertices, indices)
    }

    /// The ground, and an arch that stands on it.
    pub fn arch(device: &wgpu::Device) -> Self {
        let [left, right] = [-1.2, 1.2].map(|z| ([1.0, 1.0, z], [0.25, 1.0, 0.25]));
        Self::boxes(device, &[GROUND, left, right, ([1.0, 2.2, 0.0], [0.4, 0.2, 1.6])])
    }

    pub fn draw(&self, pass: &mut wgpu::RenderPass, pipeline: &wgpu::RenderPipeline, instances: Range<u32>) {
        pass.set_pipeline(pipeline);
        pass.set_vertex_buffer(0, self.vertex_buffer.slice(..));
        pass.set_index_buffer(self.index_buffer.slice(..), wgpu::IndexFormat::Uint32);
        pass.draw_indexed(0..self.indices.len() as u32, 0, instances);
    }
}

pub fn buffer(device: &wgpu::Device, contents: &[u8], usage: BufferUsages) -> wgpu::Buffer {
    device.create_buffer_init(&wgpu::util::BufferInitDescriptor { label: None, contents, usage })
}
