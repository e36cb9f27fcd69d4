//! The render passes that fill the maps.

use glam::Vec4Swizzles;

use super::{
    Batches, Culling, Pipelines, Textures,
    batches::{Batch, Draw, Instances, MapDraws},
    cull::PASS_BYTES,
    textures::Extra,
};
use crate::{casters::InstanceRecord, gpu::cleared, records::MAPS_PER_LIGHT};

/// Six vertices for each stale rectangle of `clear.wgsl`.
const CLEAR_VERTICES: u32 = 6 * 8;

/// Everything that drawing reads.
pub(crate) struct Painter<'a> {
    pub pipelines: &'a Pipelines,
    pub textures: &'a Textures,
    pub batches: &'a Batches,
    pub culling: &'a Culling,
    pub blur_passes: u32,
}

impl Painter<'_> {
    /// Draws the maps of one light, or of all. `wipe` says that no other texel in the atlas is of use.
    pub fn draw(&self, encoder: &mut wgpu::CommandEncoder, light: Option<u32>, wipe: bool) {
        let chosen =
            |map: &&MapDraws| light.is_none_or(|light| map.job.slot / MAPS_PER_LIGHT as u32 == light);
        let layers = &self.textures.maps.layers;
        for (layer, target) in layers.iter().enumerate() {
            let mut maps = self
                .batches
                .maps
                .iter()
                .filter(chosen)
                .filter(|map| map.job.tile.w as usize == layer)
                .peekable();
            let Some(&first) = maps.peek() else { continue };
            match &self.textures.extra {
                Extra::None => {
                    let mut pass = begin(encoder, None, Some(target), wipe);
                    for map in maps {
                        self.aim(&mut pass, map);
                        if !wipe {
                            self.run_extra(&mut pass, |pass| pass.draw(0..CLEAR_VERTICES, 0..1));
                        }
                        self.draw_batches(&mut pass, map, false);
                    }
                }
                Extra::Distance { scratch_depth } => {
                    self.draw_whole(encoder, first, Some(target), &scratch_depth.layers[0])
                }
                Extra::Silhouette { field, scratch_depth, depths } => {
                    self.draw_whole(encoder, first, None, target);
                    let no_edge = wgpu::Color { r: 0.0, g: -1.0, b: 0.0, a: 0.0 };
                    let mut pass = begin(
                        encoder,
                        cleared(&field.layers[layer], no_edge),
                        Some(&scratch_depth.layers[0]),
                        true,
                    );
                    self.aim(&mut pass, first);
                    pass.set_bind_group(2, depths, &[]);
                    self.run_extra(&mut pass, |pass| self.draw_batches(pass, first, true));
                }
                Extra::Blur {
                    coverage,
                    scratch,
                    blurred,
                    groups: [from_coverage, from_scratch, from_blurred],
                } => {
                    self.draw_whole(encoder, first, Some(&coverage.layers[0]), target);
                    for round in 0..self.blur_passes {
                        let (source, step) =
                            if round == 0 { (from_coverage, 0) } else { (from_blurred, 2 * layer as u32) };
                        self.blur(encoder, first, source, step, &scratch.layers[0]);
                        self.blur(encoder, first, from_scratch, 1, &blurred.layers[layer]);
                    }
                }
            }
        }
    }

    /// Draws a map that has a layer to itself. White is the farthest distance, and full coverage.
    fn draw_whole(
        &self,
        encoder: &mut wgpu::CommandEncoder,
        map: &MapDraws,
        color: Option<&wgpu::TextureView>,
        depth: &wgpu::TextureView,
    ) {
        let mut pass =
            begin(encoder, color.and_then(|view| cleared(view, wgpu::Color::WHITE)), Some(depth), true);
        self.aim(&mut pass, map);
        self.draw_batches(&mut pass, map, false);
    }

    /// `step` is as in `blur.wgsl`.
    fn blur(
        &self,
        encoder: &mut wgpu::CommandEncoder,
        map: &MapDraws,
        source: &wgpu::BindGroup,
        step: u32,
        target: &wgpu::TextureView,
    ) {
        let mut pass = begin(encoder, cleared(target, wgpu::Color::WHITE), None, true);
        pass.set_bind_group(0, self.culling.pass_binding.group(), &[map.job.slot * PASS_BYTES]);
        pass.set_bind_group(1, source, &[]);
        self.run_extra(&mut pass, |pass| pass.draw(0..3, step..step + 1));
    }

    fn run_extra(&self, pass: &mut wgpu::RenderPass, draw: impl FnOnce(&mut wgpu::RenderPass)) {
        if let Some(pipeline) = &self.pipelines.extra {
            pass.set_pipeline(pipeline);
            draw(pass);
        }
    }

    fn aim(&self, pass: &mut wgpu::RenderPass, map: &MapDraws) {
        let (corner, size) = (map.job.tile.xy(), map.job.tile.z);
        pass.set_viewport(corner.x, corner.y, size, size, 0.0, 1.0);
        pass.set_bind_group(0, self.culling.pass_binding.group(), &[map.job.slot * PASS_BYTES]);
    }

    fn draw_batches(&self, pass: &mut wgpu::RenderPass, map: &MapDraws, silhouettes: bool) {
        for batch in
            self.batches.batches[map.batches.clone()].iter().filter(|batch| batch.silhouette == silhouettes)
        {
            let indexed = bind(pass, batch);
            let draw = |pass: &mut wgpu::RenderPass, first: u32, count: u32| {
                let offset = u64::from(map.first_draw + first) * size_of::<Draw>() as u64;
                if indexed {
                    pass.multi_draw_indexed_indirect(&self.culling.draws.raw, offset, count);
                } else {
                    pass.draw_indirect(&self.culling.draws.raw, offset);
                }
            };
            // An indirect draw cannot name its first instance, so the instances are bound from there.
            let bytes = |instance: u32| u64::from(instance) * size_of::<InstanceRecord>() as u64;
            match batch.instances {
                Instances::One(instance) => {
                    if let Some(instances) = &self.culling.instances {
                        pass.set_vertex_buffer(0, instances.slice(bytes(instance)..));
                    }
                    draw(pass, batch.draws.start, batch.draws.len() as u32);
                }
                Instances::Listed { first, each } => {
                    for (part, number) in batch.draws.clone().zip(0..) {
                        pass.set_vertex_buffer(
                            0,
                            self.culling.lists.raw.slice(bytes(map.first_listed + first + number * each)..),
                        );
                        draw(pass, part, 1);
                    }
                }
            }
        }
    }
}

