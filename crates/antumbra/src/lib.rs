#![doc = include_str!("../README.md")]

// The packages for other versions of wgpu take this file as a module, and reach these through a glob.
pub(crate) mod camera;
pub(crate) mod casters;
pub(crate) mod depth_buffer;
pub(crate) mod error;
pub(crate) mod filter;
pub(crate) mod geometry;
pub(crate) mod gpu;
pub(crate) mod handle;
pub(crate) mod light;
pub(crate) mod maps;
pub(crate) mod mask;
pub(crate) mod matrix;
pub(crate) mod packed_light;
pub(crate) mod plan;
pub(crate) mod projection;
pub(crate) mod records;
pub(crate) mod resolve;
pub(crate) mod settings;
pub(crate) mod shader;
pub(crate) mod shadows;
pub(crate) mod statistics;
pub(crate) mod support;
pub(crate) mod technique;
pub(crate) mod view;

pub use camera::Camera;
pub use casters::{Caster, Cutout, Indices, Mesh, VertexIndex, VertexStream};
pub use error::Error;
pub use glam;
pub use handle::{CasterId, LightId, MeshId, ViewId};
pub use light::{Light, MAX_LIGHTS};
pub use maps::draw::host::HostMap;
pub use matrix::Matrix;
pub use settings::{Bias, Filter, Lighting, Projection, Settings, Storage};
pub use shadows::{Resolved, Shadows};
pub use statistics::{GpuWork, Measurement, Statistics};
pub use view::diagnosis::Diagnosis;
pub use wgpu;

/// The same `cases` random inputs on every run.
#[cfg(test)]
fn seeded(cases: u32) -> proptest::test_runner::Config {
    let rng_seed = proptest::test_runner::RngSeed::Fixed(1);
    proptest::test_runner::Config { cases, rng_seed, failure_persistence: None, ..Default::default() }
}
