//! A small host whose world is boxes. It draws their depth, and reads shadows at points or from the mask.

mod lookups;

use std::{cell::RefCell, collections::HashMap};

use antumbra::{
    Camera, Caster, CasterId, Error, GpuWork, LightId, Mesh, MeshId, Settings, Shadows, VertexStream, ViewId,
};
use bytemuck::Pod;
use glam::{Mat4, Vec3, camera::rh};
use wgpu::{BufferUsages, TextureFormat, util::DeviceExt};

pub use self::lookups::buffer_entry;
use crate::version;

pub const SIZE: [u32; 2] = [96, 64];
pub const CUBE_INDICES: [u32; 36] = [
    0, 2, 1, 1, 2, 3, 4, 5, 6, 5, 7, 6, 0, 1, 4, 1, 5, 4, 2, 6, 3, 3, 6, 7, 0, 4, 2, 2, 4, 6, 1, 3, 5, 3, 7,
    5,
];

const DEPTH_WGSL: &str = "
@vertex
fn vertex(@location(0) position: vec3f, @location(1) a: vec4f, @location(2) b: vec4f, @location(3) c: vec4f, @location(4) d: vec4f) -> @builtin(position) vec4f {
    return mat4x4(a, b, c, d) * vec4(position, 1.0);
}";

/// The transform of the box `center ± half_size`.
pub fn cuboid(center: [f32; 3], half_size: [f32; 3]) -> Mat4 {
    Mat4::from_translation(center.into()) * Mat4::from_scale(half_size.into())
}

/// Its top is at y = 0.
pub fn ground() -> Mat4 {
    cuboid([0.0, -0.5, 0.0], [8.0, 0.5, 8.0])
}

/// A slab two units above the origin.
pub fn slab() -> Mat4 {
    cuboid([0.0, 2.0, 0.0], [1.0, 0.1, 1.0])
}

#[derive(Clone, Copy)]
pub struct Eye {
    pub view: Mat4,
    pub projection: Mat4,
    pub reversed: bool,
    pub size: [u32; 2],
}

impl Eye {
    /// Looks at the origin, with reversed depth.
    pub fn at(position: [f32; 3]) -> Self {
        let view = rh::view::look_at_mat4(position.into(), Vec3::ZERO, Vec3::Y);
        Self {
            view,
            projection: rh::proj::directx::perspective_infinite_reverse(0.9, 1.5, 0.1),
            reversed: true,
            size: SIZE,
        }
    }

    pub fn camera<'a>(&self) -> Camera<'a> {
        Camera::new(self.view, self.projection, self.size)
    }

    /// The index, in a picture, of the pixel that shows a point.
    pub fn pixel(&self, point: [f32; 3]) -> usize {
        let ndc = (self.projection * self.view).project_point3(point.into());
        ((0.5 - ndc.y / 2.0) * SIZE[1] as f32) as usize * SIZE[0] as usize
            + ((0.5 + ndc.x / 2.0) * SIZE[0] as f32) as usize
    }
}

impl Default for Eye {
    fn default() -> Self {
        Self::at([0.0, 4.0, 9.0])
    }
}

pub struct Rig {
    pub device: wgpu::Device,
    pub queue: wgpu::Queue,
    pub shadows: Shadows,
    pub view: ViewId,
    pub cube: MeshId,
    pub vertices: wgpu::Buffer,
    pub indices: wgpu::Buffer,
    /// The boxes in the depth buffer.
    pub drawn: Vec<Mat4>,
    pub depth: wgpu::Texture,
    /// If there are any, a frame encodes these one by one.
    pub in_turn: Vec<LightId>,
    /// Compiling is most of a test's time, so each pipeline is kept.
    depth_pipelines: RefCell<HashMap<(TextureFormat, u32, bool), wgpu::RenderPipeline>>,
    compute_pipelines: RefCell<HashMap<(String, bool), wgpu::ComputePipeline>>,
}

pub fn cube_positions() -> [[f32; 3]; 8] {
    std::array::from_fn(|corner| [1, 2, 4].map(|bit| if corner & bit == 0 { -1.0 } else { 1.0 }))
}

