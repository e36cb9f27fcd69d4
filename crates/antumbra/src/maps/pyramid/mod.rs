//! Sums the maps of lights that have a size up in pyramids, from which wide penumbras are filtered. Only what was
//! drawn is summed again, and a view with no such light runs nothing.

use super::work::{PASS_BYTES, Work, WorkBuffers};
use crate::{
    MAX_LIGHTS, Settings,
    gpu::{Binding, Buffer, Gpu, Kernel, Layers, Resource},
    records::{MAPS_PER_LIGHT, MapsRecord},
    shader::Shader,
    statistics::{Ledger, Step},
};

pub(crate) const NODE_TEXELS: u32 = 8;
pub(crate) const LEVELS: u32 = 8;
pub(crate) const NODE_BYTES: usize = 8;
pub(crate) const THREADS: u32 = 64;
/// Workgroups that share level 0 of all maps: enough to fill a GPU, and few enough to be cheap when idle.
const BASE_GROUPS: u32 = 2048;

/// The head of `AntumbraStore`, which the nodes follow.
pub(crate) const STORE_HEAD_BYTES: usize = MAX_LIGHTS * size_of::<MapsRecord>();

/// As `antumbra_node_side`.
fn node_side(map_size: u32) -> u32 {
    2 * map_size.div_ceil(2 * NODE_TEXELS)
}

/// As `antumbra_nodes_per_map`.
pub(crate) fn nodes_per_map(map_size: u32) -> u32 {
    let side = node_side(map_size);
    side * (2 * side + LEVELS)
}

#[derive(Debug)]
pub(crate) struct Kernels {
    base: Kernel,
    upper: Kernel,
    around: Kernel,
}

impl Kernels {
    pub fn new(gpu: &Gpu, settings: &Settings) -> Self {
        Self {
            base: Kernel::new(gpu, Shader::PyramidBase, settings),
            upper: Kernel::new(gpu, Shader::PyramidUpper, settings),
            around: Kernel::new(gpu, Shader::PyramidAround, settings),
        }
    }
}

/// What building reads and writes.
pub(crate) struct Inputs<'a> {
    pub frame: &'a Buffer,
    pub store: &'a Buffer,
    pub buffers: &'a WorkBuffers,
    pub atlas: &'a Layers,
}

/// One view's bind groups.
#[derive(Debug, Default)]
pub(crate) struct Pyramids {
    base: Binding,
    upper: Binding,
    around: Binding,
}

impl Pyramids {
    /// The kernels number the lights from `first_light`.
    pub fn bind(&mut self, gpu: &Gpu, kernels: &Kernels, inputs: &Inputs, first_light: u32) {
        let first_pass = u64::from(first_light) * (MAPS_PER_LIGHT * PASS_BYTES) as u64;
        let resources = [
            inputs.frame.resource(),
            Resource::Tail(inputs.buffers.passes.raw.clone(), first_pass),
            inputs.store.resource(),
            inputs.buffers.cells.resource(),
            Resource::Texture(inputs.atlas.array.clone()),
        ];
        self.base.update(gpu, &kernels.base.layout, &resources);
        self.upper.update(gpu, &kernels.upper.layout, &resources[..3]);
        self.around.update(gpu, &kernels.around.layout, &resources[..3]);
    }

    pub fn encode(
        &self,
        kernels: &Kernels,
        work: &Work,
        lights: u32,
        ledger: &Ledger,
        encoder: &mut wgpu::CommandEncoder,
    ) {
        let (side, maps) = (node_side(work.summed_side), work.most_maps);
        let groups = (side * side).div_ceil(THREADS).min(BASE_GROUPS.div_ceil(maps * lights));
        let mut pass = ledger.begin_compute(encoder, Step::Draw);
        kernels.base.dispatch(&mut pass, &self.base, [groups, maps, lights]);
        kernels.upper.dispatch(
            &mut pass,
            &self.upper,
            [side.div_ceil(1 << (LEVELS - 1)).pow(2), maps, lights],
        );
        kernels.around.dispatch(&mut pass, &self.around, [groups.div_ceil(16), maps, lights]);
    }
}
