//! The library through its public API, on a device with default limits and no optional feature.

mod area_lights;
mod bindings;
mod blur;
mod caching;
mod cameras;
mod crowds;
mod diagnosis;
mod distance;
mod draws;
mod edits;
mod exact;
mod examples;
mod host_casters;
mod hosts;
mod kernels;
mod lenses;
mod levels;
mod memory;
mod meshes;
mod orders;
mod packing;
mod quality;
mod refusals;
mod resolve;
mod rig;
mod sides;
mod soft_silhouettes;
mod traced;
#[path = "../../src/gpu/version.rs"]
mod version;
mod vertices;

use proptest::test_runner::{Config, RngSeed};

/// The same `cases` random inputs on every run. A failure is not shrunk, since each try draws frames.
fn seeded(cases: u32) -> Config {
    Config {
        cases,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        max_shrink_iters: 0,
        ..Default::default()
    }
}
