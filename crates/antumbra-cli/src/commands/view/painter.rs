//! Draws the frames that the window asks for, on a worker's thread.

use std::time::Instant;

use antumbra::{Filter, Settings, Statistics};
use antumbra_render::{self as render, Gpu, Renderer, Shot};
use antumbra_scene::{Camera, Light, Scene};
use anyhow::Result;

use super::{
    average::{self, Average},
    document::{Stage, Subject},
    meter::Meter,
};
use crate::{args::Technique, commands::render::Show};

/// A frame to draw.
#[derive(Clone, Debug, PartialEq)]
pub struct Job {
    pub subject: Subject,
    pub show: Show,
    pub techniques: Vec<Technique>,
    /// The camera that the maps are fitted to, if it is not the subject's.
    pub frozen: Option<Camera>,
    /// Whether the frame will be held against ray tracing.
    pub measured: bool,
    /// The picture is this many times smaller than the subject's, on each side. Above 1 it is a draft.
    pub divisor: u32,
    /// The number of a frame that is drawn only to be timed, with every cache emptied.
    pub repeat: Option<u64>,
    /// How many frames of this very picture came before, which this one is averaged with.
    pub earlier: u32,
}

impl Job {
    /// Whether one more frame would make the picture better: with other rays, or with its sky refined.
    pub fn wants_another(&self) -> bool {
        let is_full = self.divisor == 1 && self.repeat.is_none() && self.frozen.is_none();
        let frames =
            if self.is_averaged() { average::FRAMES } else { 1 + u32::from(self.subject.setup.staging.sky) };
        is_full
            && self.earlier + 1 < frames
            && matches!(self.show, Show::Lit | Show::Visibility | Show::VisibilityRgb | Show::Error)
    }

    fn is_averaged(&self) -> bool {
        self.techniques.iter().any(|technique| technique.filter == Filter::Exact)
    }
}

pub struct Frame {
    pub job: Job,
    pub own_lights: Vec<Light>,
    /// One for each technique.
    pub sides: Vec<Side>,
}

pub struct Side {
    pub picture: Picture,
    /// Only in a measured frame that is not a draft.
    pub visibility: Option<Vec<f32>>,
    /// None for a draft that had to compile shaders, and for a sky that was refined.
    pub milliseconds: Option<f32>,
    pub shadow_bytes: u64,
    pub statistics: Statistics,
}

/// Opaque sRGB pixels, row by row from the top.
#[derive(Clone, Debug, PartialEq)]
pub struct Picture {
    pub size: [u32; 2],
    pub pixels: Vec<[u8; 4]>,
}

pub struct Painter {
    gpu: Gpu,
    stage: Option<Stage>,
    easels: Vec<Easel>,
    meter: Meter,
}

/// One technique's renderer.
struct Easel {
    renderer: Renderer,
    technique: Technique,
    /// Those that have been tried, and that the meshes stay prepared for.
    filters: Vec<Filter>,
    /// What has been drawn with this technique, and so has its shaders: the kind of picture, whether any light
    /// has a size, and whether there are several.
    compiled: Vec<(render::Show, bool, bool)>,
    /// What the frozen maps were made for.
    frozen: Option<(Shot, Vec<Light>)>,
    average: Average,
}

impl Painter {
    pub fn new(gpu: Gpu, meter: Meter) -> Self {
        Self { gpu, stage: None, easels: Vec::new(), meter }
    }

    pub fn paint(&mut self, job: Job) -> Result<Frame> {
        // After a failure a renderer may be half way through a change, so the next frame starts afresh.
        self.try_paint(job).inspect_err(|_| self.easels.clear())
    }

