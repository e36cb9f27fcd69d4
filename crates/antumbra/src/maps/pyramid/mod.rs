//! Sums the maps of lights that have a size up in pyramids, from which wide penumbras are filtered.
//!
//! 1. `base.wgsl` makes the lower four levels, where texels changed.
//! 2. `upper.wgsl` makes the other four, in each map that changed.
//! 3. `around.wgsl` then notes the depths around each of that map's nodes.

use crate::{
    MAX_LIGHTS,
    gpu::{Gpu, Kernel},
    records::MapsRecord,
    shader::{Shader, Shaders},
};

const NODE_TEXELS: u32 = 8;
const LEVELS: u32 = 8;
/// The levels that one workgroup makes: from 8×8 nodes to one.
const GROUP_LEVELS: u32 = 4;
const AROUND_THREADS: u32 = 64;
pub(crate) const NODE_BYTES: usize = 8;
/// As [`nodes_per_map`] has it, for a large map.
pub(crate) const NODES_PER_TEXEL: f64 = 2.0 / (NODE_TEXELS * NODE_TEXELS) as f64;

/// The head of `AntumbraStore`, which the nodes follow.
pub(crate) const STORE_HEAD_BYTES: usize = MAX_LIGHTS * size_of::<MapsRecord>();

pub(super) fn define(shaders: &mut Shaders) {
    shaders
        .define("ANTUMBRA_NODE_TEXELS", NODE_TEXELS)
        .define("ANTUMBRA_LEVELS", LEVELS)
        .define("PYRAMID_GROUP_LEVELS", GROUP_LEVELS)
        .define("PYRAMID_THREADS", AROUND_THREADS);
}

/// As `antumbra_node_side`.
fn node_side(map_size: u32) -> u32 {
    2 * map_size.div_ceil(2 * NODE_TEXELS)
}

/// As `antumbra_nodes_per_map`.
pub(crate) fn nodes_per_map(map_size: u32) -> u32 {
    let side = node_side(map_size);
    side * (2 * side + LEVELS)
}

/// The workgroups of each of the three steps, for one map.
pub(crate) fn groups(map_size: u32) -> [u32; 3] {
    let nodes = |level: u32| node_side(map_size).div_ceil(1 << level).pow(2);
    [nodes(GROUP_LEVELS - 1), nodes(LEVELS - 1), (1..LEVELS).map(nodes).sum::<u32>().div_ceil(AROUND_THREADS)]
}

#[derive(Debug)]
pub(crate) struct Kernels {
    pub base: Kernel,
    pub upper: Kernel,
    pub around: Kernel,
}

impl Kernels {
    pub fn new(gpu: &Gpu, shaders: &Shaders) -> Self {
        let kernel = |file| Kernel::new(gpu, shaders, Shader::File(file));
        Self {
            base: kernel("maps/pyramid/base"),
            upper: kernel("maps/pyramid/upper"),
            around: kernel("maps/pyramid/around"),
        }
    }
}
