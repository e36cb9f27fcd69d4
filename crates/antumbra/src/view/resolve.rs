//! The last passes of a frame: the filter's answers, and the mask that is made from them.

use std::{collections::BTreeMap, ops::Range};

use wgpu::LoadOp;

use super::{View, encode::Frame};
use crate::{
    gpu::{self, Bind, Ledger, Step, Turns},
    plan::{Content, FramePlan, ResolvePlan, SkyPlan},
    resolve::{ResolvePipelines, ResolveStorage, class_of, pages_per_draw, probes, sky},
    shader::{LightClass, ResolvePass, Slot},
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

/// By the light's index.
type Classes = BTreeMap<u32, LightClass>;

/// One light's part in one of the resolve's passes.
struct Draw<'a> {
    light: u32,
    class: LightClass,
    pipeline: &'a wgpu::RenderPipeline,
    group: wgpu::BindGroup,
}

impl Draw<'_> {
    fn bind(&self, pass: &mut wgpu::RenderPass) {
        pass.set_pipeline(self.pipeline);
        pass.set_bind_group(1, &self.group, &[Turns::offset(self.light)]);
    }
}

impl Frame<'_> {
    /// The maps of `lights` have been drawn.
    pub fn filter_pages(&mut self, lights: Range<u32>) {
        let Self { view, technique, plan, .. } = *self;
        let Some(resolve) = Resolve::of(view, technique, plan) else { return };
        let mut classes = BTreeMap::new();
        for light in plan.lights.iter().filter(|light| lights.contains(&light.sublight.owner.slot)) {
            classes.insert(light.sublight.owner.slot, class_of(&technique.settings, &light.record));
        }
        if classes.is_empty() {
            return;
        }
        if let Some(sky) = plan.sky.as_ref().filter(|sky| classes.contains_key(&sky.key.slot)) {
            self.sample_sky(resolve, sky);
        }
        if technique.settings.has_probes() && classes.values().any(|&class| class != LightClass::Sky) {
            self.probe(resolve, &classes);
        }

        let keeps_others =
            std::mem::replace(&mut self.recording.has_answers, true) && !technique.settings.is_multipass();
        let draws = self.draws(resolve, ResolvePass::Pages, &classes);
        let (mut pass, ledger) =
            self.begin_resolve(&resolve.storage.pages, if keeps_others { LoadOp::Load } else { CLEAR });
        for draw in draws {
            draw.bind(&mut pass);
            for number in 0..resolve.plan.most_pages(draw.light).div_ceil(pages_per_draw(&technique.settings))
            {
                pass.draw(0..VERTICES, number..number + 1);
                ledger.count_draw();
            }
        }
    }

    fn probe(&mut self, resolve: Resolve, classes: &Classes) {
        let draws = self.draws(resolve, ResolvePass::Probes, classes);
        let (mut pass, ledger) = self.begin_resolve(&resolve.storage.probes, CLEAR);
        for draw in draws {
            let [left, width, height] = probes::viewport(&resolve.storage.capacity, draw.class.is_soft());
            pass.set_viewport(left, 0.0, width, height, 0.0, 1.0);
            draw.bind(&mut pass);
            pass.draw(0..VERTICES, 0..1);
            ledger.count_draw();
        }
    }

    /// Starts afresh from the standing directions, or else adds a round.
    fn sample_sky(&mut self, resolve: Resolve, sky: &SkyPlan) {
        let Some(textures) = &resolve.storage.sky else { return };
        let passes = match sky.rounds {
            0 => &[
                (ResolvePass::SkySamples, &textures.samples, CLEAR),
                (ResolvePass::SkyBlur, &textures.blurred, CLEAR),
            ][..],
            _ if !sky.is_refining => &[],
            1 => &[(ResolvePass::SkyRefinement, &textures.refined, CLEAR)],
            _ => &[(ResolvePass::SkyRefinement, &textures.refined, LoadOp::Load)],
        };
        let strips = sky::strips(&self.technique.settings);
        for &(kind, target, load) in passes {
            for draw in self.draws(resolve, kind, &Classes::from([(sky.key.slot, LightClass::Sky)])) {
                let (mut pass, ledger) = self.begin_resolve(target, load);
                draw.bind(&mut pass);
                for strip in 0..strips {
                    pass.draw(0..6, strip..strip + 1);
                    ledger.count_draw();
                }
            }
        }
    }

    /// One for each light that has a pipeline in the pass.
    fn draws<'p>(&mut self, resolve: Resolve<'p>, kind: ResolvePass, classes: &Classes) -> Vec<Draw<'p>> {
        let Self { view, technique, .. } = *self;
        let mut draws: Vec<Draw> = Vec::new();
        for (&light, &class) in classes {
            let Some(pipeline) = resolve.pipelines.get(kind, class) else { continue };
            let group = match draws.iter().find(|draw| draw.class == class) {
                Some(earlier) => earlier.group.clone(),
                None => {
                    let entry = |&slot: &Slot| match slot {
                        Slot::Turn => Some(technique.turns.entry(Some(0))),
                        Slot::HostDepth => view.depth.as_ref().map(Bind::entry),
                        Slot::Tiles => Some(view.buffers.tiles.entry()),
                        _ => resolve.storage.entry(slot),
                    };
                    let entries = Vec::from_iter(pipeline.slots.iter().filter_map(entry));
                    let resources = Vec::from_iter(entries.iter().map(|entry| entry as &dyn Bind));
                    self.recording.groups.get(&technique.gpu, &pipeline.layout, &resources)
                }
            };
            draws.push(Draw { light, class, pipeline: &pipeline.raw, group });
        }
        draws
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
