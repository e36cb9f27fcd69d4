//! Finds the WGSL that DirectX 12, Metal or a browser would refuse or get wrong, with no GPU.
//!
//! None of their compilers is run. A module is validated as core WebGPU, translated as wgpu would translate
//! it, and searched for the constructs that are known to fail on FXC, DXC, Metal or Tint, or in naga 29 to 31.
//!
//! ```
//! let faults = antumbra_lint::faults("fn store(i: u32) { var v: vec2f; v[i] = 1.0; }");
//! assert_eq!((faults[0].rule.name, faults[0].function.as_deref()), ("indexed-store", Some("store")));
//! ```

mod fault;
mod hlsl;
mod rules;
mod shader;

pub use fault::{Fault, Rule};
pub use hlsl::{Hlsl, hlsl_for_dxc};
use shader::Shader;

/// Every fault in a module, each once. One that does not validate has that fault alone.
pub fn faults(wgsl: &str) -> Vec<Fault> {
    faults_by(rules::check, wgsl)
}

/// The further faults that a module has if its pipelines take their layout from it, with `layout: None`.
pub fn automatic_layout_faults(wgsl: &str) -> Vec<Fault> {
    faults_by(rules::check_automatic_layout, wgsl)
}

fn faults_by(check: fn(&Shader) -> Vec<Fault>, wgsl: &str) -> Vec<Fault> {
    let mut faults = Shader::new(wgsl).map_or_else(|fault| vec![fault], |shader| check(&shader));
    faults.sort();
    faults.dedup();
    faults
}

/// The most storage buffers that any entry point uses, to hold against a limit below WebGPU's own.
///
/// # Panics
///
/// If the module does not validate.
pub fn storage_buffers(wgsl: &str) -> usize {
    let shader = Shader::new(wgsl).unwrap_or_else(|fault| panic!("{fault}"));
    shader.entry_points().map(|(_, body)| rules::storage_buffers(&body)).max().unwrap_or(0)
}
