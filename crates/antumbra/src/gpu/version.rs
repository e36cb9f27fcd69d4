//! All that differs between wgpu 29, 30 and 31. The packages for 29 and 31 build this same source, and set
//! `wgpu_29` or `wgpu_31`. The tests and the examples use this file too.

/// One of `VertexState::buffers`.
#[cfg(wgpu_29)]
pub type VertexBuffer<'a> = wgpu::VertexBufferLayout<'a>;
/// One of `VertexState::buffers`.
#[cfg(not(wgpu_29))]
pub type VertexBuffer<'a> = Option<wgpu::VertexBufferLayout<'a>>;

pub fn vertex_buffer(
    array_stride: u64,
    step_mode: wgpu::VertexStepMode,
    attributes: &[wgpu::VertexAttribute],
) -> VertexBuffer<'_> {
    VertexBuffer::from(wgpu::VertexBufferLayout { array_stride, step_mode, attributes })
}

/// The contents of a buffer that is mapped.
pub fn mapped(buffer: &wgpu::Buffer) -> Option<wgpu::BufferView> {
    #[cfg(wgpu_29)]
    return Some(buffer.get_mapped_range(..));
    #[cfg(not(wgpu_29))]
    buffer.get_mapped_range(..).ok()
}

/// A 2D texture with one level and one sample. `size` is its width, height and layers.
pub fn texture(
    format: wgpu::TextureFormat,
    [width, height, depth_or_array_layers]: [u32; 3],
    usage: wgpu::TextureUsages,
) -> wgpu::TextureDescriptor<'static> {
    wgpu::TextureDescriptor {
        label: None,
        size: wgpu::Extent3d { width, height, depth_or_array_layers },
        mip_level_count: 1,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D2,
        format,
        usage,
        view_formats: &[],
        #[cfg(wgpu_31)]
        texture_binding_view_dimension: None,
    }
}
