//! The pipelines and passes of `copy.wgsl`.

use std::{collections::HashMap, ops::Range};

use bytemuck::{Pod, Zeroable};
use wgpu::{LoadOp, PrimitiveTopology, TextureFormat, VertexFormat, util::DeviceExt};

use crate::{
    Cutout, Settings, VertexStream,
    casters::StreamLayout,
    gpu::{self, Buffer, Entry, Gpu, RenderPipeline, version},
    shader::{Shader, Shaders, Slot},
};

pub(super) const CORNER: TextureFormat = TextureFormat::Rgba32Float;
pub(super) const TEXEL: TextureFormat = TextureFormat::R8Unorm;

/// `Targets` in `copy.wgsl`.
#[repr(C)]
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
pub(crate) struct TargetsRecord {
    pub corner_rows: f32,
    pub stencil_width: u32,
    pub padding: [u32; 2],
}

/// What a mesh is copied from.
#[derive(Debug)]
pub(super) struct Source {
    group: wgpu::BindGroup,
    /// Each with the byte to bind it from.
    streams: Vec<(wgpu::Buffer, u64)>,
    pipeline: wgpu::RenderPipeline,
}

#[derive(Debug)]
pub(super) struct Copier {
    layout: wgpu::BindGroupLayout,
    targets: Buffer,
    ramp: wgpu::TextureView,
    white: (wgpu::TextureView, wgpu::Sampler),
    texels: wgpu::RenderPipeline,
    head: wgpu::RenderPipeline,
    /// By the layouts of the UVs and, if there are any, the opacities.
    corners: HashMap<Vec<StreamLayout>, wgpu::RenderPipeline>,
}

impl Copier {
    pub fn new(gpu: &Gpu) -> Self {
        let texture = gpu::texture_type(
            wgpu::TextureSampleType::Float { filterable: true },
            wgpu::TextureViewDimension::D2,
        );
        let sampler = wgpu::BindingType::Sampler(wgpu::SamplerBindingType::Filtering);
        let types = [
            (Slot::Cutout, gpu::UNIFORM),
            (Slot::CutoutTexture, texture),
            (Slot::Sampler, sampler),
            (Slot::Ramp, texture),
            (Slot::Targets, gpu::UNIFORM),
        ];
        let layout = gpu.layout("antumbra copy", wgpu::ShaderStages::VERTEX_FRAGMENT, &types);
        let ramp: Vec<u8> = (0..16).flat_map(|texel| [texel % 4 * 64, texel / 4 * 64]).collect();
        let descriptor =
            version::texture(TextureFormat::Rg8Unorm, [4, 4, 1], wgpu::TextureUsages::TEXTURE_BINDING);
        let ramp = gpu.device.create_texture_with_data(&gpu.queue, &descriptor, Default::default(), &ramp);
        Self {
            targets: Buffer::with_size(
                gpu,
                Slot::Targets,
                "antumbra copy",
                wgpu::BufferUsages::UNIFORM,
                size_of::<TargetsRecord>(),
            ),
            ramp: ramp.create_view(&Default::default()),
            white: gpu.white_texel(),
            texels: pipeline(gpu, &layout, ["stencil_vertex", "stencil_fragment"], TEXEL, &[]),
            head: pipeline(gpu, &layout, ["head_vertex", "head_fragment"], CORNER, &[]),
            corners: HashMap::new(),
            layout,
        }
    }

    pub fn texture_of<'a>(&'a self, cutout: &'a Cutout) -> &'a wgpu::TextureView {
        cutout.texture.as_ref().map_or(&self.white.0, |(view, ..)| view)
    }

