//! The resolve's pipelines, and the layout through which a host reads its result.

use std::collections::HashMap;

use wgpu::{BufferBindingType, ShaderStages};

use super::{answer_format, probes, sky};
use crate::{
    Error, Filter, Settings, depth_buffer,
    gpu::{self, Author, Gpu, Kernel, RenderPipeline, Verdict},
    light::AreaLights,
    records::LightRecord,
    shader::{LightClass, ResolvePass, ResolveVariant, Shader, Shaders, Slot},
};

/// It is the same for every technique.
#[derive(Clone, Debug)]
pub(crate) struct HostLayout {
    pub layout: wgpu::BindGroupLayout,
}

impl HostLayout {
    const STAGES: ShaderStages = ShaderStages::FRAGMENT.union(ShaderStages::COMPUTE);
    const TYPES: [(Slot, wgpu::BindingType); 4] = [
        (Slot::Result, gpu::UNIFORM),
        (Slot::Directory, gpu::TABLE),
        (Slot::Splits, gpu::TABLE),
        (Slot::Pages, gpu::TABLE),
    ];

    pub fn new(gpu: &Gpu) -> Self {
        Self { layout: gpu.layout("antumbra result", Self::STAGES, &Self::TYPES) }
    }

    pub fn entries(first_binding: u32) -> Vec<wgpu::BindGroupLayoutEntry> {
        gpu::layout_entries(Self::STAGES, &Self::TYPES, first_binding)
    }
}

/// For one kind of depth buffer. All views share them.
#[derive(Debug)]
pub(crate) struct ResolvePipelines {
    pub tiles: Kernel,
    /// Only with multisampling.
    pub split: Option<Kernel>,
    pub list: Kernel,
    pub pack: Kernel,
    multisampled: bool,
    passes: HashMap<(ResolvePass, LightClass), PassPipeline>,
}

impl ResolvePipelines {
    /// `tiles` is the fit's kernel of that name, if it has one.
    pub fn new(
        gpu: &Gpu,
        shaders: &Shaders,
        (lookup, tiles): (&wgpu::BindGroupLayout, Option<&Kernel>),
        multisampled: bool,
    ) -> Result<(Self, Verdict), Error> {
        gpu.checked(Author::Library, || {
            let kernel = |shader| Kernel::new(gpu, shaders, shader);
            let mut pipelines = Self {
                tiles: tiles.cloned().unwrap_or_else(|| kernel(Shader::Tiles { multisampled })),
                split: multisampled.then(|| kernel(Shader::File("resolve/split"))),
                list: kernel(Shader::File("resolve/list")),
                pack: kernel(Shader::File("resolve/pack")),
                multisampled,
                passes: HashMap::new(),
            };
            let keys = passes(&shaders.settings, AreaLights::default());
            pipelines.passes.extend(pipelines.compile(gpu, shaders, lookup, keys));
            pipelines
        })
    }

    /// Makes those for a first rectangle or sky. Returns a verdict if it made any.
    pub fn add_area_lights(
        &mut self,
        gpu: &Gpu,
        shaders: &Shaders,
        lookup: &wgpu::BindGroupLayout,
    ) -> Result<Option<Verdict>, Error> {
        let mut keys = passes(&shaders.settings, shaders.area_lights);
        keys.retain(|key| !self.passes.contains_key(key));
        if keys.is_empty() {
            return Ok(None);
        }
        let (made, verdict) = gpu.checked(Author::Library, || self.compile(gpu, shaders, lookup, keys))?;
        self.passes.extend(made);
        Ok(Some(verdict))
    }

    fn compile(
        &self,
        gpu: &Gpu,
        shaders: &Shaders,
        lookup: &wgpu::BindGroupLayout,
        keys: Vec<(ResolvePass, LightClass)>,
    ) -> Vec<((ResolvePass, LightClass), PassPipeline)> {
        let variant = |class| ResolveVariant { multisampled: self.multisampled, class };
        let pipeline =
            |(pass, class)| ((pass, class), PassPipeline::new(gpu, shaders, lookup, pass, variant(class)));
        keys.into_iter().map(pipeline).collect()
    }

    pub fn get(&self, pass: ResolvePass, class: LightClass) -> Option<&PassPipeline> {
        self.passes.get(&(pass, class))
    }
}

