//! Records the draws that fill maps. The formats arrange them into passes.

use std::mem::offset_of;

use super::{Pipelines, Sheet};
use crate::{
    casters::{OwnDraw, Streamed},
    gpu::{Ledger, Step},
    maps::{
        refresh::Patching,
        work::{
            CountersRecord, EntryRecord, LayerWork, MapDrawRecord, MapWork, OwnDrawRecord, PASS_BYTES,
            PoolDrawRecord, Work,
        },
    },
    records::MAPS_PER_LIGHT,
};

/// One view's bind groups, for the layouts of these names.
pub(crate) struct Groups {
    pub map: wgpu::BindGroup,
    pub pool: wgpu::BindGroup,
    pub patches: Option<wgpu::BindGroup>,
}

/// Everything that drawing reads.
pub(crate) struct Painter<'a> {
    pub pipelines: &'a Pipelines,
    pub patching: Option<&'a Patching>,
    pub groups: Groups,
    pub work: &'a Work,
    /// What culling wrote.
    pub counters: &'a wgpu::Buffer,
    pub own_draws: &'a wgpu::Buffer,
    pub list: &'a wgpu::Buffer,
    pub ledger: &'a Ledger,
    /// The only light to draw, if not all.
    pub light: Option<u32>,
    /// Whether layers that maps share have yet to be cleared, in whole or in part.
    pub clears: bool,
}

