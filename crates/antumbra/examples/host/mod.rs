//! What any small renderer has before it gains shadows: a device, a mesh, a camera and two targets.

#[path = "../../src/gpu/version.rs"]
mod version;

use std::{
    error::Error,
    task::{Context, Poll, Waker},
};

use wgpu::{BufferUsages, TextureFormat, TextureUsages, util::DeviceExt};

pub type Outcome<T> = Result<T, Box<dyn Error>>;

pub const SIZE: [u32; 2] = [512, 384];
pub const COLOR: TextureFormat = TextureFormat::Rgba8Unorm;
const DEPTH: TextureFormat = TextureFormat::Depth32Float;
/// Bytes from one vertex to the next: a position and a normal.
pub const STRIDE: u64 = 24;
/// Where the light travels.
pub const SUN: [f32; 3] = [-0.6, -0.8, 0.0];

pub const IDENTITY: [[f32; 4]; 4] =
    [[1.0, 0.0, 0.0, 0.0], [0.0, 1.0, 0.0, 0.0], [0.0, 0.0, 1.0, 0.0], [0.0, 0.0, 0.0, 1.0]];
/// From (0, 6, 8), looking at the origin.
pub const VIEW: [[f32; 4]; 4] =
    [[1.0, 0.0, 0.0, 0.0], [0.0, 0.8, 0.6, 0.0], [0.0, -0.6, 0.8, 0.0], [0.0, 0.0, -10.0, 1.0]];
/// Depth is 0 at 0.5 away, and there is no far plane.
pub const PROJECTION: [[f32; 4]; 4] =
    [[1.8, 0.0, 0.0, 0.0], [0.0, 2.4, 0.0, 0.0], [0.0, 0.0, -1.0, -1.0], [0.0, 0.0, -0.5, 0.0]];

pub struct Host {
    pub device: wgpu::Device,
    pub queue: wgpu::Queue,
    /// A ground, and an arch that stands on it.
    pub positions: Vec<[f32; 3]>,
    pub indices: Vec<u32>,
    pub vertex_buffer: wgpu::Buffer,
    index_buffer: wgpu::Buffer,
    pub color: wgpu::Texture,
    pub depth: wgpu::Texture,
}

