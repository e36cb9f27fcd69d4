//! Bytes on their way back from the GPU, for which nobody waits.

use std::sync::{
    Arc,
    atomic::{AtomicBool, Ordering},
};

use super::{Buffer, Gpu, version};

#[derive(Debug)]
pub(crate) struct ReadBack {
    buffer: wgpu::Buffer,
    arrived: Arc<AtomicBool>,
}

impl ReadBack {
    pub fn new(gpu: &Gpu, bytes: usize) -> Self {
        let buffer =
            Buffer::with_size(gpu, "antumbra read-back", wgpu::BufferUsages::MAP_READ, bytes as u64).raw;
        Self { buffer, arrived: Arc::default() }
    }

    pub fn copy(
        &self,
        encoder: &mut wgpu::CommandEncoder,
        source: &wgpu::Buffer,
        from: usize,
        to: usize,
        bytes: usize,
    ) {
        encoder.copy_buffer_to_buffer(source, from as u64, &self.buffer, to as u64, bytes as u64);
    }

    /// Goes after the copies.
    pub fn request(&self, encoder: &mut wgpu::CommandEncoder) {
        let arrived = self.arrived.clone();
        encoder.map_buffer_on_submit(&self.buffer, wgpu::MapMode::Read, .., move |result| {
            arrived.store(result.is_ok(), Ordering::Release)
        });
    }

    pub fn bytes(&self) -> Option<wgpu::BufferView> {
        self.arrived.load(Ordering::Acquire).then(|| version::mapped(&self.buffer))?
    }
}
