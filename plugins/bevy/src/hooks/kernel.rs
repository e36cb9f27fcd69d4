//! The plug-in's small compute shaders.

use antumbra::wgpu;
use bevy::utils::default;

#[derive(Clone)]
pub(super) struct Kernel(wgpu::ComputePipeline);

impl Kernel {
    pub fn new(device: &wgpu::Device, shader: wgpu::ShaderModuleDescriptor) -> Self {
        Self(device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
            label: shader.label,
            layout: None,
            module: &device.create_shader_module(shader),
            entry_point: None,
            compilation_options: default(),
            cache: None,
        }))
    }

    /// `resources` are its bindings, from 0 on.
    pub fn bind<const N: usize>(
        &self,
        device: &wgpu::Device,
        resources: [wgpu::BindingResource; N],
    ) -> wgpu::BindGroup {
        let entries = resources
            .into_iter()
            .zip(0..)
            .map(|(resource, binding)| wgpu::BindGroupEntry { binding, resource });
        device.create_bind_group(&wgpu::BindGroupDescriptor {
            label: Some("antumbra"),
            layout: &self.0.get_bind_group_layout(0),
            entries: &Vec::from_iter(entries),
        })
    }

    /// Runs it once for each group.
    pub fn run(&self, encoder: &mut wgpu::CommandEncoder, groups: &[wgpu::BindGroup], [x, y, z]: [u32; 3]) {
        let mut pass = encoder.begin_compute_pass(&wgpu::ComputePassDescriptor {
            label: Some("antumbra"),
            timestamp_writes: None,
        });
        pass.set_pipeline(&self.0);
        for group in groups {
            pass.set_bind_group(0, group, &[]);
            pass.dispatch_workgroups(x, y, z);
        }
    }
}
