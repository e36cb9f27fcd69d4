//! What the tests hold every change against. It is kept as text, in the folder `stored`.

mod errors;
mod promises;
mod table;

use std::path::{Path, PathBuf};

pub use errors::hold_error;
pub use promises::hold_promises;

fn stored(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("stored").join(name)
}