impl Painter<'_> {
    /// The maps to draw.
    pub fn maps(&self) -> impl Iterator<Item = &MapWork> + Clone {
        self.work.maps.iter().filter(|map| self.light.is_none_or(|light| map.owner == light))
    }

    /// Whether a layer that maps share is to be cleared whole now.
    pub fn clears_layer(&self, layer: usize) -> bool {
        self.clears && self.work.layers[layer] == LayerWork::Clear
    }

    pub fn begin<'e>(
        &self,
        encoder: &'e mut wgpu::CommandEncoder,
        color: Option<wgpu::RenderPassColorAttachment>,
        depth_stencil_attachment: Option<wgpu::RenderPassDepthStencilAttachment>,
    ) -> wgpu::RenderPass<'e> {
        encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            label: Some("antumbra maps"),
            color_attachments: color.map(Some).as_slice(),
            depth_stencil_attachment,
            timestamp_writes: self.ledger.time_render(Step::Draw),
            ..Default::default()
        })
    }

    pub fn bind_map(&self, pass: &mut wgpu::RenderPass, map: &MapWork) {
        let slot = map.light * MAPS_PER_LIGHT as u32 + map.number;
        pass.set_bind_group(0, &self.groups.map, &[slot * PASS_BYTES as u32]);
    }

    /// Scrolls and clears what is stale in the whole layer that `map` lies in.
    pub fn patch(&self, pass: &mut wgpu::RenderPass, map: &MapWork) {
        let Some(patching) = self.patching else { return };
        self.bind_map(pass, map);
        pass.set_bind_group(1, &self.groups.patches, &[]);
        if self.work.scroll_slots > 0 {
            pass.set_pipeline(&patching.restore);
            pass.draw(0..6 * self.work.scroll_slots, 0..1);
            self.ledger.count_draw();
        }
        pass.set_pipeline(&patching.clear);
        pass.draw_indirect(self.counters, offset_of!(CountersRecord, vertex_count) as u64);
        self.ledger.count_draw();
    }

    pub fn draw_casters<'m>(
        &self,
        pass: &mut wgpu::RenderPass,
        maps: impl Iterator<Item = &'m MapWork> + Clone,
    ) {
        pass.set_index_buffer(self.pipelines.block_indices.slice(..), wgpu::IndexFormat::Uint16);
        for (side, pipeline) in self.pipelines.pooled.iter().enumerate() {
            let mut maps = maps.clone().filter(|map| map.has_pooled[side]).peekable();
            if maps.peek().is_some() {
                pass.set_pipeline(pipeline);
                pass.set_bind_group(1, &self.groups.pool, &[]);
            }
            for map in maps {
                self.aim(pass, map);
                let draws = size_of::<CountersRecord>() + map.draw as usize * size_of::<MapDrawRecord>();
                pass.draw_indexed_indirect(
                    self.counters,
                    (draws + side * size_of::<PoolDrawRecord>()) as u64,
                );
                self.ledger.count_draw();
            }
        }
        maps.filter(|map| !map.batches.is_empty())
            .for_each(|map| self.draw_sheet(pass, map, Sheet::Main, None));
    }

    /// With the pipeline that the format has set.
    pub fn draw_outlines(&self, pass: &mut wgpu::RenderPass, map: &MapWork) {
        self.draw_sheet(pass, map, Sheet::Outlines, None);
    }

    fn aim(&self, pass: &mut wgpu::RenderPass, map: &MapWork) {
        pass.set_viewport(map.tile.x, map.tile.y, map.tile.z, map.tile.z, 0.0, 1.0);
        self.bind_map(pass, map);
    }

    /// The meshes that have a draw of their own in one of a map's sheets, after emptying it with `wipe`.
    pub fn draw_sheet(
        &self,
        pass: &mut wgpu::RenderPass,
        map: &MapWork,
        sheet: Sheet,
        wipe: Option<&wgpu::RenderPipeline>,
    ) {
        self.aim(pass, map);
        if let Some(wipe) = wipe {
            pass.set_pipeline(wipe);
            pass.draw(0..3, 0..1);
            self.ledger.count_draw();
        }
        let batches = &self.work.batches[map.batches.clone()];
        for batch in batches.iter().filter(|batch| batch.maps >> map.number & 1 == 1) {
            let record = batch.first_record + map.number as usize;
            let own_sheet = Sheet::of(batch.kind, &self.pipelines.shaders.settings);
            match &batch.draw {
                OwnDraw::Outline(outline) if sheet == Sheet::Outlines => {
                    pass.set_bind_group(1, &outline.group, &[]);
                    self.draw_listed(pass, record, None);
                }
                OwnDraw::Streamed(streamed) if sheet == own_sheet => {
                    self.draw_streamed(pass, record, streamed, &streamed.pipelines.depth);
                }
                OwnDraw::Streamed(streamed) => match (sheet, &streamed.pipelines.tints) {
                    (Sheet::Tints, Some([pipeline, _])) | (Sheet::NearestPanes, Some([_, pipeline])) => {
                        self.draw_streamed(pass, record, streamed, pipeline)
                    }
                    _ => {}
                },
                _ => {}
            }
        }
    }

    fn draw_streamed(
        &self,
        pass: &mut wgpu::RenderPass,
        record: usize,
        streamed: &Streamed,
        pipeline: &wgpu::RenderPipeline,
    ) {
        pass.set_pipeline(pipeline);
        streamed.cutout.iter().for_each(|(group, _)| pass.set_bind_group(1, group, &[]));
        streamed.host_group.iter().for_each(|group| pass.set_bind_group(2, group, &[]));
        for ((buffer, start), slot) in streamed.streams.iter().zip(1..) {
            pass.set_vertex_buffer(slot, buffer.slice(start..));
        }
        self.draw_listed(pass, record, streamed.indices.buffer.as_ref());
    }

    /// Draws the casters that culling listed for one of the own draws' records.
    fn draw_listed(
        &self,
        pass: &mut wgpu::RenderPass,
        record: usize,
        indices: Option<&(wgpu::Buffer, wgpu::IndexFormat)>,
    ) {
        // An indirect draw cannot name its first instance, so the list is bound from there.
        let first = u64::from(self.work.own_draws[record].first_entry) * size_of::<EntryRecord>() as u64;
        pass.set_vertex_buffer(0, self.list.slice(first..));
        let offset = (record * size_of::<OwnDrawRecord>()) as u64;
        match indices {
            Some((buffer, format)) => {
                pass.set_index_buffer(buffer.slice(..), *format);
                pass.draw_indexed_indirect(self.own_draws, offset);
            }
            None => pass.draw_indirect(self.own_draws, offset),
        }
        self.ledger.count_draw();
    }
}
