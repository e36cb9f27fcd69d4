//! What any small renderer has before it gains shadows: a device, a camera and its targets.

#![allow(dead_code, reason = "no example uses all of it")]

pub mod model;
#[path = "../../src/gpu/version.rs"]
mod version;

use std::{
    error::Error,
    task::{Context, Poll, Waker},
};

use wgpu::{BufferUsages, TextureFormat, TextureUsages};

pub type Outcome<T> = Result<T, Box<dyn Error>>;

pub const SIZE: [u32; 2] = [512, 384];
pub const COLOR: TextureFormat = TextureFormat::Rgba8Unorm;
const DEPTH: TextureFormat = TextureFormat::Depth32Float;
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

/// The fragment shader of `forward.rs`, for the examples that are about something else.
pub const SHADING: &str = include_str!("shading.wgsl");

pub struct Host {
    pub device: wgpu::Device,
    pub queue: wgpu::Queue,
    pub color: wgpu::Texture,
    pub depth: wgpu::Texture,
    /// What is drawn into, and resolved to `color`, when a pixel has several samples.
    multisampled: Option<wgpu::Texture>,
}

impl Host {
    pub fn new(samples: u32) -> Outcome<Self> {
        let instance = wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle_from_env());
        let adapter = block_on(instance.request_adapter(&Default::default()))?;
        let (device, queue) = block_on(adapter.request_device(&Default::default()))?;
        Ok(Self {
            color: target(&device, COLOR, 1),
            depth: target(&device, DEPTH, samples),
            multisampled: (samples > 1).then(|| target(&device, COLOR, samples)),
            device,
            queue,
        })
    }

    /// A pipeline for a model, from the entry point `vertex` and, unless it draws only depth, `fragment`.
    /// The shader can use `CLIP_FROM_WORLD` and `SUN`.
    pub fn pipeline(
        &self,
        wgsl: &str,
        groups: &[Option<&wgpu::BindGroupLayout>],
        depth_only: bool,
    ) -> wgpu::RenderPipeline {
        self.pipeline_with(wgsl, groups, depth_only, &[])
    }

    /// As `pipeline`, with the attributes `more` packed in a second vertex buffer.
    pub fn pipeline_with(
        &self,
        wgsl: &str,
        groups: &[Option<&wgpu::BindGroupLayout>],
        depth_only: bool,
        more: &[wgpu::VertexAttribute],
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
        let buffers = [attributes, more].map(|attributes| {
            let stride = attributes.iter().map(|attribute| attribute.format.size()).sum();
            version::vertex_buffer(stride, Default::default(), attributes)
        });
        let targets = &[Some(COLOR.into())];
        self.device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
            label: None,
            layout: Some(&layout),
            vertex: wgpu::VertexState {
                module,
                entry_point: Some("vertex"),
                compilation_options: Default::default(),
                buffers: &buffers[..if more.is_empty() { 1 } else { 2 }],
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
            multisample: wgpu::MultisampleState { count: self.depth.sample_count(), ..Default::default() },
            multiview_mask: None,
            cache: None,
        })
    }

    /// A uniform buffer for vertex shaders, as the binding 0 of a group.
    pub fn uniform(&self, size: u64) -> (wgpu::Buffer, wgpu::BindGroupLayout, wgpu::BindGroup) {
        let (device, usage) = (&self.device, BufferUsages::UNIFORM | BufferUsages::COPY_DST);
        let buffer = device.create_buffer(&wgpu::BufferDescriptor {
            label: None,
            size,
            usage,
            mapped_at_creation: false,
        });
        let ty = wgpu::BindingType::Buffer {
            ty: Default::default(),
            has_dynamic_offset: false,
            min_binding_size: None,
        };
        let entries = &[wgpu::BindGroupLayoutEntry {
            binding: 0,
            visibility: wgpu::ShaderStages::VERTEX,
            ty,
            count: None,
        }];
        let layout =
            device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor { label: None, entries });
        let entries = &[wgpu::BindGroupEntry { binding: 0, resource: buffer.as_entire_binding() }];
        let group =
            device.create_bind_group(&wgpu::BindGroupDescriptor { label: None, layout: &layout, entries });
        (buffer, layout, group)
    }

    /// Begins a pass that clears the depth buffer and `color`.
    pub fn pass<'a>(
        &self,
        encoder: &'a mut wgpu::CommandEncoder,
        groups: &[(u32, &wgpu::BindGroup)],
        color: Option<&wgpu::Texture>,
    ) -> wgpu::RenderPass<'a> {
        let view = |texture: &wgpu::Texture| texture.create_view(&Default::default());
        let (color, multisampled, depth) =
            (color.map(view), self.multisampled.as_ref().map(view), view(&self.depth));
        let color = color.as_ref().map(|color| {
            Some(wgpu::RenderPassColorAttachment {
                view: multisampled.as_ref().unwrap_or(color),
                depth_slice: None,
                resolve_target: multisampled.as_ref().and(Some(color)),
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
        groups.iter().for_each(|&(index, group)| pass.set_bind_group(index, group, &[]));
        pass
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

pub fn target(device: &wgpu::Device, format: TextureFormat, sample_count: u32) -> wgpu::Texture {
    let written = if format == COLOR && sample_count == 1 {
        TextureUsages::STORAGE_BINDING | TextureUsages::COPY_SRC
    } else {
        TextureUsages::empty()
    };
    let usage = TextureUsages::RENDER_ATTACHMENT | TextureUsages::TEXTURE_BINDING | written;
    device.create_texture(&wgpu::TextureDescriptor {
        sample_count,
        ..version::texture(format, [SIZE[0], SIZE[1], 1], usage)
    })
}

/// Writes a picture as a PPM file, which needs no encoder.
pub fn save(name: &str, rgba: &[u8]) -> Outcome<()> {
    let header = format!("P6 {} {} 255\n", SIZE[0], SIZE[1]);
    let rgb = rgba.chunks(4).flat_map(|pixel| &pixel[..3]);
    std::fs::write(name, header.as_bytes().iter().chain(rgb).copied().collect::<Vec<u8>>())?;
    println!("wrote {name}");
    Ok(())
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
