//! What one frame's encoding has recorded so far.

use std::cell::Cell;

use super::Gpu;

#[derive(Clone, Copy, Debug)]
pub(crate) enum Step {
    Fit,
    Cull,
    Draw,
    Mask,
    Resolve,
}

/// Their names, in order.
pub(crate) const STEPS: [&str; 5] = ["fit", "cull", "draw", "mask", "resolve"];

#[derive(Debug)]
pub(crate) struct Ledger {
    /// Two timestamps for each step, if they are wanted and the device has them. They are on the step's own passes,
    /// since on Metal an empty pass reads zero.
    pub queries: Option<wgpu::QuerySet>,
    /// A bit for each step that has had a pass.
    begun: Cell<u32>,
    draws: Cell<u32>,
}

impl Ledger {
    pub fn new(gpu: &Gpu, timestamps: bool) -> Self {
        let count = 2 * STEPS.len() as u32;
        let descriptor =
            wgpu::QuerySetDescriptor { label: Some("antumbra"), ty: wgpu::QueryType::Timestamp, count };
        let is_timed = timestamps && gpu.device.features().contains(wgpu::Features::TIMESTAMP_QUERY);
        Self {
            queries: is_timed.then(|| gpu.device.create_query_set(&descriptor)),
            begun: 0.into(),
            draws: 0.into(),
        }
    }

    pub fn reset(&mut self) {
        (self.begun, self.draws) = Default::default();
    }

    pub fn count_draw(&self) {
        self.draws.update(|draws| draws + 1);
    }

    pub fn draws(&self) -> u32 {
        self.draws.get()
    }

    pub fn has_begun(&self, step: u32) -> bool {
        self.begun.get() >> step & 1 == 1
    }

    /// A step starts with its first pass, and each pass moves its end.
    pub fn time_render(&self, step: Step) -> Option<wgpu::RenderPassTimestampWrites<'_>> {
        let (query_set, step) = (self.queries.as_ref()?, step as u32);
        let is_first = !self.has_begun(step);
        self.begun.update(|begun| begun | 1 << step);
        Some(wgpu::RenderPassTimestampWrites {
            query_set,
            beginning_of_pass_write_index: is_first.then_some(2 * step),
            end_of_pass_write_index: Some(2 * step + 1),
        })
    }

    pub fn begin_compute<'e>(
        &self,
        encoder: &'e mut wgpu::CommandEncoder,
        step: Step,
    ) -> wgpu::ComputePass<'e> {
        let timestamp_writes = self.time_render(step).map(|writes| wgpu::ComputePassTimestampWrites {
            query_set: writes.query_set,
            beginning_of_pass_write_index: writes.beginning_of_pass_write_index,
            end_of_pass_write_index: writes.end_of_pass_write_index,
        });
        encoder.begin_compute_pass(&wgpu::ComputePassDescriptor {
            label: Some(STEPS[step as usize]),
            timestamp_writes,
        })
    }
}
