//! Small helpers over wgpu: buffers that grow, and bind groups that follow their resources.

use std::task::{Context, Poll, Waker};

use bytemuck::Pod;
use wgpu::util::DeviceExt;

use crate::error::{Error, within};

/// The host's device and queue.
#[derive(Clone, Debug)]
pub(crate) struct Gpu {
    pub device: wgpu::Device,
    pub queue: wgpu::Queue,
    pub limits: wgpu::Limits,
}

impl Gpu {
    pub fn shader(&self, label: &str, source: String) -> wgpu::ShaderModule {
        let source = wgpu::ShaderSource::Wgsl(source.into());
        self.device.create_shader_module(wgpu::ShaderModuleDescriptor { label: Some(label), source })
    }

    pub fn constant_buffer(&self, label: &str, usage: wgpu::BufferUsages, data: &[impl Pod]) -> wgpu::Buffer {
        let contents = bytemuck::cast_slice(data);
        self.device.create_buffer_init(&wgpu::util::BufferInitDescriptor {
            label: Some(label),
            contents,
            usage,
        })
    }

    /// A layout whose bindings are numbered in order.
    pub fn layout(
        &self,
        label: &str,
        visibility: wgpu::ShaderStages,
        types: &[wgpu::BindingType],
    ) -> wgpu::BindGroupLayout {
        let entry = |(&ty, binding)| wgpu::BindGroupLayoutEntry { binding, visibility, ty, count: None };
        let entries: Vec<_> = types.iter().zip(0..).map(entry).collect();
        self.device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor {
            label: Some(label),
            entries: &entries,
        })
    }

    /// A bind group whose bindings are numbered in order.
    pub fn bind(&self, layout: &wgpu::BindGroupLayout, resources: &[Resource]) -> wgpu::BindGroup {
        let entries: Vec<_> = resources
            .iter()
            .zip(0..)
            .map(|(resource, binding)| wgpu::BindGroupEntry { binding, resource: resource.binding() })
            .collect();
        self.device.create_bind_group(&wgpu::BindGroupDescriptor {
            label: Some("antumbra"),
            layout,
            entries: &entries,
        })
    }

    /// A triangle-list pipeline with the entry points `antumbra_vertex` and, if given, `fragment`.
    pub fn render_pipeline(&self, pipeline: &RenderPipeline) -> wgpu::RenderPipeline {
        let label = Some(pipeline.label);
        let layout = self.device.create_pipeline_layout(&wgpu::PipelineLayoutDescriptor {
            label,
            bind_group_layouts: pipeline.groups,
            immediate_size: 0,
        });
        let module = self.shader(pipeline.label, pipeline.source.to_owned());
        let targets = pipeline.color.map(|format| Some(format.into()));
        self.device.create_render_pipeline(&wgpu::RenderPipelineDescriptor {
            label,
            layout: Some(&layout),
            vertex: wgpu::VertexState {
                module: &module,
                entry_point: Some("antumbra_vertex"),
                compilation_options: Default::default(),
                buffers: pipeline.buffers,
            },
            fragment: pipeline.fragment.map(|entry_point| wgpu::FragmentState {
                module: &module,
                entry_point: Some(entry_point),
                compilation_options: Default::default(),
                targets: targets.as_slice(),
            }),
            primitive: Default::default(),
            depth_stencil: pipeline.depth.clone(),
            multisample: Default::default(),
            multiview_mask: None,
            cache: None,
        })
    }

    /// Runs `create` on the host's shader or bindings, and turns wgpu's complaint into an error. Native back
    /// ends answer at once; a browser answers later, and the library does not wait for it.
    pub fn checked<T>(&self, create: impl FnOnce() -> T) -> Result<T, Error> {
        let scope = self.device.push_error_scope(wgpu::ErrorFilter::Validation);
        let created = create();
        match std::pin::pin!(scope.pop()).poll(&mut Context::from_waker(Waker::noop())) {
            Poll::Ready(Some(error)) => Err(Error::Shader(error.to_string())),
            _ => Ok(created),
        }
    }
}

