//! A thin layer over wgpu.

mod binding;
mod buffer;
mod pipeline;
mod texture;
mod verdict;
pub(crate) mod version;

pub(crate) use binding::{Binding, Resource, STORAGE, UNIFORM, buffer_type, texture_type};
pub(crate) use buffer::Buffer;
pub(crate) use pipeline::{Kernel, RenderPipeline, in_rows};
pub(crate) use texture::{Layers, cleared};
pub(crate) use verdict::{Author, Verdict};

/// The host's device and queue.
#[derive(Clone, Debug)]
pub(crate) struct Gpu {
    pub device: wgpu::Device,
    pub queue: wgpu::Queue,
    pub limits: wgpu::Limits,
    pub backend: wgpu::Backend,
}
