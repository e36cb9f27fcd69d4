//! What a view holds, and what the GPU did for it.

mod measurement;

pub use measurement::Measurement;
pub(crate) use measurement::Tallies;

/// What the CPU knows of a view as it was last prepared.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Statistics {
    /// Lights that reach the view, and so have maps.
    pub lights: u32,
    /// Maps that have a place in the atlas. A fit may leave some of them unused.
    pub maps: u32,
    /// Texels on a side of the largest map.
    pub largest_map: u32,
    /// The share of the wanted resolution, along one side, that the memory budget allowed: 1 within budget.
    pub resolution: f32,
    /// Once the device has run out of memory for the view's maps: the bytes to which it has lowered its budget.
    pub memory_limit: Option<u64>,
}

/// What the GPU did for one frame of a view. Cached maps cost nothing here.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct GpuWork {
    /// Triangles left after culling, summed over the maps.
    pub triangles: u64,
    /// Draws that culling left some instance in.
    pub draws: u64,
    /// Draws that the library encoded, culled or not. Each costs the CPU a call.
    pub draws_issued: u64,
    /// Maps drawn, in whole or in part.
    pub maps: u64,
    /// Texels in the parts that had to be drawn.
    pub texels: u64,
    /// Pixels of the resolve, summed over the lights, for which [`Filter::Exact`](crate::Filter::Exact) met too many
    /// triangles, and took the maps' answer.
    pub unfinished_pixels: u64,
    /// Each step's name (`fit`, `cull`, `draw`, `mask`, `resolve`) and milliseconds; empty without
    /// [`Settings::timestamps`](crate::Settings::timestamps). When lights are encoded one by one, `draw`
    /// includes whatever the host encodes between them.
    pub milliseconds: Vec<(&'static str, f64)>,
}
