//! The rig's shaders, which read the shadows back.

use antumbra::ViewId;
use glam::{Vec3, Vec4};
use wgpu::BufferUsages;

use super::{Rig, buffer};
use crate::version;

impl Rig {
    pub fn shader(&self, wgsl: &str) -> wgpu::ShaderModule {
        self.device.create_shader_module(wgpu::ShaderModuleDescriptor {
            label: None,
            source: wgpu::ShaderSource::Wgsl(wgsl.into()),
        })
    }

    pub fn layout(&self, entries: &[wgpu::BindGroupLayoutEntry]) -> wgpu::BindGroupLayout {
        self.device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor { label: None, entries })
    }

    pub fn group(&self, layout: &wgpu::BindGroupLayout, entries: &[wgpu::BindGroupEntry]) -> wgpu::BindGroup {
        self.device.create_bind_group(&wgpu::BindGroupDescriptor { label: None, layout, entries })
    }

    pub fn pipeline_layout(
        &self,
        bind_group_layouts: &[Option<&wgpu::BindGroupLayout>],
    ) -> wgpu::PipelineLayout {
        self.device.create_pipeline_layout(&wgpu::PipelineLayoutDescriptor {
            bind_group_layouts,
            ..Default::default()
        })
    }

    pub fn compute_pipeline(
        &self,
        wgsl: &str,
        groups: &[Option<&wgpu::BindGroupLayout>],
    ) -> wgpu::ComputePipeline {
        self.device.create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
            label: None,
            layout: Some(&self.pipeline_layout(groups)),
            module: &self.shader(wgsl),
            entry_point: None,
            compilation_options: Default::default(),
            cache: None,
        })
    }

    /// Runs the WGSL function `body`, from `input: vec4f` to `f32`, on each input. It can use the library's WGSL
    /// for `view`, and read `texture`.
    pub fn compute(
        &self,
        view: ViewId,
        texture: Option<&wgpu::TextureView>,
        body: &str,
        inputs: &[Vec4],
    ) -> Vec<f32> {
        let lookup =
            (self.shadows.wgsl(0), self.shadows.bind_group_layout(), self.shadows.bind_group(view).unwrap());
        self.compute_with(lookup, texture, body, inputs)
    }

    /// As `compute`, with the WGSL that reads the resolve's result.
    pub fn compute_resolved(&self, body: &str, inputs: &[Vec4]) -> Vec<f32> {
        let resolved = self.shadows.resolved();
        let read = (resolved.wgsl(0), resolved.bind_group_layout(), resolved.bind_group(self.view).unwrap());
        self.compute_with(read, None, body, inputs)
    }

    fn compute_with(
        &self,
        (shadows_wgsl, shadows_layout, shadows_group): (String, &wgpu::BindGroupLayout, &wgpu::BindGroup),
        texture: Option<&wgpu::TextureView>,
        body: &str,
        inputs: &[Vec4],
    ) -> Vec<f32> {
        let wgsl = format!(
            "{shadows_wgsl}
            @group(1) @binding(0) var<storage, read_write> values: array<vec4f>;
            @group(1) @binding(1) var texture: texture_2d_array<f32>;
            fn evaluate(input: vec4f) -> f32 {{ {body} }}
            @compute @workgroup_size(64)
            fn main(@builtin(global_invocation_id) id: vec3u) {{
                if id.x < arrayLength(&values) {{ values[id.x].x = evaluate(values[id.x]); }}
            }}"
        );
        let values = buffer(&self.device, inputs, BufferUsages::STORAGE | BufferUsages::COPY_SRC);
        let storage = buffer_entry(
            0,
            wgpu::ShaderStages::COMPUTE,
            wgpu::BufferBindingType::Storage { read_only: false },
        );
        let ty = wgpu::BindingType::Texture {
            sample_type: wgpu::TextureSampleType::Float { filterable: false },
            view_dimension: wgpu::TextureViewDimension::D2Array,
            multisampled: false,
        };
        let types = [storage, wgpu::BindGroupLayoutEntry { binding: 1, ty, ..storage }];
        let resources =
            [values.as_entire_binding()].into_iter().chain(texture.map(wgpu::BindingResource::TextureView));
        let entries: Vec<_> = resources
            .zip(0..)
            .map(|(resource, binding)| wgpu::BindGroupEntry { binding, resource })
            .collect();
        let layout = &self.layout(&types[..entries.len()]);
        let mut pipelines = self.compute_pipelines.borrow_mut();
        let pipeline = pipelines
            .entry((wgsl.clone(), texture.is_some()))
            .or_insert_with(|| self.compute_pipeline(&wgsl, &[Some(shadows_layout), Some(layout)]));
        self.dispatch(pipeline, &[shadows_group, &self.group(layout, &entries)], &values)
    }

    /// Runs a thread for each `vec4f` of `values`, and returns each one's x.
    pub fn dispatch(
        &self,
        pipeline: &wgpu::ComputePipeline,
        groups: &[&wgpu::BindGroup],
        values: &wgpu::Buffer,
    ) -> Vec<f32> {
        let count = values.size() as usize / size_of::<Vec4>();
        let mut encoder = self.encoder();
        let mut pass = encoder.begin_compute_pass(&Default::default());
        pass.set_pipeline(pipeline);
        groups.iter().zip(0..).for_each(|(&group, index)| pass.set_bind_group(index, group, &[]));
        pass.dispatch_workgroups(count.div_ceil(64) as u32, 1, 1);
        drop(pass);
        let read =
            buffer(&self.device, &vec![Vec4::ZERO; count], BufferUsages::MAP_READ | BufferUsages::COPY_DST);
        encoder.copy_buffer_to_buffer(values, 0, &read, 0, None);
        encoder.map_buffer_on_submit(&read, wgpu::MapMode::Read, .., drop);
        self.submit(encoder);
        bytemuck::pod_collect_to_vec::<u8, f32>(&version::mapped(&read).unwrap())
            .into_iter()
            .step_by(4)
            .collect()
    }

    /// A light's visibility at points that face up, to eight bits.
    pub fn probe(&self, light: u32, points: &[[f32; 3]]) -> Vec<f32> {
        let body = "let receiver = antumbra_receiver_with_derivatives(input.xyz, vec3(0.0), vec3(0.0), vec3(0.0, 1.0, 0.0), vec2(0.0));
            return round(antumbra_visibility(u32(input.w), receiver) * 255.0) / 255.0;";
        self.compute(
            self.view,
            None,
            body,
            &points.iter().map(|&point| Vec3::from(point).extend(light as f32)).collect::<Vec<_>>(),
        )
    }

    /// One light's layer of a view's mask, row by row.
    pub fn mask(&self, view: ViewId, light: u32) -> Vec<f32> {
        let wgpu::Extent3d { width, height, .. } = self.shadows.mask(view).unwrap().texture().size();
        let pixels: Vec<_> = (0..width * height)
            .map(|index| glam::uvec4(index % width, index / width, light, 0).as_vec4())
            .collect();
        self.compute(
            view,
            self.shadows.mask(view).ok(),
            "return textureLoad(texture, vec2u(input.xy), u32(input.z), 0).r;",
            &pixels,
        )
    }
}

pub fn buffer_entry(
    binding: u32,
    visibility: wgpu::ShaderStages,
    ty: wgpu::BufferBindingType,
) -> wgpu::BindGroupLayoutEntry {
    let ty = wgpu::BindingType::Buffer { ty, has_dynamic_offset: false, min_binding_size: None };
    wgpu::BindGroupLayoutEntry { binding, visibility, ty, count: None }
}