/// The pipelines that the settings and the lights call for.
pub(crate) fn passes(settings: &Settings, area_lights: AreaLights) -> Vec<(ResolvePass, LightClass)> {
    let mut classes = vec![LightClass::Hard];
    classes.extend((settings.has_pyramids() || settings.filter == Filter::Exact).then_some(LightClass::Soft));
    classes.extend((area_lights.has_rect && settings.searches_blockers()).then_some(LightClass::Rect));
    let mut passes = Vec::from_iter(classes.iter().map(|&class| (ResolvePass::Pages, class)));
    if settings.has_probes() {
        passes.extend(classes.iter().map(|&class| (ResolvePass::Probes, class)));
    }
    if area_lights.has_sky && settings.takes_a_sky() {
        let of_sky =
            [ResolvePass::SkySamples, ResolvePass::SkyBlur, ResolvePass::SkyRefinement, ResolvePass::Pages];
        passes.extend(of_sky.map(|pass| (pass, LightClass::Sky)));
    }
    passes
}

/// Of those in [`passes`], the class that serves a light.
pub(crate) fn class_of(settings: &Settings, light: &LightRecord) -> LightClass {
    match settings.filter {
        _ if light.sky.is_some() => LightClass::Sky,
        _ if light.is_rect() && settings.searches_blockers() => LightClass::Rect,
        Filter::Exact if light.size > 0.0 => LightClass::Soft,
        _ if light.is_soft && settings.has_pyramids() => LightClass::Soft,
        _ => LightClass::Hard,
    }
}

/// For one class of lights, in one of the resolve's render passes.
#[derive(Debug)]
pub(crate) struct PassPipeline {
    pub raw: wgpu::RenderPipeline,
    /// Of group 1. Group 0 is the full lookup's.
    pub layout: wgpu::BindGroupLayout,
    pub slots: Vec<Slot>,
}

impl PassPipeline {
    fn new(
        gpu: &Gpu,
        shaders: &Shaders,
        lookup: &wgpu::BindGroupLayout,
        pass: ResolvePass,
        variant: ResolveVariant,
    ) -> Self {
        let (shader, entries) = (Shader::Resolve(pass, variant), bindings(pass, variant));
        let descriptor = |&(slot, binding_type): &(Slot, _)| {
            let in_vertex = matches!(slot, Slot::Turn | Slot::OwnResult);
            let stages = if in_vertex { ShaderStages::VERTEX_FRAGMENT } else { ShaderStages::FRAGMENT };
            gpu::layout_entries(stages, &[(slot, binding_type)], 0)
        };
        let layout = gpu.device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor {
            label: Some("antumbra resolve"),
            entries: &Vec::from_iter(entries.iter().flat_map(descriptor)),
        });
        let add =
            wgpu::BlendComponent { dst_factor: wgpu::BlendFactor::One, ..wgpu::BlendComponent::REPLACE };
        let raw = gpu.render_pipeline(&RenderPipeline {
            label: &format!("{}, {:?}", shader.root(), variant.class),
            source: &shaders.source(shader),
            groups: &[Some(lookup), Some(&layout)],
            fragment: Some("fragment"),
            color: Some(match pass {
                ResolvePass::Probes => probes::FORMAT,
                ResolvePass::Pages => answer_format(&shaders.settings),
                ResolvePass::SkySamples | ResolvePass::SkyBlur => sky::SAMPLE_FORMAT,
                ResolvePass::SkyRefinement => sky::SUM_FORMAT,
            }),
            blend: (pass == ResolvePass::SkyRefinement)
                .then_some(wgpu::BlendState { color: add, alpha: add }),
            ..Default::default()
        });
        Self { raw, layout, slots: entries.into_iter().map(|(slot, _)| slot).collect() }
    }
}

fn bindings(pass: ResolvePass, variant: ResolveVariant) -> Vec<(Slot, wgpu::BindingType)> {
    let tallies = gpu::buffer_type(BufferBindingType::Storage { read_only: false }, false);
    let sums = gpu::texture_type(
        wgpu::TextureSampleType::Float { filterable: false },
        wgpu::TextureViewDimension::D2,
    );
    let mut all = vec![
        (Slot::Turn, gpu::buffer_type(BufferBindingType::Uniform, true)),
        (Slot::OwnResult, gpu::UNIFORM),
        (Slot::HostDepth, depth_buffer::binding_type(variant.multisampled)),
        (Slot::Items, gpu::STORAGE),
        (Slot::OwnSplits, gpu::TABLE),
    ];
    match (pass, variant.class) {
        (ResolvePass::Probes, _) => all.push((Slot::Tiles, gpu::STORAGE)),
        (ResolvePass::Pages, LightClass::Sky) => {
            all.extend([(Slot::SkyBlurred, gpu::TABLE), (Slot::SkyRefined, sums)])
        }
        (ResolvePass::Pages, _) => all.extend([(Slot::Tallies, tallies), (Slot::Probes, gpu::TABLE)]),
        (ResolvePass::SkyBlur, _) => all.push((Slot::SkySamples, gpu::TABLE)),
        (ResolvePass::SkySamples | ResolvePass::SkyRefinement, _) => {}
    }
    all
}