/// What differs between the library's render pipelines.
#[derive(Default)]
pub(crate) struct RenderPipeline<'a> {
    pub label: &'a str,
    pub source: &'a str,
    pub groups: &'a [Option<&'a wgpu::BindGroupLayout>],
    pub buffers: &'a [Option<wgpu::VertexBufferLayout<'a>>],
    pub fragment: Option<&'a str>,
    pub color: Option<wgpu::TextureFormat>,
    pub depth: Option<wgpu::DepthStencilState>,
}

pub(crate) const UNIFORM: wgpu::BindingType = buffer_type(wgpu::BufferBindingType::Uniform, false);
pub(crate) const STORAGE: wgpu::BindingType =
    buffer_type(wgpu::BufferBindingType::Storage { read_only: true }, false);

pub(crate) const fn buffer_type(ty: wgpu::BufferBindingType, has_dynamic_offset: bool) -> wgpu::BindingType {
    wgpu::BindingType::Buffer { ty, has_dynamic_offset, min_binding_size: None }
}

pub(crate) const fn texture_type(
    sample_type: wgpu::TextureSampleType,
    view_dimension: wgpu::TextureViewDimension,
) -> wgpu::BindingType {
    wgpu::BindingType::Texture { sample_type, view_dimension, multisampled: false }
}

/// A colour attachment that starts from `clear`.
pub(crate) fn cleared(
    view: &wgpu::TextureView,
    clear: wgpu::Color,
) -> Option<wgpu::RenderPassColorAttachment<'_>> {
    let ops = wgpu::Operations { load: wgpu::LoadOp::Clear(clear), store: wgpu::StoreOp::Store };
    Some(wgpu::RenderPassColorAttachment { view, depth_slice: None, resolve_target: None, ops })
}

/// Something to bind. Comparing two tells whether a bind group is still good.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Resource {
    Buffer(wgpu::Buffer),
    /// This many bytes of a buffer, at a dynamic offset.
    Window(wgpu::Buffer, u64),
    Texture(wgpu::TextureView),
    Sampler(wgpu::Sampler),
}

impl Resource {
    fn binding(&self) -> wgpu::BindingResource<'_> {
        match self {
            Self::Buffer(buffer) => buffer.as_entire_binding(),
            Self::Window(buffer, size) => wgpu::BindingResource::Buffer(wgpu::BufferBinding {
                buffer,
                offset: 0,
                size: wgpu::BufferSize::new(*size),
            }),
            Self::Texture(view) => wgpu::BindingResource::TextureView(view),
            Self::Sampler(sampler) => wgpu::BindingResource::Sampler(sampler),
        }
    }
}

/// A bind group that is made again only when one of its resources was replaced.
#[derive(Debug, Default)]
pub(crate) struct Binding {
    resources: Vec<Resource>,
    group: Option<wgpu::BindGroup>,
}

impl Binding {
    pub fn update(&mut self, gpu: &Gpu, layout: &wgpu::BindGroupLayout, resources: &[Resource]) {
        if self.resources != resources {
            *self = Self { resources: resources.to_vec(), group: Some(gpu.bind(layout, resources)) };
        }
    }

    pub fn group(&self) -> Option<&wgpu::BindGroup> {
        self.group.as_ref()
    }
}

/// A compute pipeline with one bind group, whose layout the shader implies.
#[derive(Debug)]
pub(crate) struct Kernel {
    pipeline: wgpu::ComputePipeline,
    pub layout: wgpu::BindGroupLayout,
}

impl Kernel {
    pub fn new(gpu: &Gpu, label: &str, source: String) -> Self {
        let pipeline = gpu.device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
            label: Some(label),
            layout: None,
            module: &gpu.shader(label, source),
            entry_point: None,
            compilation_options: Default::default(),
            cache: None,
        });
        Self { layout: pipeline.get_bind_group_layout(0), pipeline }
    }

    pub fn dispatch(&self, pass: &mut wgpu::ComputePass, binding: &Binding, [x, y]: [u32; 2]) {
        if x > 0 && y > 0 {
            pass.set_pipeline(&self.pipeline);
            pass.set_bind_group(0, binding.group(), &[]);
            pass.dispatch_workgroups(x, y, 1);
        }
    }
}

/// Lays `count` workgroups out in rows, since one dimension holds only 65,535. Some at the end may be extra.
pub(crate) fn in_rows(count: usize) -> [u32; 2] {
    let rows = count.div_ceil(65_535);
    [count.div_ceil(rows.max(1)) as u32, rows as u32]
}

