//! Writes to many buffers, sent as one.
//!
//! The GPU waits before each write through the queue. It does not wait between copies that open a command buffer.

use bytemuck::Pod;

use super::{Buffer, Gpu};
use crate::{Error, shader::Slot};

#[derive(Debug)]
pub(crate) struct Uploads {
    staging: Buffer,
    bytes: Vec<u8>,
    /// For each run of `bytes`, in order: the buffer that it goes to, its first byte there, and its length.
    copies: Vec<(wgpu::Buffer, u64, u64)>,
}

impl Uploads {
    pub fn new(gpu: &Gpu) -> Self {
        let staging = Buffer::new(gpu, Slot::Frame, "bytes to upload", wgpu::BufferUsages::COPY_SRC);
        Self { staging, bytes: Vec::new(), copies: Vec::new() }
    }

    pub fn clear(&mut self) {
        self.bytes.clear();
        self.copies.clear();
    }

    /// `data` goes to the element `first` on, within the room that `target` has.
    pub fn add<T: Pod>(&mut self, target: &Buffer, first: usize, data: &[T]) {
        if !data.is_empty() {
            self.bytes.extend_from_slice(bytemuck::cast_slice(data));
            self.copies.push((target.raw.clone(), (first * size_of::<T>()) as u64, size_of_val(data) as u64));
        }
    }

    /// A record, and the array that follows it.
    pub fn add_with_tail<T: Pod, U: Pod>(&mut self, target: &Buffer, head: &T, tail: &[U]) {
        self.add(target, 0, &[bytemuck::bytes_of(head), bytemuck::cast_slice(tail)].concat());
    }

    /// `data` replaces the contents of `target`, which grows to hold it.
    pub fn replace<T: Pod>(&mut self, gpu: &Gpu, target: &mut Buffer, data: &[T]) -> Result<(), Error> {
        target.reserve(gpu, size_of_val(data))?;
        self.add(target, 0, data);
        Ok(())
    }

    pub fn send(&mut self, gpu: &Gpu) -> Result<(), Error> {
        self.staging.reserve(gpu, self.bytes.len())?;
        self.staging.write(gpu, 0, &self.bytes);
        Ok(())
    }

    /// Deals out what was sent.
    pub fn encode(&self, encoder: &mut wgpu::CommandEncoder) {
        let mut from = 0;
        for (target, to, length) in &self.copies {
            encoder.copy_buffer_to_buffer(&self.staging.raw, from, target, *to, *length);
            from += length;
        }
    }

    pub fn bytes(&self) -> u64 {
        self.staging.bytes()
    }
}
