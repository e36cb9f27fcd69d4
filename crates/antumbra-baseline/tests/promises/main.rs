//! The promised Rust and WGSL. The tests of `antumbra-cli` hold its flags and JSON keys.

mod rust;
mod wgsl;

use std::path::{Path, PathBuf};

fn in_repository(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(path)
}
