//! Translates each entry point as wgpu-hal 30 does for DirectX 12 with FXC, and for Metal.

use std::panic::{AssertUnwindSafe, catch_unwind};

use naga::{
    Binding, EntryPoint, Module, ScalarKind, ShaderStage, TypeInner,
    back::msl,
    proc::{BoundsCheckPolicies, BoundsCheckPolicy},
    valid::ModuleInfo,
};
use naga_types::VertexFormat;

use crate::{Fault, Rule, hlsl, shader::Shader};

const UNTRANSLATABLE: Rule = Rule {
    name: "untranslatable",
    why: "naga fails to write this as HLSL or MSL, so wgpu could make no pipeline of it",
    source: "`load_shader` in wgpu-hal's dx12/device.rs and metal/device.rs",
};

type Outcome = Result<(), Box<dyn std::error::Error>>;

pub(super) fn check(shader: &Shader, faults: &mut Vec<Fault>) {
    for entry in &shader.module.entry_points {
        // Some of naga's refusals are panics.
        let outcome = catch_unwind(AssertUnwindSafe(|| translate(shader, entry)));
        if let Err(error) = outcome.unwrap_or_else(|_| Err("naga panicked".into())) {
            faults.push(Fault {
                rule: &UNTRANSLATABLE,
                function: Some(entry.name.clone()),
                detail: error.to_string(),
            });
        }
    }
}

fn translate(shader: &Shader, entry: &EntryPoint) -> Outcome {
    let (module, info) = shader.only(entry)?;
    hlsl::write(&module, &info, &hlsl::options()).map_err(|error| format!("HLSL: {error}"))?;
    Ok(to_msl(&module, &info).map_err(|error| format!("MSL: {error}"))?)
}

/// `module` has one entry point.
fn to_msl(module: &Module, info: &ModuleInfo) -> Outcome {
    let restrict = BoundsCheckPolicy::Restrict;
    let options = msl::Options {
        // That of macOS 11, the first to run on Apple's own chips.
        lang_version: (2, 3),
        fake_missing_bindings: true,
        bounds_check_policies: BoundsCheckPolicies {
            index: restrict,
            buffer: restrict,
            image_load: restrict,
            binding_array: BoundsCheckPolicy::Unchecked,
        },
        zero_initialize_workgroup_memory: true,
        force_loop_bounding: true,
        ..Default::default()
    };
    let pipeline = msl::PipelineOptions {
        vertex_pulling_transform: true,
        vertex_buffer_mappings: vertex_buffer(module).into_iter().collect(),
        ..Default::default()
    };
    let (_, written) = msl::write_string(module, info, &options, &pipeline)?;
    Ok(written.entry_point_names.into_iter().try_for_each(|name| name.map(drop))?)
}

/// One buffer that feeds all the attributes of a vertex shader, if it has any.
fn vertex_buffer(module: &Module) -> Option<msl::VertexBufferMapping> {
    let entry = module.entry_points.iter().find(|entry| entry.stage == ShaderStage::Vertex)?;
    let inputs =
        entry.function.arguments.iter().flat_map(|argument| match &module.types[argument.ty].inner {
            TypeInner::Struct { members, .. } => {
                members.iter().map(|member| (&member.binding, member.ty)).collect()
            }
            _ => vec![(&argument.binding, argument.ty)],
        });
    let attributes: Vec<_> = inputs
        .filter_map(|(binding, ty)| {
            let &Some(Binding::Location { location, .. }) = binding else { return None };
            let format = match module.types[ty].inner.scalar_kind()? {
                ScalarKind::Uint => VertexFormat::Uint32x4,
                ScalarKind::Sint => VertexFormat::Sint32x4,
                _ => VertexFormat::Float32x4,
            };
            Some(msl::AttributeMapping { shader_location: location, offset: 0, format })
        })
        .collect();
    (!attributes.is_empty()).then(|| msl::VertexBufferMapping {
        stride: 16,
        attributes,
        ..Default::default()
    })
}

#[cfg(test)]
mod tests {
    use crate::rules::assert_mends;

    // https://github.com/gfx-rs/wgpu/issues/10045
    #[test]
    fn what_naga_cannot_write_is_a_fault() {
        let shader = "struct S { counts: array<$, 2> } @group(0) @binding(0) var<storage, read_write> s: S;
            @compute @workgroup_size(1) fn fine() {}
            @compute @workgroup_size(1) fn f() { let copy = s; }";
        assert_mends("untranslatable", shader, "atomic<u32>", "u32");
    }

    #[test]
    fn attributes_samplers_and_overrides_translate() {
        let shader = "override scale: f32; @id(7) override count: u32;
            @group(0) @binding(0) var picture: texture_2d<f32>; @group(0) @binding(1) var taps: sampler;
            struct In { @location(0) uv: vec2f, @location(1) n: u32 }
            @vertex fn f(in: In, @location(2) m: vec3i) -> @builtin(position) vec4f {
                return textureSampleLevel(picture, taps, in.uv * scale, f32(in.n + count) + f32(m.x));
            }";
        assert_eq!(crate::faults(shader), []);
    }
}
