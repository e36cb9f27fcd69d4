//! Writes HLSL as wgpu-hal 30 does.

use std::error::Error;

use naga::{
    Module,
    back::hlsl::{BindTarget, Options, ShaderModel, Writer, shader_stage_to_hlsl_str},
    valid::ModuleInfo,
};

use crate::shader::Shader;

/// One entry point, as a compiler takes it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Hlsl {
    /// The entry point and all that it uses.
    pub source: String,
    /// Its name in `source`, which may differ from that in WGSL.
    pub entry_point: String,
    /// Its stage and shader model, such as `cs_6_0`.
    pub profile: String,
}

/// Each entry point of a module, for the oldest shader model that DXC compiles. Workgroup memory is not
/// zeroed, as in the library's pipelines.
///
/// # Errors
///
/// If the module does not validate, or naga cannot translate it.
pub fn hlsl_for_dxc(wgsl: &str) -> Result<Vec<Hlsl>, Box<dyn Error>> {
    let shader = Shader::new(wgsl).map_err(|fault| fault.to_string())?;
    let options =
        Options { shader_model: ShaderModel::V6_0, zero_initialize_workgroup_memory: false, ..options() };
    let mut all = Vec::new();
    for entry in &shader.module.entry_points {
        let (module, info) = shader.only(entry)?;
        all.push(write(&module, &info, &options)?);
    }
    Ok(all)
}

/// wgpu-hal's options with FXC.
pub(crate) fn options() -> Options {
    Options {
        shader_model: ShaderModel::V5_1,
        // There is no pipeline layout to take the registers from, so each group is a space.
        fake_missing_bindings: true,
        // In a space that no group has.
        special_constants_binding: Some(BindTarget { space: 254, ..Default::default() }),
        zero_initialize_workgroup_memory: true,
        restrict_indexing: true,
        force_loop_bounding: true,
        ..Default::default()
    }
}

/// `module` has one entry point.
pub(crate) fn write(module: &Module, info: &ModuleInfo, options: &Options) -> Result<Hlsl, Box<dyn Error>> {
    let mut source = String::new();
    let mut written = Writer::new(&mut source, options, &Default::default()).write(module, info, None)?;
    let stage = shader_stage_to_hlsl_str(module.entry_points[0].stage);
    Ok(Hlsl {
        source,
        entry_point: written.entry_point_names.remove(0)?,
        profile: format!("{stage}_{}", options.shader_model.to_str()),
    })
}

#[cfg(test)]
mod tests {
    use super::hlsl_for_dxc;

    #[test]
    fn each_entry_point_has_its_own_text_and_its_name_in_hlsl() {
        let shader = "@vertex fn line() -> @builtin(position) vec4f { return vec4(0.0); }
            @fragment fn shade() {}
            @compute @workgroup_size(1) fn count() {}";
        let all = hlsl_for_dxc(shader).unwrap();
        let names: Vec<_> = all.iter().map(|hlsl| (&*hlsl.entry_point, &*hlsl.profile)).collect();
        assert_eq!(names, [("line_", "vs_6_0"), ("shade", "ps_6_0"), ("count", "cs_6_0")]);
        assert!(all[1].source.contains("shade(") && !all[1].source.contains("count("));
    }

    #[test]
    fn what_does_not_validate_is_an_error() {
        assert!(
            hlsl_for_dxc("fn f() -> f32 { return unknown; }").unwrap_err().to_string().contains("unknown")
        );
    }
}