impl Rig {
    pub fn new(settings: Settings) -> Self {
        Self::within(settings, wgpu::Limits::default())
    }

    pub fn within(settings: Settings, required_limits: wgpu::Limits) -> Self {
        let instance = wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle_from_env());
        let adapter = pollster::block_on(instance.request_adapter(&Default::default()))
            .expect("these tests need a GPU driver");
        Shadows::check_adapter(&adapter).unwrap();
        let (device, queue) = pollster::block_on(
            adapter.request_device(&wgpu::DeviceDescriptor { required_limits, ..Default::default() }),
        )
        .unwrap();
        let vertices = buffer(
            &device,
            &cube_positions(),
            BufferUsages::VERTEX | BufferUsages::STORAGE | BufferUsages::COPY_DST,
        );
        let indices = buffer(&device, &CUBE_INDICES, BufferUsages::INDEX);
        let mut shadows = Shadows::new(&device, &queue, settings).unwrap();
        let cube = shadows
            .add_mesh(Mesh::new(VertexStream::new(&vertices, 0, 12), &cube_positions(), &CUBE_INDICES))
            .unwrap();
        let depth = texture(&device, TextureFormat::Depth32Float, SIZE, 1);
        Self {
            view: shadows.add_view(),
            device,
            queue,
            shadows,
            cube,
            vertices,
            indices,
            drawn: Vec::new(),
            depth,
            in_turn: Vec::new(),
            depth_pipelines: Default::default(),
            compute_pipelines: Default::default(),
        }
    }

    /// Another mesh of the cube, to be given options.
    pub fn cube_mesh<'a>(&self, positions: &'a [[f32; 3]]) -> Mesh<'a> {
        Mesh::new(VertexStream::new(&self.vertices, 0, 12), positions, &CUBE_INDICES)
    }

    /// A box that is seen and casts.
    pub fn add(&mut self, transform: Mat4) -> CasterId {
        self.drawn.push(transform);
        self.shadows.add_caster(Caster::new(self.cube, transform)).unwrap()
    }

    pub fn encoder(&self) -> wgpu::CommandEncoder {
        self.device.create_command_encoder(&Default::default())
    }

    /// Prepares, draws depth, encodes and submits. `options` may add to the camera.
    pub fn frame(&mut self, eye: &Eye, options: impl Fn(Camera) -> Camera) -> GpuWork {
        self.shadows.prepare(self.view, &options(eye.camera().depth(&self.depth))).unwrap();
        self.finish_frame(eye)
    }

    /// As `frame`, but the library is told of `camera`, whatever draws the depth.
    pub fn frame_for(&mut self, eye: &Eye, camera: Camera) -> GpuWork {
        self.shadows.prepare(self.view, &camera.depth(&self.depth)).unwrap();
        self.finish_frame(eye)
    }

    fn finish_frame(&mut self, eye: &Eye) -> GpuWork {
        let mut encoder = self.encoder();
        self.record(&mut encoder, self.view, eye);
        let measurement = self.shadows.measure(self.view, &mut encoder).unwrap();
        self.submit(encoder);
        measurement.get().unwrap()
    }

    /// Draws the depth, and encodes a prepared view.
    pub fn record(&self, encoder: &mut wgpu::CommandEncoder, view: ViewId, eye: &Eye) {
        self.draw_depth(encoder, &self.depth, &[(*eye, 0)]);
        if self.in_turn.is_empty() {
            self.shadows.encode(view, encoder).unwrap();
        }
        self.in_turn.iter().for_each(|&light| self.shadows.encode_light(view, light, encoder).unwrap());
    }

    pub fn submit(&self, encoder: wgpu::CommandEncoder) {
        self.queue.submit([encoder.finish()]);
        self.device.poll(wgpu::PollType::wait_indefinitely()).unwrap();
    }

    /// Draws each eye's depth into a viewport that starts at the given column.
    pub fn draw_depth(&self, encoder: &mut wgpu::CommandEncoder, depth: &wgpu::Texture, eyes: &[(Eye, u32)]) {
        let reversed = eyes[0].0.reversed;
        let columns =
            wgpu::vertex_attr_array![1 => Float32x4, 2 => Float32x4, 3 => Float32x4, 4 => Float32x4];
        let position = wgpu::vertex_attr_array![0 => Float32x3];
        let buffers = [
            version::vertex_buffer(12, wgpu::VertexStepMode::Vertex, &position),
            version::vertex_buffer(64, wgpu::VertexStepMode::Instance, &columns),
        ];
        let mut pipelines = self.depth_pipelines.borrow_mut();
        let pipeline =
            pipelines.entry((depth.format(), depth.sample_count(), reversed)).or_insert_with(|| {
                self.device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
                    label: None,
                    layout: None,
                    vertex: wgpu::VertexState {
                        module: &self.shader(DEPTH_WGSL),
                        entry_point: None,
                        compilation_options: Default::default(),
                        buffers: &buffers,
                    },
                    fragment: None,
                    primitive: Default::default(),
                    depth_stencil: Some(wgpu::DepthStencilState {
                        format: depth.format(),
                        depth_write_enabled: Some(true),
                        depth_compare: Some(if reversed {
                            wgpu::CompareFunction::Greater
                        } else {
                            wgpu::CompareFunction::Less
                        }),
                        stencil: Default::default(),
                        bias: Default::default(),
                    }),
                    multisample: wgpu::MultisampleState { count: depth.sample_count(), ..Default::default() },
                    multiview_mask: None,
                    cache: None,
                })
            });
        let view = &depth.create_view(&Default::default());
        let depth_ops = Some(wgpu::Operations {
            load: wgpu::LoadOp::Clear(if reversed { 0.0 } else { 1.0 }),
            store: wgpu::StoreOp::Store,
        });
        let depth_stencil_attachment =
            Some(wgpu::RenderPassDepthStencilAttachment { view, depth_ops, stencil_ops: None });
        let mut pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            depth_stencil_attachment,
            ..Default::default()
        });
        pass.set_pipeline(pipeline);
        pass.set_vertex_buffer(0, self.vertices.slice(..));
        pass.set_index_buffer(self.indices.slice(..), wgpu::IndexFormat::Uint32);
        for (eye, column) in eyes.iter().filter(|_| !self.drawn.is_empty()) {
            let transforms: Vec<Mat4> =
                self.drawn.iter().map(|&transform| eye.projection * eye.view * transform).collect();
            pass.set_viewport(*column as f32, 0.0, eye.size[0] as f32, eye.size[1] as f32, 0.0, 1.0);
            pass.set_vertex_buffer(1, buffer(&self.device, &transforms, BufferUsages::VERTEX).slice(..));
            pass.draw_indexed(0..36, 0, 0..transforms.len() as u32);
        }
    }
}

