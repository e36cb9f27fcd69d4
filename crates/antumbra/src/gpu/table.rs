//! Rows of 16 bytes in a texture, for what a lookup reads at every pixel.
//!
//! A texture takes none of the host's few storage buffers, and on lavapipe a texel costs a quarter of the same bytes
//! from one.

use glam::UVec4;

use super::{Entry, Gpu, version};
use crate::{
    error::{Error, within},
    shader::Slot,
};

/// Texels in a line. Lines of a multiple of 256 bytes can be copied from a buffer.
pub(crate) const TABLE_WIDTH: u32 = 1024;
const LINE_BYTES: u32 = TABLE_WIDTH * size_of::<UVec4>() as u32;

pub(crate) const TABLE: wgpu::BindingType =
    super::texture_type(wgpu::TextureSampleType::Uint, wgpu::TextureViewDimension::D2);

#[derive(Debug)]
pub(crate) struct Table(wgpu::TextureView);

impl Table {
    pub fn new(gpu: &Gpu, label: &str, bytes: usize) -> Self {
        let usage = wgpu::TextureUsages::TEXTURE_BINDING | wgpu::TextureUsages::COPY_DST;
        let descriptor =
            version::texture(wgpu::TextureFormat::Rgba32Uint, [TABLE_WIDTH, lines(bytes).max(1), 1], usage);
        let texture =
            gpu.device.create_texture(&wgpu::TextureDescriptor { label: Some(label), ..descriptor });
        Self(texture.create_view(&Default::default()))
    }

    /// The most rows that one can hold.
    pub fn room(gpu: &Gpu) -> u64 {
        u64::from(TABLE_WIDTH) * u64::from(gpu.limits.max_texture_dimension_2d)
    }

    /// What a buffer must hold for `bytes` to be copied from it.
    pub fn whole_lines(bytes: usize) -> usize {
        (lines(bytes) * LINE_BYTES) as usize
    }

    /// Fills it from the first `bytes` of a buffer.
    pub fn copy_from(&self, encoder: &mut wgpu::CommandEncoder, buffer: &wgpu::Buffer, bytes: usize) {
        let source = wgpu::TexelCopyBufferInfo { buffer, layout: layout() };
        encoder.copy_buffer_to_texture(source, self.0.texture().as_image_copy(), extent(lines(bytes)));
    }

    pub fn entry(&self, slot: Slot) -> Entry {
        Entry::Texture(slot, self.0.clone())
    }

    pub fn bytes(&self) -> u64 {
        u64::from(self.0.texture().height()) * u64::from(LINE_BYTES)
    }
}

/// A table with a copy on the CPU, of which only the lines that changed are sent.
#[derive(Debug)]
pub(crate) struct TableMirror {
    /// Also names the contents in an error.
    label: &'static str,
    rows: Vec<UVec4>,
    /// For each line.
    is_unsent: Vec<bool>,
    pub table: Table,
}

impl TableMirror {
    pub fn new(gpu: &Gpu, label: &'static str) -> Self {
        Self { label, rows: Vec::new(), is_unsent: Vec::new(), table: Table::new(gpu, label, 0) }
    }

    /// It grows to hold `index`, with zeros.
    pub fn set(&mut self, index: u32, row: UVec4) {
        let line = (index / TABLE_WIDTH) as usize;
        if line >= self.is_unsent.len() {
            self.is_unsent.resize(line + 1, false);
            self.rows.resize((line + 1) * TABLE_WIDTH as usize, UVec4::ZERO);
        }
        self.rows[index as usize] = row;
        self.is_unsent[line] = true;
    }

    pub fn upload(&mut self, gpu: &Gpu) -> Result<(), Error> {
        let (bytes, held) = (size_of_val(&self.rows[..]), self.table.bytes() as usize);
        if bytes > held {
            let limit = Table::room(gpu) * size_of::<UVec4>() as u64;
            within(self.label, bytes as u64, limit)?;
            self.table = Table::new(gpu, self.label, (bytes.max(held + held / 2) as u64).min(limit) as usize);
            self.is_unsent.fill(true);
        }
        let mut first = 0;
        for run in self.is_unsent.chunk_by_mut(|a, b| a == b) {
            if run[0] {
                let rows = &self.rows[first * TABLE_WIDTH as usize..][..run.len() * TABLE_WIDTH as usize];
                let origin = wgpu::Origin3d { y: first as u32, ..wgpu::Origin3d::ZERO };
                let target = wgpu::TexelCopyTextureInfo { origin, ..self.table.0.texture().as_image_copy() };
                gpu.queue.write_texture(
                    target,
                    bytemuck::cast_slice(rows),
                    layout(),
                    extent(run.len() as u32),
                );
                run.fill(false);
            }
            first += run.len();
        }
        Ok(())
    }
}

fn lines(bytes: usize) -> u32 {
    bytes.div_ceil(LINE_BYTES as usize) as u32
}

fn layout() -> wgpu::TexelCopyBufferLayout {
    wgpu::TexelCopyBufferLayout { bytes_per_row: Some(LINE_BYTES), ..Default::default() }
}

fn extent(height: u32) -> wgpu::Extent3d {
    wgpu::Extent3d { width: TABLE_WIDTH, height, depth_or_array_layers: 1 }
}
