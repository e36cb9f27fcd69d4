//! One attribute in a buffer of the host's, and how it is bound.

use crate::{
    error::{Error, require},
    gpu::Gpu,
};

/// One attribute in a buffer of the host's, which needs the usage `VERTEX`. It holds 32-bit floats, unless it is
/// given with a format.
#[derive(Clone, Debug)]
pub struct VertexStream {
    pub(crate) buffer: wgpu::Buffer,
    pub(crate) offset: u64,
    pub(crate) stride: u64,
}

impl VertexStream {
    /// The first vertex's attribute is `offset` bytes in, and the next follows every `stride` bytes. Both
    /// are multiples of 4. On Metal the buffer must be at least a whole stride long for each vertex.
    pub fn new(buffer: &wgpu::Buffer, offset: u64, stride: u64) -> Self {
        Self { buffer: buffer.clone(), offset, stride }
    }

    /// The layout for an attribute of `bytes`, and the slice to bind with it.
    pub(crate) fn bound(&self, bytes: u64) -> (StreamLayout, u64) {
        let layout = StreamLayout::new(self.offset, self.stride, bytes);
        (layout, self.offset - layout.offset)
    }

    /// Checks that the stream holds `vertices` attributes of `bytes` each.
    pub(super) fn validate(&self, name: &str, bytes: u64, vertices: u64, gpu: &Gpu) -> Result<(), Error> {
        let Self { buffer, offset, stride } = self;
        let usable = buffer.usage().contains(wgpu::BufferUsages::VERTEX);
        require(usable, format_args!("the buffer of {name} needs the usage VERTEX"))?;
        let strides = bytes..=gpu.limits.max_vertex_buffer_array_stride.into();
        require(
            offset % 4 == 0 && stride % 4 == 0 && strides.contains(stride),
            format_args!(
                "{name} need an offset and a stride in multiples of 4, the stride in {strides:?}; they have {offset} and {stride}"
            ),
        )?;
        let end = offset.saturating_add((vertices - 1) * stride + bytes);
        require(
            end <= buffer.size(),
            format_args!("{name} end at byte {end} of a buffer of {}", buffer.size()),
        )?;
        require(
            gpu.backend != wgpu::Backend::Metal || vertices * stride <= buffer.size(),
            format_args!(
                "Metal reads only whole strides: pad the buffer of {name} to {} bytes",
                vertices * stride
            ),
        )
    }
}

/// An attribute as a pipeline knows it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct StreamLayout {
    pub stride: u64,
    /// Within the stride.
    pub offset: u64,
}

impl StreamLayout {
    /// On Metal, wgpu reads the vertex `index` only if `index < bytes bound / stride`. Bound from the attribute
    /// itself, an interleaved buffer's last vertex would fail that. So the attribute goes as late in its stride
    /// as it can, and the binding starts that much earlier.
    fn new(offset: u64, stride: u64, bytes: u64) -> Self {
        Self { stride, offset: offset.min(stride - bytes.next_multiple_of(4)) }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(crate::seeded(2000))]

        #[test]
        fn metal_reads_every_vertex_of_any_stream_that_is_accepted(
            (offset, floats, gap, vertices) in (0..40u64, 1..=4u64, 0..12u64, 1..6u64),
        ) {
            let (offset, bytes, stride) = (4 * offset, 4 * floats, 4 * (floats + gap));
            let shortest = (offset + (vertices - 1) * stride + bytes).max(vertices * stride);
            let layout = StreamLayout::new(offset, stride, bytes);
            let start = offset - layout.offset;
            prop_assert!(layout.offset + bytes <= stride && start.is_multiple_of(4));
            prop_assert!((shortest - start) / stride >= vertices);
        }
    }
}
