//! The largest scene that [`load`](crate::load()) accepts. Each limit is checked before the memory is taken.

/// Bytes in one file: the scene, a buffer, a material library or an image.
pub const FILE_BYTES: u64 = 4 << 30;

/// Bytes of all that a scene's files decode to: buffers, vertices, texels and keyframes.
pub const DECODED_BYTES: u64 = 16 << 30;

/// Triangles held in memory, where a mesh counts once however often it is placed.
pub const STORED_TRIANGLES: u64 = 100_000_000;

/// Triangles drawn, instances counted.
pub const DRAWN_TRIANGLES: u64 = 4_000_000_000;

/// Instances of meshes.
pub const INSTANCES: u64 = 4_000_000;

/// Texels on a side of a texture.
pub const TEXTURE_SIDE: u32 = 16_384;

/// Levels of nodes within nodes.
pub const NESTING: usize = 4096;

/// Corners of one OBJ or PLY polygon.
pub const POLYGON_CORNERS: usize = 65_536;

/// Elements of a glTF accessor that has no buffer view, and so no bytes to vouch for its count.
pub const UNBACKED_ELEMENTS: usize = 1 << 24;

/// The magnitude of a coordinate or of an entry in a transform. The product of two still fits an `f32`.
pub const MAGNITUDE: f32 = 1e15;

/// Whether every number is within [`MAGNITUDE`], which NaN is not.
pub(crate) fn in_range(numbers: &[f32]) -> bool {
    numbers.iter().all(|number| number.abs() <= MAGNITUDE)
}
