//! A second host, for what other renderers do and ours does not. It draws opaque scenes under a sun.

use antumbra::{Camera, Caster, Indices, Light, Mesh, Settings, Shadows, VertexStream, ViewId};
use antumbra_render::{Error, Gpu};
use antumbra_scene::Scene;
use glam::{Mat4, Vec3};
use wgpu::{BufferUsages, TextureFormat, TextureUsages, util::DeviceExt};

use crate::{SIZE, habit::Habit};

const COLOR: TextureFormat = TextureFormat::Rgba8Unorm;
const DEPTH: TextureFormat = TextureFormat::Depth32Float;
/// A vertex is a normal and then a position, so the last position ends where the buffer does.
const POSITION_OFFSET: u64 = size_of::<Vec3>() as u64;
const STRIDE: u64 = 2 * POSITION_OFFSET;
const STILL: &str = "fn antumbra_deform(vertex: AntumbraVertex) -> vec3f { return vertex.position; }";

pub(crate) struct Host<'a> {
    gpu: &'a Gpu,
    pub shadows: Shadows,
    view: ViewId,
    vertices: wgpu::Buffer,
    indices: wgpu::Buffer,
    view_from_world: Mat4,
    clip_from_view: Mat4,
    samples: u32,
}

impl<'a> Host<'a> {
    pub fn new(gpu: &'a Gpu, scene: &Scene, habit: Habit) -> Result<Self, Error> {
        let (corners, order) = flattened(scene);
        let vertices = buffer(gpu, &corners, BufferUsages::VERTEX);
        let indices = buffer(gpu, &order, BufferUsages::INDEX);
        let positions: Vec<_> = corners.iter().map(|[_, position]| position.to_array()).collect();
        let stream = VertexStream::new(&vertices, POSITION_OFFSET, STRIDE);
        let mesh = match habit {
            Habit::OwnBuffers => {
                let all = Indices::new(&indices, wgpu::IndexFormat::Uint32, 0..order.len() as u32);
                let bounds = scene.bounds();
                Mesh::from_buffers(stream, all, [bounds.min.into(), bounds.max.into()])
            }
            Habit::MeshShader => Mesh::new(stream, &positions, &order).vertex_shader(STILL),
            Habit::Multisampled | Habit::BadMeshShader => Mesh::new(stream, &positions, &order),
        };

        let mut shadows = Shadows::new(&gpu.device, &gpu.queue, Settings::default())?;
        let mesh = shadows.add_mesh(mesh)?;
        shadows.add_caster(Caster::new(mesh, Mat4::IDENTITY))?;
        shadows.add_light(Light::sun(scene.lights[0].direction))?;
        Ok(Self {
            gpu,
            view: shadows.add_view(),
            shadows,
            vertices,
            indices,
            view_from_world: scene.cameras[0].world_from_view.inverse(),
            clip_from_view: scene.cameras[0].clip_from_view(SIZE[0] as f32 / SIZE[1] as f32),
            samples: if habit == Habit::Multisampled { 4 } else { 1 },
        })
    }

    /// The positions, for a further mesh.
    pub fn stream(&self) -> VertexStream {
        VertexStream::new(&self.vertices, POSITION_OFFSET, STRIDE)
    }

    /// Draws the sun's visibility into the red of a new texture.
    pub fn frame(&mut self) -> Result<wgpu::Texture, Error> {
        let depth = self.target(DEPTH, self.samples, TextureUsages::TEXTURE_BINDING);
        let picture = self.target(COLOR, 1, TextureUsages::COPY_SRC);
        let samples = (self.samples > 1).then(|| self.target(COLOR, self.samples, TextureUsages::empty()));
        let color = wgpu::RenderPassColorAttachment {
            view: samples.as_ref().unwrap_or(&picture),
            depth_slice: None,
            resolve_target: samples.as_ref().and(Some(&picture)),
            ops: Default::default(),
        };
        let camera = Camera::new(self.view_from_world, self.clip_from_view, SIZE);
        self.shadows.prepare(self.view, &camera.depth(depth.texture()).resolve(true))?;
        let mut encoder = self.gpu.device.create_command_encoder(&Default::default());
        self.pass(&mut encoder, &depth, None)?;
        self.shadows.encode(self.view, &mut encoder)?;
        self.pass(&mut encoder, &depth, Some(color))?;
        self.gpu.queue.submit([encoder.finish()]);
        Ok(picture.texture().clone())
    }

