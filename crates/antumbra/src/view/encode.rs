//! The GPU's share of a frame: fit, cull, draw, and make the mask.

use std::sync::atomic::Ordering;

use super::{Tools, View};
use crate::{
    Measurement,
    error::{Error, require},
    maps::Painter,
};

impl View {
    /// Encodes every light.
    pub fn encode(&self, tools: &Tools, encoder: &mut wgpu::CommandEncoder) -> Result<(), Error> {
        let lights = 0..self.cache.entries.len() as u32;
        if tools.settings.is_multipass() {
            require(
                self.mask.is_some() || self.statistics.lights <= 1,
                "with multipass lighting each light overwrites the last one's maps: use `encode_light`, or the mask",
            )?;
            self.encode_shared(tools, encoder);
            lights.for_each(|light| self.encode_light(tools, light, encoder));
            return Ok(());
        }
        self.encode_shared(tools, encoder);
        self.painter(tools).draw(encoder, None, self.wipe);
        self.finish(lights, encoder);
        Ok(())
    }

    pub fn encode_light(&self, tools: &Tools, light: u32, encoder: &mut wgpu::CommandEncoder) {
        self.encode_shared(tools, encoder);
        let alone = tools.settings.is_multipass() || self.statistics.lights == 1;
        self.painter(tools).draw(encoder, Some(light), self.wipe && alone);
        self.finish(light..light + 1, encoder);
    }

    /// Fits and culls for all lights, once after each `prepare`.
    fn encode_shared(&self, tools: &Tools, encoder: &mut wgpu::CommandEncoder) {
        if self.fresh.swap(false, Ordering::Relaxed) {
            self.mark(encoder, 0);
            if let Some(kernels) = &tools.fit {
                self.fit.encode(kernels, &self.culling.wanted, encoder);
            }
            self.mark(encoder, 1);
            self.culling.encode(&tools.cull, &self.batches, encoder);
            // The later marks are set again after each light, if there is any.
            (2..5).for_each(|mark| self.mark(encoder, mark));
        }
    }

    /// Notes that the maps of `lights` are drawn, and reads them into the mask.
    fn finish(&self, lights: std::ops::Range<u32>, encoder: &mut wgpu::CommandEncoder) {
        self.mark(encoder, 3);
        for light in lights {
            if let Some(Some(entry)) = self.cache.entries.get(light as usize) {
                entry.pending.store(false, Ordering::Relaxed);
            }
            if let Some(mask) = &self.mask {
                mask.draw(encoder, &self.binding, light);
            }
        }
        self.mark(encoder, 4);
    }

    fn painter<'a>(&'a self, tools: &'a Tools) -> Painter<'a> {
        let Self { textures, batches, culling, .. } = self;
        Painter {
            pipelines: &tools.pipelines,
            textures,
            batches,
            culling,
            blur_passes: tools.settings.blur_passes,
        }
    }

    fn mark(&self, encoder: &mut wgpu::CommandEncoder, mark: u32) {
        if let Some(clock) = &self.clock {
            clock.mark(encoder, mark);
        }
    }

    pub fn measure(&self, tools: &Tools, encoder: &mut wgpu::CommandEncoder) -> Result<Measurement, Error> {
        require(
            !self.fresh.load(Ordering::Relaxed),
            "there is nothing to measure before the view is encoded",
        )?;
        Ok(Measurement::new(&tools.gpu, &self.culling.draws.raw, self.clock.as_ref(), encoder))
    }
}
