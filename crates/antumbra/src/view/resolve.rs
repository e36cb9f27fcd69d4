//! The last passes of a frame: the filter's answers, and the mask that is made from them.

use std::ops::Range;

use wgpu::LoadOp;

use super::{View, encode::Frame};
use crate::{
    Filter,
    gpu::{self, Bind, Entry, Ledger, Step, Turns},
    plan::{Content, FramePlan, LightPlan, ResolvePlan},
    resolve::{PassPipelines, ResolvePipelines, ResolveStorage, pages_per_draw, probes},
    shader::Slot,
    technique::Technique,
};

/// Three rectangles.
const VERTICES: u32 = 18;
const CLEAR: LoadOp<wgpu::Color> = LoadOp::Clear(wgpu::Color::TRANSPARENT);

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
        let lights = Vec::from_iter(plan.lights.iter().filter(|light| lights.contains(&light.key.slot)));
        if lights.is_empty() {
            return;
        }
        let ResolveStorage { result, items, tallies, splits, probes, pages, capacity, .. } = resolve.storage;
        let turn = &technique.turns.entry(Some(0));
        let splits = &Entry::Texture(Slot::OwnSplits, splits.clone());
        let is_exact = technique.settings.filter == Filter::Exact;
        let is_soft =
            |light: &LightPlan| if is_exact { light.record.size > 0.0 } else { light.record.is_soft };

        if let Some(pipelines) = &resolve.pipelines.probes {
            let group = self.group(pipelines, &[turn, result, depth, items, splits, &view.buffers.tiles]);
            let (mut pass, ledger) = self.begin_resolve(probes, CLEAR);
            for light in &lights {
                let (pipeline, is_soft) = pipelines.for_light(is_soft(light));
                let [left, width, height] = probes::viewport(capacity, is_soft);
                pass.set_viewport(left, 0.0, width, height, 0.0, 1.0);
                pass.set_pipeline(pipeline);
                pass.set_bind_group(1, &group, &[Turns::offset(light.key.slot)]);
                pass.draw(0..VERTICES, 0..1);
                ledger.count_draw();
            }
        }

        let (pipelines, probes) = (&resolve.pipelines.pages, &Entry::Texture(Slot::Probes, probes.clone()));
        let group = self.group(pipelines, &[turn, result, depth, items, splits, tallies, probes]);
        let keeps_others =
            std::mem::replace(&mut self.recording.has_answers, true) && !technique.settings.is_multipass();
        let (mut pass, ledger) = self.begin_resolve(pages, if keeps_others { LoadOp::Load } else { CLEAR });
        for light in lights {
            pass.set_pipeline(pipelines.for_light(is_soft(light)).0);
            pass.set_bind_group(1, &group, &[Turns::offset(light.key.slot)]);
            for draw in
                0..resolve.plan.most_pages(light.key.slot).div_ceil(pages_per_draw(&technique.settings))
            {
                pass.draw(0..VERTICES, draw..draw + 1);
                ledger.count_draw();
            }
        }
    }

    fn group(&mut self, pipelines: &PassPipelines, resources: &[&dyn Bind]) -> wgpu::BindGroup {
        self.recording.groups.get(&self.technique.gpu, &pipelines.layout, resources)
    }

    /// With the full lookup's group bound.
    fn begin_resolve(
        &mut self,
        target: &wgpu::TextureView,
        load: LoadOp<wgpu::Color>,
    ) -> (wgpu::RenderPass<'_>, &Ledger) {
        let mut pass = self.encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            label: Some("antumbra resolve"),
            color_attachments: &[gpu::color_target(target, load)],
            timestamp_writes: self.recording.ledger.time_render(Step::Resolve),
            ..Default::default()
        });
        pass.set_bind_group(0, self.view.binding.group(), &[]);
        (pass, &self.recording.ledger)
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