/// A buffer that is replaced by a larger one when it runs out, and never shrinks.
#[derive(Debug)]
pub(crate) struct Buffer {
    /// Also names the contents in an error.
    label: &'static str,
    pub raw: wgpu::Buffer,
}

impl Buffer {
    pub fn new(gpu: &Gpu, label: &'static str, usage: wgpu::BufferUsages) -> Self {
        Self::with_size(gpu, label, usage, 1024)
    }

    pub fn with_size(gpu: &Gpu, label: &'static str, usage: wgpu::BufferUsages, size: u64) -> Self {
        let usage = usage | wgpu::BufferUsages::COPY_DST;
        let descriptor =
            wgpu::BufferDescriptor { label: Some(label), size, usage, mapped_at_creation: false };
        Self { label, raw: gpu.device.create_buffer(&descriptor) }
    }

    /// Makes room for `bytes`. True if the buffer was replaced, and its contents lost.
    pub fn reserve(&mut self, gpu: &Gpu, bytes: usize) -> Result<bool, Error> {
        let bytes = bytes as u64;
        if bytes <= self.raw.size() {
            return Ok(false);
        }
        let limit = gpu.limits.max_storage_buffer_binding_size.min(gpu.limits.max_buffer_size) & !255;
        within(self.label, bytes, limit)?;
        let size = bytes.max(self.raw.size() * 3 / 2).next_multiple_of(256).min(limit);
        *self = Self::with_size(gpu, self.label, self.raw.usage(), size);
        Ok(true)
    }

    /// Replaces the contents.
    pub fn upload<T: Pod>(&mut self, gpu: &Gpu, data: &[T]) -> Result<(), Error> {
        self.reserve(gpu, size_of_val(data))?;
        self.write(gpu, 0, data);
        Ok(())
    }

    /// Writes `data` from the element `first` on, within the room reserved.
    pub fn write<T: Pod>(&self, gpu: &Gpu, first: usize, data: &[T]) {
        self.write_at(gpu, first * size_of::<T>(), data);
    }

    /// Writes `data` from a byte on.
    pub fn write_at<T: Pod>(&self, gpu: &Gpu, byte: usize, data: &[T]) {
        if !data.is_empty() {
            gpu.queue.write_buffer(&self.raw, byte as u64, bytemuck::cast_slice(data));
        }
    }

    pub fn resource(&self) -> Resource {
        Resource::Buffer(self.raw.clone())
    }
}

/// An array texture to draw into and read from.
#[derive(Debug)]
pub(crate) struct Layers {
    pub array: wgpu::TextureView,
    pub layers: Vec<wgpu::TextureView>,
}

impl Layers {
    pub fn new(
        gpu: &Gpu,
        label: &str,
        format: wgpu::TextureFormat,
        [width, height, count]: [u32; 3],
    ) -> Self {
        let texture = gpu.device.create_texture(&wgpu::TextureDescriptor {
            label: Some(label),
            size: wgpu::Extent3d { width, height, depth_or_array_layers: count },
            mip_level_count: 1,
            sample_count: 1,
            dimension: wgpu::TextureDimension::D2,
            format,
            usage: wgpu::TextureUsages::RENDER_ATTACHMENT | wgpu::TextureUsages::TEXTURE_BINDING,
            view_formats: &[],
        });
        let view = |dimension, base_array_layer, count| {
            texture.create_view(&wgpu::TextureViewDescriptor {
                dimension: Some(dimension),
                base_array_layer,
                array_layer_count: Some(count),
                ..Default::default()
            })
        };
        Self {
            array: view(wgpu::TextureViewDimension::D2Array, 0, count),
            layers: (0..count).map(|layer| view(wgpu::TextureViewDimension::D2, layer, 1)).collect(),
        }
    }

    /// Width, height and number of layers.
    pub fn size(&self) -> [u32; 3] {
        let size = self.array.texture().size();
        [size.width, size.height, size.depth_or_array_layers]
    }

    pub fn bytes(&self) -> u64 {
        let texture = self.array.texture();
        texture.format().theoretical_memory_footprint(texture.size())
    }
}
