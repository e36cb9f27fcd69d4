//! The rules, a file for each compiler or kind of analysis.

mod automatic_layout;
mod continuing;
mod hlsl_inputs;
mod hlsl_memory;
mod limits;
mod metal;
mod precedence;
mod translation;
mod uniformity;

pub(crate) use automatic_layout::check as check_automatic_layout;
pub(crate) use limits::storage_buffers;

use crate::{Fault, shader::Shader};

pub(crate) fn check(shader: &Shader) -> Vec<Fault> {
    let mut faults = Vec::new();
    for check in [
        continuing::check,
        hlsl_inputs::check,
        hlsl_memory::check,
        limits::check,
        metal::check,
        precedence::check,
        translation::check,
        uniformity::check,
    ] {
        check(shader, &mut faults);
    }
    faults
}

/// With `broken` in place of each `$`, the shader breaks `rule` and no other. With `mended`, it breaks none.
#[cfg(test)]
#[track_caller]
pub(crate) fn assert_mends(rule: &str, shader: &str, broken: &str, mended: &str) {
    let faults = crate::faults(&shader.replace('$', broken));
    assert!(
        !faults.is_empty() && faults.iter().all(|fault| fault.rule.name == rule),
        "{broken}: {faults:#?}"
    );
    assert_eq!(crate::faults(&shader.replace('$', mended)), [], "{mended}");
}
