//! A mesh's positions and indices on the CPU, as the host holds them.

use bytemuck::pod_read_unaligned;
use glam::Vec3;

use crate::{
    error::{Error, require},
    geometry::Bounds,
};

const POSITION_BYTES: usize = size_of::<[f32; 3]>();

/// `u16` or `u32`, for [`Mesh::from_bytes`](crate::Mesh::from_bytes).
pub trait VertexIndex: sealed::Sealed {}
impl VertexIndex for u16 {}
impl VertexIndex for u32 {}

mod sealed {
    pub trait Sealed: bytemuck::Pod {}
    impl Sealed for u16 {}
    impl Sealed for u32 {}
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct MeshData<'a> {
    /// From the first position on.
    vertices: &'a [u8],
    stride: usize,
    indices: &'a [u8],
    index_bytes: usize,
}

impl<'a> MeshData<'a> {
    pub fn new<I: VertexIndex>(vertices: &'a [u8], offset: usize, stride: usize, indices: &'a [I]) -> Self {
        let vertices = vertices.get(offset..).unwrap_or_default();
        Self { vertices, stride, indices: bytemuck::cast_slice(indices), index_bytes: size_of::<I>() }
    }

    pub fn vertex_count(&self) -> usize {
        self.vertices.len().checked_sub(POSITION_BYTES).map_or(0, |last| last / self.stride + 1)
    }

    pub fn position(&self, index: u32) -> [f32; 3] {
        pod_read_unaligned(&self.vertices[index as usize * self.stride..][..POSITION_BYTES])
    }

    pub fn indices(&self) -> impl ExactSizeIterator<Item = u32> + Clone {
        self.indices.chunks_exact(self.index_bytes).map(read_index)
    }

    pub fn triangles(&self) -> impl ExactSizeIterator<Item = [u32; 3]> + Clone {
        let size = self.index_bytes;
        let corners = move |bytes: &[u8]| [0, 1, 2].map(|corner| read_index(&bytes[corner * size..][..size]));
        self.indices.chunks_exact(3 * size).map(corners)
    }

    /// How many vertices the indices reach, and the box around those that they use.
    pub(super) fn validate(&self) -> Result<(u64, Bounds), Error> {
        let stride = self.stride;
        require(
            stride >= POSITION_BYTES,
            format_args!("a position takes {POSITION_BYTES} bytes, so a stride of {stride} is too short"),
        )?;
        let (highest, count) = (self.indices().max(), self.vertex_count());
        let known = highest.is_none_or(|highest| (highest as usize) < count);
        let highest = highest.unwrap_or(0);
        require(known, format_args!("the index {highest} is past the mesh's {count} positions"))?;
        let used = self.indices().map(|index| Vec3::from(self.position(index)));
        require(used.clone().all(Vec3::is_finite), "a mesh's positions must be finite")?;
        Ok((u64::from(highest) + 1, Bounds::around(used)))
    }
}

fn read_index(bytes: &[u8]) -> u32 {
    match *bytes {
        [first, second] => u16::from_ne_bytes([first, second]).into(),
        _ => pod_read_unaligned(bytes),
    }
}
