//! The GPU's share of a frame: fit, cull, draw, and make the mask.

use std::sync::atomic::Ordering;

use super::View;
use crate::{
    Measurement,
    error::{Error, require},
    maps::{
        draw::Painter,
        pyramid::{self, Pyramids},
    },
    statistics::{Step, Tallies},
    technique::Technique,
};

impl View {
    /// Encodes every light.
    pub fn encode(&self, technique: &Technique, encoder: &mut wgpu::CommandEncoder) -> Result<(), Error> {
        let lights = 0..self.lists.contents.len() as u32;
        if technique.settings.is_multipass() {
            require(
                self.mask.is_some() || self.statistics.lights <= 1,
                "with multipass lighting each light overwrites the last one's maps: use `encode_light`, or the mask",
            )?;
            lights.for_each(|light| self.encode_light(technique, light, encoder));
        } else {
            self.draw(technique, None, encoder);
            lights.for_each(|light| self.finish(light, encoder));
        }
        Ok(())
    }

    pub fn encode_light(&self, technique: &Technique, light: u32, encoder: &mut wgpu::CommandEncoder) {
        self.draw(technique, Some(light), encoder);
        self.finish(light, encoder);
    }

    /// The first call after each `prepare` also fits, culls and clears for all lights.
    fn draw(&self, technique: &Technique, light: Option<u32>, encoder: &mut wgpu::CommandEncoder) {
        let is_first = self.is_fresh.swap(false, Ordering::Relaxed);
        let Self { work, buffers, refresh, culling, groups, ledger, .. } = self;
        if is_first && !work.jobs.is_empty() {
            encoder.clear_buffer(&buffers.draws.raw, 0, None);
            refresh.reset(work, encoder);
            if let Some(kernels) = &technique.fit {
                self.fit.encode(kernels, &buffers.wanted, ledger, encoder);
            }
            let mut pass = ledger.begin_compute(encoder, Step::Cull);
            refresh.dispatch(&technique.refresh, work, &mut pass);
            culling.dispatch(&technique.cull, work, &mut pass);
        }
        if is_first && (self.is_table_stale.swap(false, Ordering::Relaxed) || !work.jobs.is_empty()) {
            self.table.copy_from(encoder, &self.maps.raw, self.row_bytes());
        }
        if work.jobs.is_empty() {
            return;
        }
        let takes_turns = technique.settings.is_multipass();
        let painter = Painter {
            pipelines: &technique.draw,
            groups,
            work,
            draws: &buffers.draws,
            culling,
            refresh: (refresh, &technique.refresh),
            ledger,
            light,
            clears: is_first || takes_turns,
        };
        if !takes_turns || painter.maps().next().is_some() {
            self.textures.draw(&painter, encoder);
            self.sum_up(technique, light, encoder);
        }
    }

    fn sum_up(&self, technique: &Technique, light: Option<u32>, encoder: &mut wgpu::CommandEncoder) {
        let Self { frame, maps, work, buffers, ledger, .. } = self;
        let Some(kernels) = technique.pyramids.as_ref().filter(|_| work.summed_lights > 0) else { return };
        match light {
            None => self.pyramids.encode(kernels, work, work.summed_lights, ledger, encoder),
            Some(light)
                if self.lists.records.get(light as usize).is_some_and(|record| record.first_node != 0) =>
            {
                let mut alone = Pyramids::default();
                let inputs = pyramid::Inputs { frame, store: maps, buffers, atlas: self.textures.maps() };
                alone.bind(&technique.gpu, kernels, &inputs, light);
                alone.encode(kernels, work, 1, ledger, encoder);
            }
            Some(_) => {}
        }
    }

    /// Notes that a light's maps are drawn, and reads them into the mask.
    fn finish(&self, light: u32, encoder: &mut wgpu::CommandEncoder) {
        if let Some(Some(entry)) = self.cache.entries.get(light as usize) {
            entry.is_pending.store(false, Ordering::Relaxed);
        }
        if let Some((mask, &content)) = self.mask.as_ref().zip(self.lists.contents.get(light as usize)) {
            mask.draw(encoder, &self.binding, &self.ledger, light, content);
        }
    }

    pub fn measure(
        &self,
        technique: &Technique,
        encoder: &mut wgpu::CommandEncoder,
    ) -> Result<Measurement, Error> {
        require(
            !self.is_fresh.load(Ordering::Relaxed),
            "there is nothing to measure before the view is encoded",
        )?;
        let Self { work, buffers, culling, ledger, .. } = self;
        let tallies = Tallies { work, map_draws: &buffers.draws, own_draws: &culling.own_draws, ledger };
        Ok(Measurement::new(&technique.gpu, &tallies, encoder))
    }
}
