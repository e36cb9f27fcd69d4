//! The pipelines and layouts that the settings lead to, which all views share.

use crate::{
    Error, Settings, casters,
    filter::Lookup,
    gpu::{self, Author, Gpu, Kernel, Turns, Verdict},
    light::AreaLights,
    maps::{
        self, cull, draw,
        formats::{Description, Format},
        pyramid, refresh,
    },
    mask::MaskPipeline,
    projection::{self, fitted},
    records,
    resolve::{self, HostLayout, ResolvePipelines},
    shader::{Shader, Shaders},
};

/// With every folder's constants.
pub(crate) fn shaders(settings: &Settings, area_lights: AreaLights) -> Shaders {
    let mut shaders = Shaders::new(settings, area_lights);
    for define in
        [gpu::define, records::define, casters::define, projection::define, maps::define, resolve::define]
    {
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
    pub host_layout: HostLayout,
    /// For a plain depth buffer and for a multisampled one, once they are asked for.
    resolves: [Option<ResolvePipelines>; 2],
    masks: [Option<MaskPipeline>; 2],
    verdicts: Vec<Verdict>,
}

impl Technique {
    pub fn new(gpu: Gpu, settings: Settings) -> Result<Self, Error> {
        let (description, shaders) = (Description::of(&settings), shaders(&settings, AreaLights::default()));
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
        Ok(Self {
            turns: Turns::new(&gpu),
            host_layout: HostLayout::new(&gpu),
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
            resolves: [None, None],
            masks: [None, None],
            verdicts: vec![verdict],
        })
    }

    /// An error if a browser has since refused one of the pipelines.
    pub fn check(&self) -> Result<(), Error> {
        self.verdicts.iter().try_for_each(|verdict| verdict.is_valid().map(drop))
    }

    pub fn compile_resolve(&mut self, multisampled: bool) -> Result<(), Error> {
        if self.resolve(multisampled).is_none() {
            let shared = (&self.lookup.layout, self.fit.as_ref().map(|fit| fit.tiles(multisampled)));
            let (pipelines, verdict) = ResolvePipelines::new(&self.gpu, &self.shaders, shared, multisampled)?;
            self.resolves[usize::from(multisampled)] = Some(pipelines);
            self.verdicts.push(verdict);
        }
        if let Some(pipelines) = &mut self.resolves[usize::from(multisampled)] {
            self.verdicts.extend(pipelines.add_area_lights(&self.gpu, &self.shaders, &self.lookup.layout)?);
        }
        Ok(())
    }

    pub fn compile_mask(&mut self, multisampled: bool) -> Result<(), Error> {
        self.compile_resolve(multisampled)?;
        if self.mask(multisampled).is_none() {
            let (mask, verdict) =
                MaskPipeline::new(&self.gpu, &self.shaders, &self.host_layout, multisampled)?;
            self.masks[usize::from(multisampled)] = Some(mask);
            self.verdicts.push(verdict);
        }
        Ok(())
    }

    /// The pipelines of other settings, for the kinds of depth buffer that these are for.
    pub fn remade(&self, settings: Settings) -> Result<Self, Error> {
        let (host_layout, masks) = (self.host_layout.clone(), self.masks.clone());
        let mut remade = Self { host_layout, masks, ..Self::new(self.gpu.clone(), settings)? };
        remade.shaders.area_lights = self.shaders.area_lights;
        for multisampled in [false, true] {
            if self.resolve(multisampled).is_some() {
                remade.compile_resolve(multisampled)?;
            }
        }
        Ok(remade)
    }

    /// Makes the fit's kernel for a sky, once there is one.
    pub fn compile_fit(&mut self) -> Result<(), Error> {
        if let Some(fit) = &mut self.fit
            && self.shaders.area_lights.has_sky
            && fit.coarsen.is_none()
        {
            let create = || Kernel::new(&self.gpu, &self.shaders, Shader::File("projection/fitted/coarsen"));
            let (kernel, verdict) = self.gpu.checked(Author::Library, create)?;
            fit.coarsen = Some(kernel);
            self.verdicts.push(verdict);
        }
        Ok(())
    }

    pub fn resolve(&self, multisampled: bool) -> Option<&ResolvePipelines> {
        self.resolves[usize::from(multisampled)].as_ref()
    }

    pub fn mask(&self, multisampled: bool) -> Option<&MaskPipeline> {
        self.masks[usize::from(multisampled)].as_ref()
    }
}