    fn try_paint(&mut self, job: Job) -> Result<Frame> {
        let Subject { document, setup, size } = &job.subject;
        if self.stage.take_if(|stage| stage.document != *document).is_some() {
            self.easels.clear();
        }
        let stage = self.stage.get_or_insert_with(|| Stage::new(document));
        let is_new_pose = stage.follow(setup);
        let (scene, camera) = (&stage.scene, document.camera(setup));

        // The ray tracer meters each lit picture, and both sides of the wipe must agree.
        let is_measured = job.measured && job.divisor == 1;
        let look = self.meter.look(stage, &camera, is_measured && job.show == Show::Lit && job.earlier == 0);
        let show = match job.show {
            Show::Lit => render::Show::Lit,
            Show::Visibility | Show::Error => render::Show::Visibility,
            Show::VisibilityRgb => render::Show::VisibilityRgb,
            Show::Rays => render::Show::Rays,
            Show::Maps => render::Show::Maps,
            Show::Partitions => render::Show::Partitions,
        };
        let size = size.map(|side| side.div_ceil(job.divisor));
        let shot = Shot {
            show,
            light: setup.light,
            look: Some(look),
            frozen: job.frozen.is_some(),
            frame: job.earlier,
            // The first frame comes quickly, and is the one that is timed.
            settle: if job.earlier > 0 { document.args.settle.unwrap_or(u32::MAX) } else { 1 },
            ..Shot::new(camera, size)
        };

        self.easels.truncate(job.techniques.len());
        let mut sides = Vec::new();
        for (index, technique) in job.techniques.iter().enumerate() {
            if index == self.easels.len() {
                let shading = technique.shading(scene)?;
                let renderer = match self.easels.first() {
                    Some(first) => first.renderer.sibling(shading)?,
                    None => Renderer::new(&self.gpu, scene, shading)?,
                };
                self.easels.push(Easel {
                    renderer,
                    technique: technique.clone(),
                    filters: vec![technique.filter],
                    compiled: Vec::new(),
                    frozen: None,
                    average: Average::default(),
                });
            }
            let easel = &mut self.easels[index];
            easel.follow(scene, technique, is_new_pose)?;
            easel.freeze(scene, &shot, &job)?;
            let mut side = easel.draw(&self.gpu, scene, &shot, &job)?;
            side.visibility = is_measured.then(|| easel.renderer.visibility(scene, &shot)).transpose()?;
            if job.earlier == 0 {
                easel.average = Average::default();
            }
            if job.is_averaged() && (job.earlier > 0 || job.wants_another()) {
                easel.average.blend(&mut side, job.show == Show::Lit);
            }
            sides.push(side);
        }
        Ok(Frame { own_lights: stage.own_lights.clone(), job, sides })
    }
}

impl Easel {
    fn follow(&mut self, scene: &Scene, technique: &Technique, is_new_pose: bool) -> Result<()> {
        if self.technique != *technique {
            let mut shading = technique.shading(scene)?;
            shading.settings = shading
                .settings
                .map(|settings| self.filters.iter().copied().fold(settings, Settings::prepare_for));
            self.renderer.set_shading(shading);
            if !self.filters.contains(&technique.filter) {
                self.filters.push(technique.filter);
            }
            (self.technique, self.compiled, self.frozen) = (technique.clone(), Vec::new(), None);
        }
        if is_new_pose {
            self.renderer.pose(scene)?;
            self.frozen = None;
        }
        Ok(())
    }

    /// Draws the maps for the frozen camera again if they are stale, so that all else stays live.
    fn freeze(&mut self, scene: &Scene, shot: &Shot, job: &Job) -> Result<()> {
        let fitted = job.frozen.clone().map(|camera| {
            let shot = Shot {
                show: render::Show::Visibility,
                look: shot.look,
                ..Shot::new(camera, job.subject.size)
            };
            (shot, scene.lights.clone())
        });
        if let Some((shot, _)) = fitted.as_ref().filter(|_| fitted != self.frozen) {
            self.renderer.render(scene, shot)?;
        }
        self.frozen = fitted;
        Ok(())
    }

    fn draw(&mut self, gpu: &Gpu, scene: &Scene, shot: &Shot, job: &Job) -> Result<Side> {
        let shaders = (shot.show, scene.lights.iter().any(|light| light.size > 0.0), scene.lights.len() > 1);
        let is_first = !self.compiled.contains(&shaders);
        self.compiled.extend(is_first.then_some(shaders));
        let warms_up = is_first && job.divisor == 1;
        if warms_up {
            self.renderer.render(scene, shot)?;
        }
        if (warms_up || job.repeat.is_some()) && !shot.frozen {
            self.renderer.invalidate();
        }
        gpu.wait()?;
        let started = Instant::now();
        self.renderer.render(scene, shot)?;
        gpu.wait()?;
        Ok(Side {
            milliseconds: ((warms_up || !is_first) && (shot.settle == 1 || !job.subject.setup.staging.sky))
                .then(|| started.elapsed().as_secs_f32() * 1e3),
            picture: Picture { size: shot.size, pixels: self.renderer.read()? },
            visibility: None,
            shadow_bytes: self.renderer.shadow_bytes(),
            statistics: self.renderer.statistics().unwrap_or_default(),
        })
    }
}
