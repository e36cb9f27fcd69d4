//! The textures behind one view's atlas.

use super::{
    Layout, Pipelines,
    storage::{COVERAGE, DEPTH, FIELD},
};
use crate::gpu::{Buffer, Gpu, Layers, Resource};

#[derive(Debug)]
pub(crate) struct Textures {
    /// Depth or distance, which every filter reads.
    pub maps: Layers,
    pub(super) extra: Extra,
}

/// What a [`Layout`] needs besides. Scratch textures have one layer, which all maps use in turn.
#[derive(Debug)]
pub(super) enum Extra {
    None,
    Distance {
        scratch_depth: Layers,
    },
    Silhouette {
        field: Layers,
        scratch_depth: Layers,
        depths: wgpu::BindGroup,
    },
    /// The groups read `coverage`, `scratch` and `blurred`.
    Blur {
        coverage: Layers,
        scratch: Layers,
        blurred: Layers,
        groups: [wgpu::BindGroup; 3],
    },
}

impl Textures {
    pub fn new(gpu: &Gpu, pipelines: &Pipelines, frame: &Buffer, size: [u32; 3]) -> Self {
        let [width, height, count] = size;
        let layers = |format, size| Layers::new(gpu, "antumbra maps", format, size);
        let maps = layers(if let Layout::Distance(format) = pipelines.layout { format } else { DEPTH }, size);
        let scratch_depth = || layers(DEPTH, [width, height, 1]);
        let extra = match pipelines.layout {
            Layout::Depth => Extra::None,
            Layout::Distance(_) => Extra::Distance { scratch_depth: scratch_depth() },
            Layout::Silhouette => {
                let depths = gpu.bind(&pipelines.depths_layout, &[Resource::Texture(maps.array.clone())]);
                Extra::Silhouette { field: layers(FIELD, size), scratch_depth: scratch_depth(), depths }
            }
            Layout::Blur => {
                let coverage = layers(COVERAGE, [width, height, 1]);
                let [scratch, blurred] =
                    [1, count].map(|count| layers(COVERAGE, [width / 2, height / 2, count]));
                let groups = [&coverage, &scratch, &blurred].map(|source| {
                    let sampler = Resource::Sampler(pipelines.smooth.clone());
                    gpu.bind(
                        &pipelines.blur_layout,
                        &[frame.resource(), Resource::Texture(source.array.clone()), sampler],
                    )
                });
                Extra::Blur { coverage, scratch, blurred, groups }
            }
        };
        Self { maps, extra }
    }

    /// The second texture that the filter reads: the distance field or the blurred coverage.
    pub fn second(&self) -> Option<&Layers> {
        match &self.extra {
            Extra::Silhouette { field, .. } => Some(field),
            Extra::Blur { blurred, .. } => Some(blurred),
            Extra::None | Extra::Distance { .. } => None,
        }
    }

    pub fn bytes(&self) -> u64 {
        let scratch = match &self.extra {
            Extra::None => 0,
            Extra::Distance { scratch_depth } | Extra::Silhouette { scratch_depth, .. } => {
                scratch_depth.bytes()
            }
            Extra::Blur { coverage, scratch, .. } => coverage.bytes() + scratch.bytes(),
        };
        self.maps.bytes() + self.second().map_or(0, Layers::bytes) + scratch
    }
}
