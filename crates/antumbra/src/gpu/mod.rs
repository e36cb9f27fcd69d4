//! A thin layer over wgpu.

mod binding;
mod buffer;
mod mirror;
mod pipeline;
mod ranges;
mod read_back;
mod table;
mod texture;
mod verdict;
pub(crate) mod version;

pub(crate) use binding::{Binding, Resource, STORAGE, UNIFORM, buffer_type, layout_entries, texture_type};
pub(crate) use buffer::Buffer;
pub(crate) use mirror::Mirror;
pub(crate) use pipeline::{Kernel, MOST_GROUPS, RenderPipeline, depth_test, in_rows};
pub(crate) use ranges::Ranges;
pub(crate) use read_back::ReadBack;
pub(crate) use table::{TABLE, TABLE_WIDTH, Table, TableMirror};
pub(crate) use texture::{DEPTH, Layers, cleared, color_target, depth_target};
pub(crate) use verdict::{Author, Verdict};

/// The host's device and queue.
#[derive(Clone, Debug)]
pub(crate) struct Gpu {
    pub device: wgpu::Device,
    pub queue: wgpu::Queue,
    pub limits: wgpu::Limits,
    pub backend: wgpu::Backend,
}
