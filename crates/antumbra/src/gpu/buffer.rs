//! Buffers that are fixed, and buffers that grow.

use bytemuck::Pod;
use wgpu::util::DeviceExt;

use super::{Gpu, Resource};
use crate::error::{Error, within};

impl Gpu {
    /// The most bytes in a buffer that a shader is to see whole.
    pub fn largest_binding(&self) -> u64 {
        self.limits.max_storage_buffer_binding_size.min(self.limits.max_buffer_size) & !255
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
    pub raw: wgpu::Buffer,
}

impl Buffer {
    pub fn new(gpu: &Gpu, label: &'static str, usage: wgpu::BufferUsages) -> Self {
        Self::with_size(gpu, label, usage, 1024)
    }

    pub fn storage(gpu: &Gpu, label: &'static str) -> Self {
        Self::new(gpu, label, wgpu::BufferUsages::STORAGE)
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
        let limit = gpu.largest_binding();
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
        if !data.is_empty() {
            gpu.queue.write_buffer(&self.raw, (first * size_of::<T>()) as u64, bytemuck::cast_slice(data));
        }
    }

    /// Writes a record and the array that follows it, as one write.
    pub fn write_with_tail<T: Pod, U: Pod>(&self, gpu: &Gpu, head: &T, tail: &[U]) {
        self.write(gpu, 0, &[bytemuck::bytes_of(head), bytemuck::cast_slice(tail)].concat());
    }

    pub fn resource(&self) -> Resource {
        Resource::Buffer(self.raw.clone())
    }
}
