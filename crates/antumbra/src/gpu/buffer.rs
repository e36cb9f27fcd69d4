//! Buffers that are fixed, and buffers that grow.

use bytemuck::Pod;
use wgpu::util::DeviceExt;

use super::{Bind, Entry, Gpu};
use crate::{
    error::{Error, within},
    shader::Slot,
};

/// The most bytes in a buffer that a shader is to see whole.
pub(crate) fn largest_binding(limits: &wgpu::Limits) -> u64 {
    limits.max_storage_buffer_binding_size.min(limits.max_buffer_size) & !255
}

impl Gpu {
    /// It starts as zeros, and can be written and cleared.
    pub fn buffer(&self, label: &str, usage: wgpu::BufferUsages, size: u64) -> wgpu::Buffer {
        let usage = usage | wgpu::BufferUsages::COPY_DST;
        let descriptor =
            wgpu::BufferDescriptor { label: Some(label), size, usage, mapped_at_creation: false };
        self.device.create_buffer(&descriptor)
    }

    pub fn constant_buffer(&self, label: &str, usage: wgpu::BufferUsages, data: &[impl Pod]) -> wgpu::Buffer {
        let contents = bytemuck::cast_slice(data);
        self.device.create_buffer_init(&wgpu::util::BufferInitDescriptor {
            label: Some(label),
            contents,
            usage,
        })
    }
}

/// A buffer that is replaced by a larger one when it runs out, and never shrinks.
#[derive(Debug)]
pub(crate) struct Buffer {
    /// Also names the contents in an error.
    label: &'static str,
    slot: Slot,
    pub raw: wgpu::Buffer,
}

impl Buffer {
    /// It starts small.
    pub fn new(gpu: &Gpu, slot: Slot, label: &'static str, usage: wgpu::BufferUsages) -> Self {
        Self::with_size(gpu, slot, label, usage, 1024)
    }

    pub fn storage(gpu: &Gpu, slot: Slot, label: &'static str) -> Self {
        Self::new(gpu, slot, label, wgpu::BufferUsages::STORAGE)
    }

    pub fn with_size(
        gpu: &Gpu,
        slot: Slot,
        label: &'static str,
        usage: wgpu::BufferUsages,
        size: usize,
    ) -> Self {
        Self { label, slot, raw: gpu.buffer(label, usage, size as u64) }
    }

    /// Makes room for `bytes`. True if the buffer was replaced, and its contents lost.
    pub fn reserve(&mut self, gpu: &Gpu, bytes: usize) -> Result<bool, Error> {
        let bytes = bytes as u64;
        if bytes <= self.raw.size() {
            return Ok(false);
        }
        let limit = largest_binding(&gpu.limits);
        within(self.label, bytes, limit)?;
        let size = bytes.max(self.raw.size() * 3 / 2).next_multiple_of(256).min(limit);
        self.raw = gpu.buffer(self.label, self.raw.usage(), size);
        Ok(true)
    }

    /// Writes `data` from the element `first` on, within the room reserved.
    pub fn write<T: Pod>(&self, gpu: &Gpu, first: usize, data: &[T]) {
        if !data.is_empty() {
            gpu.queue.write_buffer(&self.raw, (first * size_of::<T>()) as u64, bytemuck::cast_slice(data));
        }
    }

    /// Writes a record and the array that follows it, as one write.
    pub fn write_with_tail<T: Pod, U: Pod>(&self, gpu: &Gpu, head: &T, tail: &[U]) {
        self.write(gpu, 0, &[bytemuck::bytes_of(head), bytemuck::cast_slice(tail)].concat());
    }

    pub fn bytes(&self) -> u64 {
        self.raw.size()
    }
}

impl Bind for Buffer {
    fn entry(&self) -> Entry {
        Entry::Buffer(self.slot, self.raw.clone())
    }
}
