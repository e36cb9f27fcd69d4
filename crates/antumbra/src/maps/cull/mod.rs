//! Culls on the GPU, into one list and the indirect draws that read it.
//!
//! 1. `parts.wgsl` lists *candidates*: the parts that lie over a map's cells that lack casters.
//! 2. `clusters.wgsl` chooses each candidate's level of detail, tests its clusters, keeps the answers, and counts them for each map.
//! 3. `allot.wgsl` gives each map its range of the list.
//! 4. `fill.wgsl` writes the list.

use super::work::Work;
use crate::{
    casters::LEAF_PARTS,
    gpu::{Gpu, Kernel},
    shader::{Shader, Shaders},
};

const THREADS: u32 = 64;
/// Threads that share a candidate. With one for each cluster, a crowd of small meshes would leave most of them idle.
const CANDIDATE_THREADS: u32 = 8;
/// Enough workgroups to fill a GPU several times over. Past it, each takes more leaves or candidates.
const ENOUGH_GROUPS: u32 = 8192;

pub(super) fn define(shaders: &mut Shaders) {
    shaders.define("CULL_THREADS", THREADS).define("CANDIDATE_THREADS", CANDIDATE_THREADS);
}

/// The workgroups that share the leaves, for each map.
pub(crate) fn leaf_groups(work: &Work) -> u32 {
    let leaves_each = work.leaf_count.saturating_mul(work.maps.len() as u32) / ENOUGH_GROUPS;
    work.leaf_count.div_ceil(leaves_each.clamp(1, LEAF_PARTS as u32))
}

/// The workgroups that share all maps' candidates.
pub(crate) fn candidate_groups(work: &Work) -> u32 {
    work.room.candidates.div_ceil((THREADS / CANDIDATE_THREADS).into()).min(ENOUGH_GROUPS.into()) as u32
}

#[derive(Debug)]
pub(crate) struct Kernels {
    pub parts: Kernel,
    pub clusters: Kernel,
    pub allot: Kernel,
    pub fill: Kernel,
}

impl Kernels {
    pub fn new(gpu: &Gpu, shaders: &Shaders) -> Self {
        let kernel = |file| Kernel::new(gpu, shaders, Shader::File(file));
        Self {
            parts: kernel("maps/cull/parts"),
            clusters: kernel("maps/cull/clusters"),
            allot: kernel("maps/cull/allot"),
            fill: kernel("maps/cull/fill"),
        }
    }
}
