//! One view's result on the GPU.

use glam::UVec2;
use wgpu::{BufferUsages, TextureFormat, TextureUsages};

use super::{
    HostLayout, TalliesRecord, answer_format, probes, result_bytes,
    sky::{self, SkyGrid, SkyTextures},
};
use crate::{
    MAX_LIGHTS, Settings,
    gpu::{Bind, Binding, Buffer, Entry, Gpu, TABLE_WIDTH, version},
    projection::fitted::TILE,
    shader::Slot,
};

const WORD_BYTES: u64 = size_of::<u32>() as u64;

/// The sizes of its textures and buffers. If any changes, all are new.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct ResolveCapacity {
    /// Of the screen.
    pub tiles: UVec2,
    pub surfaces: u32,
    /// Whole lines of the directory's texture.
    pub entries: u32,
    /// Whole rows of `1 << row_bits`.
    pub pages: u32,
    pub row_bits: u32,
    pub answer_bytes: u32,
    pub has_probes: bool,
    pub sky: Option<SkyGrid>,
}

impl ResolveCapacity {
    /// The pages' columns and rows.
    pub fn page_grid(&self) -> UVec2 {
        UVec2::new(1 << self.row_bits, self.pages >> self.row_bits)
    }

    /// A row is a multiple of 256 bytes, so that it can be copied to a buffer.
    pub fn splits_size(&self) -> UVec2 {
        let size = if self.surfaces > 1 { self.tiles * TILE } else { UVec2::ONE };
        UVec2::new(size.x.next_multiple_of(64), size.y)
    }

    /// Of the directory, the splits and the pages.
    pub fn texture_bytes(&self) -> [u64; 3] {
        let pages = u64::from(self.pages) * u64::from(TILE * TILE * self.answer_bytes);
        [
            WORD_BYTES * u64::from(self.entries),
            WORD_BYTES * self.splits_size().as_u64vec2().element_product(),
            pages,
        ]
    }

    fn tally_bytes(&self) -> u64 {
        size_of::<TalliesRecord>() as u64
            + WORD_BYTES * u64::from(MAX_LIGHTS as u32 + self.tiles.element_product())
    }

    pub fn bytes(&self) -> u64 {
        let items = WORD_BYTES * u64::from(self.entries);
        self.texture_bytes().iter().sum::<u64>()
            + items
            + self.sky.map_or(0, SkyGrid::bytes)
            + probes::size(self).as_u64vec2().element_product()
            + self.tally_bytes()
            + result_bytes(MAX_LIGHTS) as u64
    }
}

#[derive(Debug)]
pub(crate) struct ResolveStorage {
    pub capacity: ResolveCapacity,
    pub result: Buffer,
    pub tallies: Buffer,
    /// Each light's list of its blocks, which starts where its entries do.
    pub items: Buffer,
    pub directory: wgpu::TextureView,
    pub splits: wgpu::TextureView,
    pub probes: wgpu::TextureView,
    pub pages: wgpu::TextureView,
    pub sky: Option<SkyTextures>,
    /// The host's.
    pub binding: Binding,
}

impl ResolveStorage {
    pub fn new(gpu: &Gpu, settings: &Settings, layout: &HostLayout, capacity: ResolveCapacity) -> Self {
        let buffer = |slot, more, bytes: u64| {
            Buffer::with_size(gpu, slot, "antumbra resolve", BufferUsages::STORAGE | more, bytes as usize)
        };
        let texture = |format, size: UVec2, more| {
            let usage = TextureUsages::TEXTURE_BINDING | TextureUsages::COPY_SRC | more;
            let descriptor = version::texture(format, size.extend(1).into(), usage);
            let descriptor = wgpu::TextureDescriptor { label: Some("antumbra resolve"), ..descriptor };
            gpu.device.create_texture(&descriptor).create_view(&Default::default())
        };
        let words = |size| texture(TextureFormat::R32Uint, size, TextureUsages::STORAGE_BINDING);
        let target = |format, size| texture(format, size, TextureUsages::RENDER_ATTACHMENT);
        let result_usage = BufferUsages::UNIFORM | BufferUsages::COPY_SRC;
        let mut storage = Self {
            capacity,
            result: buffer(Slot::OwnResult, result_usage, result_bytes(MAX_LIGHTS) as u64),
            tallies: buffer(Slot::Tallies, BufferUsages::COPY_SRC, capacity.tally_bytes()),
            items: buffer(Slot::Items, BufferUsages::empty(), WORD_BYTES * u64::from(capacity.entries)),
            directory: words(UVec2::new(TABLE_WIDTH, capacity.entries / TABLE_WIDTH)),
            splits: words(capacity.splits_size()),
            probes: target(probes::FORMAT, probes::size(&capacity)),
            pages: target(answer_format(settings), capacity.page_grid() * TILE),
            sky: capacity.sky.map(|grid| SkyTextures {
                samples: target(sky::SAMPLE_FORMAT, grid.samples()),
                blurred: target(sky::SAMPLE_FORMAT, grid.samples()),
                refined: target(sky::SUM_FORMAT, grid.pixels),
            }),
            binding: Binding::default(),
        };
        let result = Entry::Buffer(Slot::Result, storage.result.raw.clone());
        let directory = Entry::Texture(Slot::Directory, storage.directory.clone());
        let splits = Entry::Texture(Slot::Splits, storage.splits.clone());
        let pages = Entry::Texture(Slot::Pages, storage.pages.clone());
        storage.binding.update(gpu, &layout.layout, &[&result, &directory, &splits, &pages]);
        storage
    }

    /// What it holds for one of the slots of the resolve's render passes.
    pub fn entry(&self, slot: Slot) -> Option<Entry> {
        let texture = |view: &wgpu::TextureView| Entry::Texture(slot, view.clone());
        Some(match slot {
            Slot::OwnResult => self.result.entry(),
            Slot::Items => self.items.entry(),
            Slot::Tallies => self.tallies.entry(),
            Slot::OwnSplits => texture(&self.splits),
            Slot::Probes => texture(&self.probes),
            Slot::SkySamples => texture(&self.sky.as_ref()?.samples),
            Slot::SkyBlurred => texture(&self.sky.as_ref()?.blurred),
            Slot::SkyRefined => texture(&self.sky.as_ref()?.refined),
            _ => return None,
        })
    }

    /// Copies the directory, the splits and the pages, one after the other.
    pub fn copy_textures(&self, encoder: &mut wgpu::CommandEncoder, buffer: &wgpu::Buffer, mut offset: u64) {
        let textures = [&self.directory, &self.splits, &self.pages].map(wgpu::TextureView::texture);
        for (texture, bytes) in textures.into_iter().zip(self.capacity.texture_bytes()) {
            let bytes_per_row = Some((bytes / u64::from(texture.height())) as u32);
            let layout = wgpu::TexelCopyBufferLayout { offset, bytes_per_row, rows_per_image: None };
            let target = wgpu::TexelCopyBufferInfo { buffer, layout };
            encoder.copy_texture_to_buffer(texture.as_image_copy(), target, texture.size());
            offset += bytes;
        }
    }
}
