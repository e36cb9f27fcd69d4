//! Ray traces the view in the background, and gives up when the view changes.

use std::sync::{
    Arc,
    atomic::{AtomicU32, Ordering::Relaxed},
};

use antumbra_trace::{Quality, Reference, Tracer};
use anyhow::{Context as _, Result};
use eframe::egui::Context;

use super::{
    document::{Stage, Subject},
    painter::Picture,
    worker::Worker,
};
use crate::commands::render::true_colors;

/// In the order in which they are traced.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Pass {
    /// A lit picture of half the size, with few rays.
    Preview,
    Visibility,
    Lit,
}

enum Traced {
    References([Reference; 3]),
    Picture(Picture),
}

pub struct Truth {
    /// What `reference`, `colors` and `lit` are of.
    pub subject: Option<Subject>,
    pub reference: Option<Reference>,
    /// The reference's red, green and blue.
    pub colors: Option<Picture>,
    pub lit: Option<Picture>,
    asked: Vec<Pass>,
    worker: Worker<(Subject, Pass), Traced>,
    percent: Arc<AtomicU32>,
}

impl Truth {
    pub fn new(context: &Context) -> Self {
        let percent = Arc::new(AtomicU32::new(0));
        let (shared, window) = (percent.clone(), context.clone());
        let worker = Worker::spawn(context, move |(subject, pass), is_wanted| {
            let report = |percent| {
                // A software driver draws the window on the same cores, so it is woken seldom.
                if shared.swap(percent, Relaxed) / 5 != percent / 5 {
                    window.request_repaint();
                }
                is_wanted()
            };
            trace(&subject, pass, &report).context("ray tracing was cancelled")
        });
        Self { subject: None, reference: None, colors: None, lit: None, asked: Vec::new(), worker, percent }
    }

    /// Forgets what was traced of any other subject. Says whether `reference` or `lit` changed.
    pub fn follow(&mut self, subject: &Subject) -> Result<bool> {
        if self.subject.as_ref() != Some(subject) {
            self.worker.cancel();
            (self.subject, self.asked, self.colors) = (Some(subject.clone()), Vec::new(), None);
            return Ok(self.reference.take().is_some() | self.lit.take().is_some());
        }
        match self.worker.receive_newest().transpose()? {
            Some(Traced::References(references)) => {
                self.colors = Some(Picture { size: references[0].size, pixels: true_colors(&references) });
                self.reference = Some(Reference::mean(&references));
            }
            Some(Traced::Picture(picture)) => self.lit = Some(picture),
            None => return Ok(false),
        }
        Ok(true)
    }

    /// Starts the next pass that is wanted, and stops one that no longer is.
    pub fn want(&mut self, visibility: bool, lit: bool) {
        let is_wanted = |pass: &Pass| if *pass == Pass::Visibility { visibility } else { lit };
        if self.worker.is_busy() && self.asked.pop_if(|pass| !is_wanted(pass)).is_some() {
            self.worker.cancel();
        }
        let mut passes = [Pass::Preview, Pass::Visibility, Pass::Lit].into_iter().filter(is_wanted);
        let next = passes.find(|pass| !self.asked.contains(pass)).filter(|_| !self.worker.is_busy());
        if let Some((subject, pass)) = self.subject.clone().zip(next) {
            self.asked.push(pass);
            self.percent.store(0, Relaxed);
            self.worker.ask((subject, pass));
        }
    }

    /// What is being traced and how far that is, if anything is.
    pub fn progress(&self) -> Option<String> {
        let what = match self.asked.last().filter(|_| self.worker.is_busy())? {
            Pass::Preview => "a preview",
            Pass::Visibility => "the reference",
            Pass::Lit => "the picture",
        };
        Some(format!("Ray tracing {what}, {}%", self.percent.load(Relaxed)))
    }
}

/// `report` takes a percentage, and says whether to go on.
fn trace(subject: &Subject, pass: Pass, report: &(dyn Fn(u32) -> bool + Sync)) -> Option<Traced> {
    let Subject { document, setup, size } = subject;
    let mut stage = Stage::new(document);
    stage.follow(setup);
    let (tracer, camera) = (Tracer::new(&stage.scene), document.camera(setup));
    let (size, quality) = match pass {
        Pass::Preview => (size.map(|side| side.div_ceil(2)), Quality::DRAFT),
        Pass::Visibility => (*size, Quality::for_light(&stage.scene.lights[setup.light])),
        Pass::Lit => (*size, Quality::default()),
    };
    let done = AtomicU32::new(0);
    let progress = |rows| report(100 * (done.fetch_add(rows, Relaxed) + rows) / size[1]);
    if pass == Pass::Visibility {
        tracer
            .visibility_rgb(&camera, &stage.scene.lights[setup.light], size, quality, &progress)
            .map(Traced::References)
    } else {
        tracer
            .picture(&camera, size, quality, &progress)
            .map(|pixels| Traced::Picture(Picture { size, pixels }))
    }
}
