#![doc = include_str!("../README.md")]

mod camera;
mod casters;
mod depth_buffer;
mod error;
mod filter;
mod geometry;
mod gpu;
mod handle;
mod light;
mod maps;
mod mask;
mod matrix;
mod packed_light;
mod plan;
mod projection;
mod records;
mod resolve;
mod settings;
mod shader;
mod shadows;
mod statistics;
mod support;
mod technique;
mod view;

pub use camera::Camera;
pub use casters::{Caster, Cutout, Indices, Mesh, VertexIndex, VertexStream};
pub use error::Error;
pub use handle::{CasterId, LightId, MeshId, ViewId};
pub use light::{Light, MAX_LIGHTS};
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
