//! Records the draws that fill maps. The formats arrange them into passes.

use super::{Pipelines, Sheet};
use crate::{
    casters::Casters,
    gpu::{Binding, Buffer, Gpu, Resource},
    maps::{
        cull::{Culling, EntryRecord, OwnDrawRecord},
        refresh::{self, Refresh},
        work::{DrawsRecord, MapDrawRecord, MapWork, PASS_BYTES, Work},
    },
    records::MAPS_PER_LIGHT,
    statistics::{Ledger, Step},
};

/// One view's bind groups.
#[derive(Debug, Default)]
pub(crate) struct Groups {
    map: Binding,
    pool: Binding,
}

impl Groups {
    pub fn update(
        &mut self,
        gpu: &Gpu,
        pipelines: &Pipelines,
        casters: &Casters,
        passes: &Buffer,
        list: &Buffer,
    ) {
        let map = [
            Resource::Window(passes.raw.clone(), PASS_BYTES as u64),
            casters.parts.records.buffer.resource(),
        ];
        self.map.update(gpu, &pipelines.map_layout, &map);
        let pool = [list.resource(), Resource::Texture(casters.stores.pool.texture.clone())];
        self.pool.update(gpu, &pipelines.pool_layout, &pool);
    }
}

/// Everything that drawing reads.
pub(crate) struct Painter<'a> {
    pub pipelines: &'a Pipelines,
    pub groups: &'a Groups,
    pub work: &'a Work,
    pub draws: &'a Buffer,
    pub culling: &'a Culling,
    pub refresh: (&'a Refresh, &'a refresh::Pipelines),
    pub ledger: &'a Ledger,
    /// The only light to draw, if not all.
    pub light: Option<u32>,
    /// Whether layers that maps share have yet to be cleared, in whole or in part.
    pub clears: bool,
}

impl Painter<'_> {
    /// The maps to draw.
    pub fn maps(&self) -> impl Iterator<Item = &MapWork> + Clone {
        self.work.maps.iter().filter(|map| self.light.is_none_or(|light| map.light == light))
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
        pass.set_bind_group(0, self.groups.map.group(), &[slot * PASS_BYTES as u32]);
    }

    /// Scrolls and clears what is stale in the whole layer that `map` lies in.
    pub fn patch(&self, pass: &mut wgpu::RenderPass, map: &MapWork) {
        let (refresh, pipelines) = self.refresh;
        self.bind_map(pass, map);
        refresh.patch(pipelines, self.work, self.draws, pass, self.ledger);
    }

    pub fn draw_casters<'m>(
        &self,
        pass: &mut wgpu::RenderPass,
        maps: impl Iterator<Item = &'m MapWork> + Clone,
    ) {
        pass.set_pipeline(&self.pipelines.pooled);
        pass.set_bind_group(1, self.groups.pool.group(), &[]);
        pass.set_index_buffer(self.pipelines.block_indices.slice(..), wgpu::IndexFormat::Uint16);
        for (map, draw) in maps.clone().filter_map(|map| Some((map, map.pooled_draw?))) {
            self.aim(pass, map);
            let offset = size_of::<DrawsRecord>() + draw as usize * size_of::<MapDrawRecord>();
            pass.draw_indexed_indirect(&self.draws.raw, offset as u64);
            self.ledger.count_draw();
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
        let wanted = if sheet == Sheet::Tints { Sheet::Panes } else { sheet };
        for batch in
            self.work.batches[map.batches.clone()].iter().filter(|batch| batch.maps >> map.number & 1 == 1)
        {
            let (draw, record) = (&batch.draw, batch.first_record + map.number as usize);
            if wanted
                != draw
                    .pipeline
                    .as_ref()
                    .map_or(Sheet::Outlines, |_| Sheet::of(batch.kind, &self.pipelines.settings))
            {
                continue;
            }
            if let Some(pipeline) = if sheet == Sheet::Tints { &draw.tint_pipeline } else { &draw.pipeline } {
                pass.set_pipeline(pipeline);
            }
            for (group, index) in [(&draw.group, 1), (&draw.host_group, 2)] {
                group.iter().for_each(|group| pass.set_bind_group(index, group, &[]));
            }
            // An indirect draw cannot name its first instance, so the list is bound from there.
            let first = u64::from(self.work.own_draws[record].first_entry) * size_of::<EntryRecord>() as u64;
            pass.set_vertex_buffer(0, self.culling.list.raw.slice(first..));
            for ((buffer, start), slot) in draw.streams.iter().zip(1..) {
                pass.set_vertex_buffer(slot, buffer.slice(start..));
            }
            let (records, offset) =
                (&self.culling.own_draws.raw, (record * size_of::<OwnDrawRecord>()) as u64);
            match &draw.indices {
                Some((buffer, format)) => {
                    pass.set_index_buffer(buffer.slice(..), *format);
                    pass.draw_indexed_indirect(records, offset);
                }
                None => pass.draw_indirect(records, offset),
            }
            self.ledger.count_draw();
        }
    }
}
