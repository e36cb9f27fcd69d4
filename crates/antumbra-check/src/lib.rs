//! Holds one adapter's shadows against the ray tracer: the cases of `antumbra check` and of the web page.
//!
//! ```no_run
//! # async fn check(gpu: &antumbra_render::Gpu) {
//! let mut report = antumbra_check::Report::new(gpu);
//! for case in antumbra_check::cases() {
//!     report.rows.push(case.run(gpu).await);
//! }
//! println!("{report}");
//! # }
//! ```

mod cases;
mod habit;
mod host;
mod report;
mod scenes;
mod subject;

pub use cases::{Case, cases};
pub use report::{Report, Row, Score};

/// The width and height of every picture.
const SIZE: [u32; 2] = [256, 144];
