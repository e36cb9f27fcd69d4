//! What an adapter and a device must offer. All of it is part of core WebGPU.

use wgpu::DownlevelFlags;

use crate::{Error, gpu::MOST_GROUPS};

/// The most storage buffers that one of the library's shaders binds.
///
/// wgpu 31 also has a limit for the vertex stage and one for the fragment stage. Neither is checked: outside WebGPU's
/// compatibility mode, which wgpu does not offer, a device sets both to the limit for any stage.
pub(crate) const STORAGE_BUFFERS: usize = 6;

pub(crate) fn check_backend(backend: wgpu::Backend) -> Result<(), Error> {
    const LACK: &str = "plain loads from depth textures (wgpu cannot translate them for OpenGL or WebGL; \
                        choose Vulkan, Metal, DirectX 12 or WebGPU)";
    if backend == wgpu::Backend::Gl { Err(Error::Unsupported(LACK.into())) } else { Ok(()) }
}

pub(crate) fn check_flags(flags: DownlevelFlags) -> Result<(), Error> {
    let needs = [
        (DownlevelFlags::COMPUTE_SHADERS, "compute shaders"),
        (DownlevelFlags::INDIRECT_EXECUTION, "indirect draws"),
        (DownlevelFlags::FRAGMENT_STORAGE, "storage buffers in fragment shaders"),
        (DownlevelFlags::FRAGMENT_WRITABLE_STORAGE, "writing to storage buffers in fragment shaders"),
        (DownlevelFlags::VERTEX_STORAGE, "storage buffers in vertex shaders"),
    ];
    let lacking = needs.into_iter().find(|&(flag, _)| !flags.contains(flag));
    lacking.map_or(Ok(()), |(_, name)| Err(Error::Unsupported(name.into())))
}

pub(crate) fn check_limits(limits: &wgpu::Limits) -> Result<(), Error> {
    let needs = [
        ("max_compute_invocations_per_workgroup", limits.max_compute_invocations_per_workgroup.into(), 64),
        (
            "max_compute_workgroups_per_dimension",
            limits.max_compute_workgroups_per_dimension.into(),
            MOST_GROUPS.into(),
        ),
        (
            "max_storage_buffers_per_shader_stage",
            limits.max_storage_buffers_per_shader_stage.into(),
            STORAGE_BUFFERS as u64,
        ),
        (
            "max_uniform_buffer_binding_size",
            limits.max_uniform_buffer_binding_size,
            crate::records::FRAME_BYTES as u64,
        ),
        ("max_texture_array_layers", limits.max_texture_array_layers.into(), 256),
        ("max_bind_groups", limits.max_bind_groups.into(), 3),
    ];
    let lacking = needs.into_iter().find(|&(_, has, needed)| has < needed);
    lacking.map_or(Ok(()), |(name, has, needed)| {
        Err(Error::Unsupported(format!("a `{name}` of {needed} (it has {has})")))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn gl_is_refused_with_the_reason_and_no_other_back_end_is() {
        for backend in wgpu::Backend::ALL {
            let reason = check_backend(backend).err().map(|error| error.to_string());
            assert_eq!(reason.is_some_and(|reason| reason.contains("OpenGL")), backend == wgpu::Backend::Gl);
        }
    }

    #[test]
    fn core_webgpu_is_enough_and_what_is_lacking_is_named() {
        assert_eq!(
            check_flags(DownlevelFlags::compliant()).and(check_limits(&wgpu::Limits::default())),
            Ok(())
        );
        let error =
            check_flags(DownlevelFlags::compliant() - DownlevelFlags::INDIRECT_EXECUTION).unwrap_err();
        assert!(error.to_string().contains("indirect draws"), "{error}");
        let error = check_limits(&wgpu::Limits::downlevel_defaults()).unwrap_err();
        assert!(error.to_string().contains("max_storage_buffers_per_shader_stage"), "{error}");
    }
}
