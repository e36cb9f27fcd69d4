//! Bytes on their way back from the GPU, for which nobody waits.

use std::sync::{
    Arc,
    atomic::{AtomicBool, Ordering},
};

use super::{Gpu, version};

#[derive(Debug)]
pub(crate) struct ReadBack {
    buffer: wgpu::Buffer,
    arrived: Arc<AtomicBool>,
}

impl ReadBack {
    pub fn new(gpu: &Gpu, bytes: usize) -> Self {
        let buffer = gpu.buffer("antumbra read-back", wgpu::BufferUsages::MAP_READ, bytes as u64);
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

    /// Whether an answer may still come: not if the encoder was dropped, or the device lost.
    pub fn is_awaited(&self) -> bool {
        Arc::strong_count(&self.arrived) > 1
    }

    /// Makes one whose bytes have arrived ready for more.
    pub fn reuse(&mut self) {
        self.buffer.unmap();
        self.arrived.store(false, Ordering::Release);
    }

    pub fn bytes(&self) -> Option<wgpu::BufferView> {
        self.arrived.load(Ordering::Acquire).then(|| version::mapped(&self.buffer))?
    }
}
