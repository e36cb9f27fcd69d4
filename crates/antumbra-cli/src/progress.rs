//! Progress bars on standard error, which show only in a terminal.

use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

/// A bar of `steps` that clears itself when dropped.
pub fn bar(message: &'static str, steps: u64) -> ProgressBar {
    let style = ProgressStyle::with_template("{msg} [{bar:32}] {percent}%, {eta} left")
        .unwrap_or_else(|_| ProgressStyle::default_bar());
    ProgressBar::new(steps)
        .with_style(style.progress_chars("=> "))
        .with_message(message)
        .with_finish(ProgressFinish::AndClear)
}

/// Runs the ray tracer over a picture of `size`, with a bar.
pub fn traced<T>(
    size: [u32; 2],
    trace: impl FnOnce(&(dyn Fn(u32) -> bool + Sync)) -> Option<T>,
) -> anyhow::Result<T> {
    let bar = bar("ray tracing", size[1].into());
    let advance = |rows: u32| {
        bar.inc(rows.into());
        true
    };
    trace(&advance).ok_or_else(|| anyhow::anyhow!("ray tracing was cancelled"))
}
