//! The last passes of a frame: the filter's answers, and the mask that is made from them.

use std::ops::Range;

use super::{Recording, View, encode::Frame};
use crate::{
    Filter,
    gpu::{self, Entry, Step, Turns},
    plan::{Content, FramePlan, ResolvePlan},
    resolve::{ResolvePipelines, ResolveStorage, pages_per_draw},
    shader::Slot,
    technique::Technique,
};

/// Three rectangles.
const VERTICES: u32 = 18;

/// All of a resolve that has work in this frame.
#[derive(Clone, Copy)]
pub(super) struct Resolve<'a> {
    pub plan: &'a ResolvePlan,
    pub pipelines: &'a ResolvePipelines,
    pub storage: &'a ResolveStorage,
}

impl<'a> Resolve<'a> {
    pub fn of(view: &'a View, technique: &'a Technique, plan: &'a FramePlan) -> Option<Self> {
        Some(Self {
            plan: plan.due_resolve().filter(|resolve| resolve.record.entries > 0)?,
            pipelines: technique.resolve(view.depth.as_ref()?.is_multisampled())?,
            storage: view.resolved.as_ref()?,
        })
    }
}

impl Frame<'_> {
    /// The maps of `lights` have been drawn.
    pub fn filter_pages(&mut self, lights: Range<u32>) {
        let Self { view, technique, plan, .. } = *self;
        let (Some(resolve), Some(depth)) = (Resolve::of(view, technique, plan), &view.depth) else { return };
        let mut lights = plan.lights.iter().filter(|light| lights.contains(&light.key.slot)).peekable();
        if lights.peek().is_none() {
            return;
        }
        let Recording { groups, ledger, has_answers, .. } = &mut *self.recording;
        let ResolveStorage { result, items, tallies, splits, pages, .. } = resolve.storage;
        let (turn, splits) =
            (&technique.turns.entry(Some(0)), &Entry::Texture(Slot::OwnSplits, splits.clone()));
        let group = groups.get(
            &technique.gpu,
            &resolve.pipelines.layout,
            &[turn, result, depth, items, tallies, splits],
        );

        let keeps_others = std::mem::replace(has_answers, true) && !technique.settings.is_multipass();
        let load = if keeps_others { wgpu::LoadOp::Load } else { wgpu::LoadOp::Clear(wgpu::Color::BLACK) };
        let mut pass = self.encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            label: Some("antumbra resolve"),
            color_attachments: &[gpu::color_target(pages, load)],
            timestamp_writes: ledger.time_render(Step::Resolve),
            ..Default::default()
        });
        pass.set_bind_group(0, view.binding.group(), &[]);
        for light in lights {
            let is_exact = technique.settings.filter == Filter::Exact;
            let is_soft = if is_exact { light.record.size > 0.0 } else { light.record.is_soft };
            pass.set_pipeline(resolve.pipelines.filter(is_soft));
            pass.set_bind_group(1, &group, &[Turns::offset(light.key.slot)]);
            for draw in
                0..resolve.plan.most_pages(light.key.slot).div_ceil(pages_per_draw(&technique.settings))
            {
                pass.draw(0..VERTICES, draw..draw + 1);
                ledger.count_draw();
            }
        }
    }

    /// A layer that holds what it should takes no pass.
    pub fn draw_mask(&mut self, light: u32) {
        let (Some(mask), Some(resolved)) = (&self.view.mask, &self.view.resolved) else { return };
        let Some(&content) = self.plan.contents.get(light as usize) else { return };
        let before = self.recording.mask_contents[light as usize].replace(content);
        if before != Some(content) || (content == Content::Shadows && !self.plan.keeps_result) {
            mask.draw(self.encoder, &resolved.binding, &self.recording.ledger, light, content);
        }
    }
}