impl Host {
    pub fn new() -> Outcome<Self> {
        let instance = wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle_from_env());
        let adapter = block_on(instance.request_adapter(&Default::default()))?;
        let (device, queue) = block_on(adapter.request_device(&Default::default()))?;
        let (vertices, indices) = boxes(&[
            ([0.0, -0.1, 0.0], [4.0, 0.1, 3.0]),
            ([1.0, 1.0, -1.2], [0.25, 1.0, 0.25]),
            ([1.0, 1.0, 1.2], [0.25, 1.0, 0.25]),
            ([1.0, 2.2, 0.0], [0.4, 0.2, 1.6]),
        ]);
        let buffer = |contents: Vec<[u8; 4]>, usage| {
            device.create_buffer_init(&wgpu::util::BufferInitDescriptor {
                label: None,
                contents: contents.as_flattened(),
                usage,
            })
        };
        Ok(Self {
            positions: vertices.iter().map(|[position, _]| *position).collect(),
            vertex_buffer: buffer(
                vertices.iter().flatten().flatten().map(|x| x.to_ne_bytes()).collect(),
                BufferUsages::VERTEX,
            ),
            index_buffer: buffer(
                indices.iter().map(|index| index.to_ne_bytes()).collect(),
                BufferUsages::INDEX,
            ),
            color: target(&device, COLOR),
            depth: target(&device, DEPTH),
            indices,
            device,
            queue,
        })
    }

    /// A pipeline for the mesh, from the entry point `vertex` and, unless it draws only depth, `fragment`.
    /// The shader can use `CLIP_FROM_WORLD` and `SUN`.
    pub fn pipeline(
        &self,
        wgsl: &str,
        groups: &[Option<&wgpu::BindGroupLayout>],
        depth_only: bool,
    ) -> wgpu::RenderPipeline {
        let matrix = |columns: [[f32; 4]; 4]| {
            format!("mat4x4f{:?}", columns.as_flattened()).replace('[', "(").replace(']', ")")
        };
        let (view, projection, [x, y, z]) = (matrix(VIEW), matrix(PROJECTION), SUN);
        let wgsl = format!(
            "{wgsl}\nconst CLIP_FROM_WORLD = {projection} * {view};\nconst SUN = vec3f({x}, {y}, {z});"
        );
        let module = &self.device.create_shader_module(wgpu::ShaderModuleDescriptor {
            label: None,
            source: wgpu::ShaderSource::Wgsl(wgsl.into()),
        });
        let layout = self.device.create_pipeline_layout(&wgpu::PipelineLayoutDescriptor {
            bind_group_layouts: groups,
            ..Default::default()
        });
        let attributes = &wgpu::vertex_attr_array![0 => Float32x3, 1 => Float32x3];
        let buffers = &[version::vertex_buffer(STRIDE, Default::default(), attributes)];
        let targets = &[Some(COLOR.into())];
        self.device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
            label: None,
            layout: Some(&layout),
            vertex: wgpu::VertexState {
                module,
                entry_point: Some("vertex"),
                compilation_options: Default::default(),
                buffers,
            },
            fragment: (!depth_only).then(|| wgpu::FragmentState {
                module,
                entry_point: Some("fragment"),
                compilation_options: Default::default(),
                targets,
            }),
            primitive: Default::default(),
            depth_stencil: Some(wgpu::DepthStencilState {
                format: DEPTH,
                depth_write_enabled: Some(true),
                depth_compare: Some(wgpu::CompareFunction::Less),
                stencil: Default::default(),
                bias: Default::default(),
            }),
            multisample: Default::default(),
            multiview_mask: None,
            cache: None,
        })
    }

    /// Clears the depth buffer and `color`, and draws the mesh.
    pub fn draw(
        &self,
        encoder: &mut wgpu::CommandEncoder,
        pipeline: &wgpu::RenderPipeline,
        groups: &[(u32, &wgpu::BindGroup)],
        color: Option<&wgpu::Texture>,
    ) {
        let (color, depth) = (
            color.map(|color| color.create_view(&Default::default())),
            self.depth.create_view(&Default::default()),
        );
        let color = color.as_ref().map(|view| {
            Some(wgpu::RenderPassColorAttachment {
                view,
                depth_slice: None,
                resolve_target: None,
                ops: Default::default(),
            })
        });
        let depth_ops =
            Some(wgpu::Operations { load: wgpu::LoadOp::Clear(1.0), store: wgpu::StoreOp::Store });
        let mut pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            color_attachments: color.as_slice(),
            depth_stencil_attachment: Some(wgpu::RenderPassDepthStencilAttachment {
                view: &depth,
                depth_ops,
                stencil_ops: None,
            }),
            ..Default::default()
        });
        pass.set_pipeline(pipeline);
        groups.iter().for_each(|&(index, group)| pass.set_bind_group(index, group, &[]));
        pass.set_vertex_buffer(0, self.vertex_buffer.slice(..));
        pass.set_index_buffer(self.index_buffer.slice(..), wgpu::IndexFormat::Uint32);
        pass.draw_indexed(0..self.indices.len() as u32, 0, 0..1);
    }

    /// Submits the frame, and returns the colour target's RGBA bytes.
    pub fn finish(&self, mut encoder: wgpu::CommandEncoder) -> Outcome<Vec<u8>> {
        let (size, usage) =
            (u64::from(4 * SIZE[0] * SIZE[1]), BufferUsages::MAP_READ | BufferUsages::COPY_DST);
        let buffer = &self.device.create_buffer(&wgpu::BufferDescriptor {
            label: None,
            size,
            usage,
            mapped_at_creation: false,
        });
        let layout = wgpu::TexelCopyBufferLayout { bytes_per_row: Some(4 * SIZE[0]), ..Default::default() };
        encoder.copy_texture_to_buffer(
            self.color.as_image_copy(),
            wgpu::TexelCopyBufferInfo { buffer, layout },
            self.color.size(),
        );
        encoder.map_buffer_on_submit(buffer, wgpu::MapMode::Read, .., drop);
        self.queue.submit([encoder.finish()]);
        self.device.poll(wgpu::PollType::wait_indefinitely())?;
        Ok(version::mapped(buffer).ok_or("the picture could not be read")?.to_vec())
    }
}

pub fn target(device: &wgpu::Device, format: TextureFormat) -> wgpu::Texture {
    let written = if format == COLOR {
        TextureUsages::STORAGE_BINDING | TextureUsages::COPY_SRC
    } else {
        TextureUsages::empty()
    };
    let usage = TextureUsages::RENDER_ATTACHMENT | TextureUsages::TEXTURE_BINDING | written;
    device.create_texture(&version::texture(format, [SIZE[0], SIZE[1], 1], usage))
}

/// Writes a picture as a PPM file, which needs no encoder.
pub fn save(name: &str, rgba: &[u8]) -> Outcome<()> {
    let header = format!("P6 {} {} 255\n", SIZE[0], SIZE[1]);
    let rgb = rgba.chunks(4).flat_map(|pixel| &pixel[..3]);
    std::fs::write(name, header.as_bytes().iter().chain(rgb).copied().collect::<Vec<u8>>())?;
    println!("wrote {name}");
    Ok(())
}

/// The positions with their normals, and the indices, of boxes given by centre and half size.
fn boxes(boxes: &[([f32; 3], [f32; 3])]) -> (Vec<[[f32; 3]; 2]>, Vec<u32>) {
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
                vertices.push([[0, 1, 2].map(|axis| center[axis] + half_size[axis] * corner[axis]), normal]);
            }
        }
    }
    (vertices, indices)
}

/// On native back ends, wgpu's futures are ready at once.
fn block_on<T>(future: impl Future<Output = T>) -> T {
    let mut future = std::pin::pin!(future);
    loop {
        if let Poll::Ready(output) = future.as_mut().poll(&mut Context::from_waker(Waker::noop())) {
            return output;
        }
    }
}
