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

/// Says so if the last frame's shadows fell short, for lack of memory or of time.
fn report_shortfalls(renderer: &Renderer) -> Result<()> {
    let Some(statistics) = renderer.statistics() else { return Ok(()) };
    let percent = 100.0 * statistics.resolution;
    if let Some(limit) = statistics.memory_limit {
        let limit = output::mebibytes(limit);
        output::report(
            "warning",
            format_args!(
                "the GPU ran out of memory, so the maps have {percent:.0}% of their resolution, in {limit:.0} MiB"
            ),
        );
    } else if statistics.resolution < 1.0 {
        output::report(
            "note",
            format_args!("the maps have {percent:.0}% of their resolution, to fit --memory-budget"),
        );
    }
    let unfinished = renderer.work()?.unfinished_pixels;
    if unfinished > 0 {
        output::report(
            "note",
            format_args!(
                "the exact filter met too many triangles in {unfinished} pixels, which show the maps' shadows"
            ),
        );
    }
    Ok(())
}