    /// Draws the mesh anew: its depth, and with `color` its visibility.
    fn pass(
        &self,
        encoder: &mut wgpu::CommandEncoder,
        depth: &wgpu::TextureView,
        color: Option<wgpu::RenderPassColorAttachment>,
    ) -> Result<(), Error> {
        let pipeline = self.pipeline(color.is_some());
        let mut pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            color_attachments: color.map(Some).as_slice(),
            depth_stencil_attachment: Some(wgpu::RenderPassDepthStencilAttachment {
                view: depth,
                depth_ops: Some(Default::default()),
                stencil_ops: None,
            }),
            ..Default::default()
        });
        pass.set_pipeline(&pipeline);
        pass.set_bind_group(0, self.shadows.resolved().bind_group(self.view)?, &[]);
        pass.set_vertex_buffer(0, self.vertices.slice(..));
        pass.set_index_buffer(self.indices.slice(..), wgpu::IndexFormat::Uint32);
        pass.draw_indexed(0..self.indices.size() as u32 / size_of::<u32>() as u32, 0, 0..1);
        Ok(())
    }

    fn pipeline(&self, shades: bool) -> wgpu::RenderPipeline {
        let device = &self.gpu.device;
        let numbers =
            (self.clip_from_view * self.view_from_world).to_cols_array().map(|number| format!("{number:?}"));
        let camera = format!("const CLIP_FROM_WORLD = mat4x4f({});", numbers.join(", "));
        let source = [&self.shadows.resolved().wgsl(0), &camera, include_str!("host.wgsl")].join("\n");
        let source = wgpu::ShaderSource::Wgsl(source.into());
        let module = &device.create_shader_module(wgpu::ShaderModuleDescriptor { label: None, source });
        let layout = device.create_pipeline_layout(&wgpu::PipelineLayoutDescriptor {
            bind_group_layouts: &[Some(self.shadows.resolved().bind_group_layout())],
            ..Default::default()
        });
        let vertices = wgpu::VertexBufferLayout {
            array_stride: STRIDE,
            step_mode: wgpu::VertexStepMode::Vertex,
            attributes: &wgpu::vertex_attr_array![0 => Float32x3, 1 => Float32x3],
        };
        let (buffers, targets) = (&[Some(vertices)], &[Some(COLOR.into())]);
        let options = wgpu::PipelineCompilationOptions::default;
        let fragment =
            wgpu::FragmentState { module, entry_point: None, compilation_options: options(), targets };
        device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
            label: Some("check"),
            layout: Some(&layout),
            vertex: wgpu::VertexState { module, entry_point: None, compilation_options: options(), buffers },
            fragment: shades.then_some(fragment),
            depth_stencil: Some(wgpu::DepthStencilState {
                format: DEPTH,
                depth_compare: Some(wgpu::CompareFunction::Greater),
                depth_write_enabled: Some(true),
                bias: Default::default(),
                stencil: Default::default(),
            }),
            multisample: wgpu::MultisampleState { count: self.samples, ..Default::default() },
            primitive: Default::default(),
            multiview_mask: None,
            cache: None,
        })
    }

    fn target(&self, format: TextureFormat, sample_count: u32, usage: TextureUsages) -> wgpu::TextureView {
        let descriptor = wgpu::TextureDescriptor {
            label: Some("check"),
            format,
            sample_count,
            usage: usage | TextureUsages::RENDER_ATTACHMENT,
            size: wgpu::Extent3d { width: SIZE[0], height: SIZE[1], ..Default::default() },
            dimension: wgpu::TextureDimension::D2,
            mip_level_count: 1,
            view_formats: &[],
        };
        self.gpu.device.create_texture(&descriptor).create_view(&Default::default())
    }
}

/// Every instance as one mesh in world space: each vertex's normal and position, and the indices.
fn flattened(scene: &Scene) -> (Vec<[Vec3; 2]>, Vec<u32>) {
    let (mut vertices, mut indices) = (Vec::new(), Vec::new());
    for instance in &scene.instances {
        let (mesh, transform) = (&scene.meshes[instance.mesh], instance.world_from_object);
        indices.extend(mesh.triangles.as_flattened().iter().map(|index| index + vertices.len() as u32));
        vertices.extend(mesh.normals.iter().zip(&mesh.positions).map(|(&normal, &position)| {
            [transform.transform_vector3(normal.into()), transform.transform_point3(position.into())]
        }));
    }
    (vertices, indices)
}

fn buffer(gpu: &Gpu, data: &[impl bytemuck::Pod], usage: BufferUsages) -> wgpu::Buffer {
    let contents = bytemuck::cast_slice(data);
    gpu.device.create_buffer_init(&wgpu::util::BufferInitDescriptor { label: Some("check"), contents, usage })
}