    pub fn source(&mut self, gpu: &Gpu, cutout: &Cutout, positions: &VertexStream) -> Source {
        let uvs = cutout.texture.as_ref().map_or(positions, |(_, _, uvs)| uvs);
        let streams = [(uvs, 8)].into_iter().chain(cutout.vertex_opacity.iter().map(|stream| (stream, 4)));
        let (layouts, streams): (Vec<_>, Vec<_>) = streams
            .map(|(stream, bytes)| {
                let (layout, start) = stream.bound(bytes);
                (layout, (stream.buffer.clone(), start))
            })
            .unzip();
        let [record, view, sampler] = cutout.entries(gpu, &self.white);
        let ramp = Entry::Texture(Slot::Ramp, self.ramp.clone());
        let group = gpu.bind(&self.layout, &[&record, &view, &sampler, &ramp, &self.targets]);
        let vertex = if layouts.len() == 1 { "corner_vertex" } else { "corner_vertex_with_opacity" };
        let made =
            |layouts: &Vec<_>| pipeline(gpu, &self.layout, [vertex, "corner_fragment"], CORNER, layouts);
        let pipeline = self.corners.entry(layouts).or_insert_with_key(made).clone();
        Source { group, streams, pipeline }
    }

    pub fn aim(&self, gpu: &Gpu, corners: &wgpu::TextureView, texels: &wgpu::TextureView) {
        let (corner_rows, stencil_width) = (corners.texture().height() as f32, texels.texture().width());
        self.targets.write(gpu, 0, &[TargetsRecord { corner_rows, stencil_width, padding: [0; 2] }]);
    }

    /// Each texture goes to its rows.
    pub fn copy_texels<'a>(
        &self,
        encoder: &mut wgpu::CommandEncoder,
        target: &wgpu::TextureView,
        textures: impl Iterator<Item = (&'a Source, Range<u32>)>,
    ) {
        let mut pass = begin(encoder, target);
        pass.set_pipeline(&self.texels);
        for (source, rows) in textures {
            pass.set_scissor_rect(0, rows.start, target.texture().width(), rows.len() as u32);
            pass.set_bind_group(0, &source.group, &[]);
            pass.draw(0..3, rows.start..rows.start + 1);
        }
    }

    /// Each mesh goes to its corners, with its texture's first row.
    pub fn copy_corners<'a>(
        &self,
        encoder: &mut wgpu::CommandEncoder,
        target: &wgpu::TextureView,
        meshes: impl Iterator<Item = (&'a Source, Range<u32>, u32)>,
    ) {
        let mut pass = begin(encoder, target);
        for (source, corners, first_row) in meshes {
            pass.set_bind_group(0, &source.group, &[]);
            pass.set_pipeline(&self.head);
            pass.draw(corners.start..corners.start + 1, first_row..first_row + 1);
            pass.set_pipeline(&source.pipeline);
            for ((buffer, start), slot) in source.streams.iter().zip(0..) {
                pass.set_vertex_buffer(slot, buffer.slice(start..));
            }
            pass.draw(0..corners.len() as u32 - 1, corners.start + 1..corners.start + 2);
        }
    }
}

fn begin<'e>(encoder: &'e mut wgpu::CommandEncoder, target: &wgpu::TextureView) -> wgpu::RenderPass<'e> {
    encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
        label: Some("antumbra cut-outs"),
        color_attachments: &[gpu::color_target(target, LoadOp::Load)],
        ..Default::default()
    })
}

fn pipeline(
    gpu: &Gpu,
    layout: &wgpu::BindGroupLayout,
    [vertex, fragment]: [&str; 2],
    format: TextureFormat,
    streams: &[StreamLayout],
) -> wgpu::RenderPipeline {
    let attributes = streams.iter().zip([(0, VertexFormat::Float32x2), (1, VertexFormat::Float32)]);
    let attributes: Vec<_> = attributes
        .map(|(stream, (shader_location, format))| {
            (stream.stride, [wgpu::VertexAttribute { format, offset: stream.offset, shader_location }])
        })
        .collect();
    let buffers = attributes
        .iter()
        .map(|(stride, one)| version::vertex_buffer(*stride, wgpu::VertexStepMode::Vertex, one));
    let mut shaders = Shaders::new(&Settings::default(), Default::default());
    super::define(&mut shaders);
    gpu.render_pipeline(&RenderPipeline {
        label: "antumbra copy",
        source: &shaders.source(Shader::File("casters/exact/copy")),
        groups: &[Some(layout)],
        buffers: &buffers.collect::<Vec<_>>(),
        vertex: Some(vertex),
        topology: if format == CORNER {
            PrimitiveTopology::PointList
        } else {
            PrimitiveTopology::TriangleList
        },
        fragment: Some(fragment),
        color: Some(format),
        ..Default::default()
    })
}