/// Binds a batch's mesh. True if its draws are indexed.
fn bind(pass: &mut wgpu::RenderPass, batch: &Batch) -> bool {
    let geometry = &batch.geometry;
    if let Some(silhouette) = geometry.silhouette.as_ref().filter(|_| batch.silhouette) {
        pass.set_bind_group(1, &silhouette.group, &[]);
        return false;
    }
    pass.set_pipeline(&geometry.pipeline);
    for (group, index) in [(&geometry.cutout, 1), (&geometry.host_bindings, 2)] {
        if let Some(group) = group {
            pass.set_bind_group(index, group, &[]);
        }
    }
    for ((buffer, start), slot) in geometry.streams.iter().zip(1..) {
        pass.set_vertex_buffer(slot, buffer.slice(start..));
    }
    if let Some((buffer, format)) = &geometry.indices.buffer {
        pass.set_index_buffer(buffer.slice(..), *format);
    }
    geometry.indices.buffer.is_some()
}

fn begin<'e>(
    encoder: &'e mut wgpu::CommandEncoder,
    color: Option<wgpu::RenderPassColorAttachment>,
    depth: Option<&wgpu::TextureView>,
    clear_depth: bool,
) -> wgpu::RenderPass<'e> {
    let load = if clear_depth { wgpu::LoadOp::Clear(0.0) } else { wgpu::LoadOp::Load };
    let depth_ops = Some(wgpu::Operations { load, store: wgpu::StoreOp::Store });
    encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
        label: Some("antumbra maps"),
        color_attachments: color.map(Some).as_slice(),
        depth_stencil_attachment: depth.map(|view| wgpu::RenderPassDepthStencilAttachment {
            view,
            depth_ops,
            stencil_ops: None,
        }),
        ..Default::default()
    })
}
