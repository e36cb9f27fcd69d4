//! Compute pipelines, and passes in which each dispatch names its resources.

use super::{Bind, BindGroups, Gpu};
use crate::shader::{Shader, Shaders};

/// The most workgroups along one dimension.
pub(crate) const MOST_GROUPS: u32 = 65_535;

/// Lays `count` workgroups out in rows of [`MOST_GROUPS`]. Some at the end may be extra.
pub(crate) fn in_rows(count: usize) -> [u32; 2] {
    [MOST_GROUPS.min(count as u32), (count as u32).div_ceil(MOST_GROUPS)]
}

/// A compute pipeline with one bind group, whose layout the shader implies.
#[derive(Clone, Debug)]
pub(crate) struct Kernel {
    pipeline: wgpu::ComputePipeline,
    layout: wgpu::BindGroupLayout,
}

impl Kernel {
    pub fn new(gpu: &Gpu, shaders: &Shaders, shader: Shader) -> Self {
        let label = shader.root();
        let pipeline = gpu.device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
            label: Some(label),
            layout: None,
            module: &gpu.shader(label, shaders.source(shader)),
            entry_point: None,
            // The kernels write their workgroup memory before they read it.
            compilation_options: wgpu::PipelineCompilationOptions {
                zero_initialize_workgroup_memory: false,
                ..Default::default()
            },
            cache: None,
        });
        Self { layout: pipeline.get_bind_group_layout(0), pipeline }
    }
}

pub(crate) struct ComputePass<'a> {
    pub gpu: &'a Gpu,
    pub groups: &'a mut BindGroups,
    pub raw: wgpu::ComputePass<'a>,
}

impl ComputePass<'_> {
    /// `resources` are all that the kernel uses, in any order.
    pub fn dispatch(&mut self, kernel: &Kernel, [x, y, z]: [u32; 3], resources: &[&dyn Bind]) {
        if x > 0 && y > 0 && z > 0 {
            self.raw.set_pipeline(&kernel.pipeline);
            self.raw.set_bind_group(0, &self.groups.get(self.gpu, &kernel.layout, resources), &[]);
            self.raw.dispatch_workgroups(x, y, z);
        }
    }
}
