//! Bind groups that follow their resources.

use super::Gpu;

impl Gpu {
    /// A layout whose bindings are numbered in order.
    pub fn layout(
        &self,
        label: &str,
        visibility: wgpu::ShaderStages,
        types: &[wgpu::BindingType],
    ) -> wgpu::BindGroupLayout {
        let entries = layout_entries(visibility, types, 0);
        self.device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor {
            label: Some(label),
            entries: &entries,
        })
    }

    /// A bind group whose bindings are numbered in order.
    pub fn bind(&self, layout: &wgpu::BindGroupLayout, resources: &[Resource]) -> wgpu::BindGroup {
        let entries = entries(resources, 0);
        self.device.create_bind_group(&wgpu::BindGroupDescriptor {
            label: Some("antumbra"),
            layout,
            entries: &entries,
        })
    }
}

pub(crate) fn layout_entries(
    visibility: wgpu::ShaderStages,
    types: &[wgpu::BindingType],
    first: u32,
) -> Vec<wgpu::BindGroupLayoutEntry> {
    let entry = |(&ty, number)| wgpu::BindGroupLayoutEntry {
        binding: first.saturating_add(number),
        visibility,
        ty,
        count: None,
    };
    types.iter().zip(0..).map(entry).collect()
}

fn entries(resources: &[Resource], first: u32) -> Vec<wgpu::BindGroupEntry<'_>> {
    let numbered = resources.iter().zip(0..);
    numbered
        .map(|(resource, number)| wgpu::BindGroupEntry {
            binding: first.saturating_add(number),
            resource: resource.binding(),
        })
        .collect()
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

/// Something to bind. Comparing two tells whether a bind group is still good.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Resource {
    Buffer(wgpu::Buffer),
    /// This many bytes of a buffer, at a dynamic offset.
    Window(wgpu::Buffer, u64),
    /// A buffer from this byte on.
    Tail(wgpu::Buffer, u64),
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
            Self::Tail(buffer, offset) => {
                wgpu::BindingResource::Buffer(wgpu::BufferBinding { buffer, offset: *offset, size: None })
            }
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

    pub fn entries(&self, first: u32) -> Vec<wgpu::BindGroupEntry<'_>> {
        entries(&self.resources, first)
    }

    pub fn group(&self) -> Option<&wgpu::BindGroup> {
        self.group.as_ref()
    }
}
