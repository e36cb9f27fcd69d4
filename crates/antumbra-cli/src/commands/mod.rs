//! A module for each command.

pub mod bench;
pub mod check;
pub mod compare;
pub mod info;
pub mod render;
#[cfg(feature = "viewer")]
pub mod view;

use antumbra_render::{Error, Gpu, Renderer};
use anyhow::{Result, anyhow};

use crate::output;

/// The device, or the ways to do without one.
fn gpu() -> Result<Gpu> {
    Gpu::new().map_err(|error| match error {
        Error::NoAdapter => anyhow!("{error}; `antumbra render --traced` needs no GPU"),
        other => other.into(),
    })
}

/// Says so if the memory budget cost resolution.
fn warn_over_budget(renderer: &Renderer) {
    if let Some(statistics) = renderer.statistics().filter(|statistics| statistics.resolution < 1.0) {
        let percent = 100.0 * statistics.resolution;
        output::report(
            "note",
            format_args!("the maps have {percent:.0}% of their resolution, to fit --memory-budget"),
        );
    }
}