pub fn buffer(device: &wgpu::Device, data: &[impl Pod], usage: BufferUsages) -> wgpu::Buffer {
    device.create_buffer_init(&wgpu::util::BufferInitDescriptor {
        label: None,
        contents: bytemuck::cast_slice(data),
        usage,
    })
}

pub fn texture(
    device: &wgpu::Device,
    format: TextureFormat,
    [width, height]: [u32; 2],
    sample_count: u32,
) -> wgpu::Texture {
    let usage = wgpu::TextureUsages::RENDER_ATTACHMENT | wgpu::TextureUsages::TEXTURE_BINDING;
    device.create_texture(&wgpu::TextureDescriptor {
        sample_count,
        ..version::texture(format, [width, height, 1], usage)
    })
}

/// The largest difference between two lists of the same length.
pub fn largest_difference(a: &[f32], b: &[f32]) -> f32 {
    assert_eq!(a.len(), b.len());
    a.iter()
        .zip(b)
        .map(|(a, b)| if (a - b).is_nan() { f32::INFINITY } else { (a - b).abs() })
        .fold(0.0, f32::max)
}

#[track_caller]
pub fn refused<T: std::fmt::Debug>(result: Result<T, Error>, cause: &str) {
    let message = result.unwrap_err().to_string();
    assert!(message.contains(cause), "{message:?} does not name {cause:?}");
}
