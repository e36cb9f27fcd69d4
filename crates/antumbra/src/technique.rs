//! The pipelines and layouts that the settings lead to, which all views share.

use crate::{
    Error, Settings, casters,
    filter::Lookup,
    gpu::{self, Author, Gpu, Turns, Verdict},
    maps::{
        self, cull, draw,
        formats::{Description, Format},
        pyramid, refresh,
    },
    mask::MaskPipeline,
    projection::{self, fitted},
    records,
    shader::Shaders,
};

/// With every folder's constants.
pub(crate) fn shaders(settings: &Settings) -> Shaders {
    let mut shaders = Shaders::new(settings);
    for define in [gpu::define, records::define, casters::define, projection::define, maps::define] {
        define(&mut shaders);
    }
    shaders
}

#[derive(Debug)]
pub(crate) struct Technique {
    pub gpu: Gpu,
    pub settings: Settings,
    pub shaders: Shaders,
    pub turns: Turns,
    pub description: Description,
    pub format: Box<dyn Format>,
    pub lookup: Lookup,
    /// Only for the projection that fits.
    pub fit: Option<fitted::Kernels>,
    pub refresh: refresh::Pipelines,
    pub cull: cull::Kernels,
    /// Only for the filter that reads them.
    pub pyramids: Option<pyramid::Kernels>,
    pub draw: draw::Pipelines,
    plain_mask: Option<MaskPipeline>,
    multisampled_mask: Option<MaskPipeline>,
    verdict: Verdict,
}

impl Technique {
    pub fn new(gpu: Gpu, settings: Settings) -> Result<Self, Error> {
        let (description, shaders) = (Description::of(&settings), shaders(&settings));
        let ((format, lookup, fit, refresh, cull, pyramids, draw), verdict) =
            gpu.checked(Author::Library, || {
                let draw = draw::Pipelines::new(&gpu, &shaders, description.color);
                let patches = description.shares_layers && !settings.is_multipass();
                (
                    (description.make)(&gpu, &shaders, &draw.map_layout),
                    Lookup::new(&gpu, &settings, description.read),
                    settings.reads_depth_buffer().then(|| fitted::Kernels::new(&gpu, &shaders)),
                    refresh::Pipelines::new(&gpu, &shaders, &draw.map_layout, patches),
                    cull::Kernels::new(&gpu, &shaders),
                    settings.has_pyramids().then(|| pyramid::Kernels::new(&gpu, &shaders)),
                    draw,
                )
            })?;
        let (plain_mask, multisampled_mask) = (None, None);
        Ok(Self {
            turns: Turns::new(&gpu),
            gpu,
            settings,
            shaders,
            description,
            format,
            lookup,
            fit,
            refresh,
            cull,
            pyramids,
            draw,
            plain_mask,
            multisampled_mask,
            verdict,
        })
    }

    /// An error if a browser has since refused one of the pipelines.
    pub fn check(&self) -> Result<(), Error> {
        let masks = [&self.plain_mask, &self.multisampled_mask].into_iter().flatten();
        masks
            .map(|mask| &mask.verdict)
            .chain([&self.verdict])
            .try_for_each(|verdict| verdict.is_valid().map(drop))
    }

    pub fn compile_mask(&mut self, multisampled: bool) -> Result<(), Error> {
        let mask = if multisampled { &mut self.multisampled_mask } else { &mut self.plain_mask };
        if mask.is_none() {
            *mask = Some(MaskPipeline::new(&self.gpu, &self.shaders, &self.lookup, multisampled)?);
        }
        Ok(())
    }

    /// The pipelines of other settings, with the masks' that these have.
    pub fn remade(&self, settings: Settings) -> Result<Self, Error> {
        let mut remade = Self::new(self.gpu.clone(), settings)?;
        for multisampled in
            [false, true].into_iter().filter(|&multisampled| self.mask(multisampled).is_some())
        {
            remade.compile_mask(multisampled)?;
        }
        Ok(remade)
    }

    pub fn mask(&self, multisampled: bool) -> Option<&MaskPipeline> {
        if multisampled { self.multisampled_mask.as_ref() } else { self.plain_mask.as_ref() }
    }
}
