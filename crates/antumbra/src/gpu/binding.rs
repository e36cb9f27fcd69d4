//! Bind groups that follow their resources.

use std::collections::HashMap;

use super::Gpu;
use crate::shader::Slot;

impl Gpu {
    pub fn layout(
        &self,
        label: &str,
        visibility: wgpu::ShaderStages,
        types: &[(Slot, wgpu::BindingType)],
    ) -> wgpu::BindGroupLayout {
        let entries = layout_entries(visibility, types, 0);
        self.device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor {
            label: Some(label),
            entries: &entries,
        })
    }

    pub fn bind(&self, layout: &wgpu::BindGroupLayout, resources: &[&dyn Bind]) -> wgpu::BindGroup {
        let mut binding = Binding::default();
        binding.update(self, layout, resources).clone()
    }
}

/// `first` is added to each slot's number.
pub(crate) fn layout_entries(
    visibility: wgpu::ShaderStages,
    types: &[(Slot, wgpu::BindingType)],
    first: u32,
) -> Vec<wgpu::BindGroupLayoutEntry> {
    let entry = |&(slot, ty): &(Slot, _)| wgpu::BindGroupLayoutEntry {
        binding: first.saturating_add(slot.number()),
        visibility,
        ty,
        count: None,
    };
    types.iter().map(entry).collect()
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

/// A resource in its slot. Comparing two tells whether a bind group is still good.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Entry {
    Buffer(Slot, wgpu::Buffer),
    BufferRange { slot: Slot, buffer: wgpu::Buffer, offset: u64, size: u64 },
    Texture(Slot, wgpu::TextureView),
    Sampler(wgpu::Sampler),
}

impl Entry {
    fn numbered_from(&self, first: u32) -> wgpu::BindGroupEntry<'_> {
        let (slot, resource) = match self {
            Self::Buffer(slot, buffer) => (*slot, buffer.as_entire_binding()),
            Self::BufferRange { slot, buffer, offset, size } => {
                let range =
                    wgpu::BufferBinding { buffer, offset: *offset, size: wgpu::BufferSize::new(*size) };
                (*slot, wgpu::BindingResource::Buffer(range))
            }
            Self::Texture(slot, view) => (*slot, wgpu::BindingResource::TextureView(view)),
            Self::Sampler(sampler) => (Slot::Sampler, wgpu::BindingResource::Sampler(sampler)),
        };
        wgpu::BindGroupEntry { binding: first.saturating_add(slot.number()), resource }
    }
}

/// Something that knows its slot.
pub(crate) trait Bind {
    fn entry(&self) -> Entry;
}

impl Bind for Entry {
    fn entry(&self) -> Entry {
        self.clone()
    }
}

/// A bind group that is made again only when one of its resources was replaced.
#[derive(Debug, Default)]
pub(crate) struct Binding {
    entries: Vec<Entry>,
    group: Option<wgpu::BindGroup>,
}

impl Binding {
    pub fn update(
        &mut self,
        gpu: &Gpu,
        layout: &wgpu::BindGroupLayout,
        resources: &[&dyn Bind],
    ) -> &wgpu::BindGroup {
        let wanted = resources.iter().map(|resource| resource.entry());
        if !wanted.clone().eq(self.entries.iter().cloned()) {
            *self = Self { entries: wanted.collect(), group: None };
        }
        self.group.get_or_insert_with(|| {
            let entries: Vec<_> = self.entries.iter().map(|entry| entry.numbered_from(0)).collect();
            let descriptor = wgpu::BindGroupDescriptor { label: Some("antumbra"), layout, entries: &entries };
            gpu.device.create_bind_group(&descriptor)
        })
    }

    /// `first` is added to each slot's number.
    pub fn entries(&self, first: u32) -> Vec<wgpu::BindGroupEntry<'_>> {
        self.entries.iter().map(|entry| entry.numbered_from(first)).collect()
    }

    pub fn group(&self) -> Option<&wgpu::BindGroup> {
        self.group.as_ref()
    }
}

/// The last bind group of each layout.
#[derive(Debug, Default)]
pub(crate) struct BindGroups(HashMap<wgpu::BindGroupLayout, Binding>);

impl BindGroups {
    pub fn get(
        &mut self,
        gpu: &Gpu,
        layout: &wgpu::BindGroupLayout,
        resources: &[&dyn Bind],
    ) -> wgpu::BindGroup {
        self.0.entry(layout.clone()).or_default().update(gpu, layout, resources).clone()
    }
}
