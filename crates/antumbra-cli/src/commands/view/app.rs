//! One pass of the window: take in what the threads made, show the controls, and ask for what they now describe.

use std::{path::PathBuf, sync::Arc};

use antumbra_render::Gpu;
use anyhow::Result;
use eframe::egui::{CentralPanel, Context, Ui, ViewportCommand};

use super::{
    Args, average,
    document::{Document, Setup, Subject},
    export,
    pace::Pace,
    painter::{Frame, Job},
    panels::{self, Notice, Report},
    screen::Screen,
    state::{Action, Against, Open, State},
    studio::Studio,
    theme,
    truth::Truth,
    viewport,
    worker::Worker,
};
use crate::{
    args::{SceneArgs, Source},
    commands::render::Show,
};

pub struct App {
    pub state: State,
    pub open: Option<Open>,
    pub frame: Option<Frame>,
    pub screen: Screen,
    pub studio: Studio,
    /// Where screenshots go.
    pub folder: PathBuf,
    notice: Option<Notice>,
    /// Why the last frame could not be drawn.
    failure: Option<String>,
    adapter: String,
    /// The picture's size at the start, which frames a scene that has no camera.
    first_size: [u32; 2],
    loader: Worker<SceneArgs, (Arc<Document>, Setup)>,
    truth: Truth,
    /// What the screen was made for, unless it is stale.
    composed: Option<Against>,
    wants_screenshot: bool,
}

impl eframe::App for App {
    fn ui(&mut self, ui: &mut Ui, _: &mut eframe::Frame) {
        self.show(ui);
    }
}

impl App {
    pub fn new(context: &Context, gpus: [Gpu; 2], args: &Args) -> Self {
        theme::apply(context);
        let adapter = gpus[0].describe();
        let mut loader = Worker::spawn(context, |args, _| Document::open(args));
        loader.ask(args.scene.clone());
        Self {
            state: State::new(args.technique.clone(), args.show),
            open: None,
            frame: None,
            screen: Screen::default(),
            studio: Studio::new(context, gpus),
            folder: std::env::current_dir().unwrap_or_default(),
            notice: None,
            failure: None,
            adapter,
            first_size: args.scene.size,
            loader,
            truth: Truth::new(context),
            composed: None,
            wants_screenshot: false,
        }
    }

    pub fn show(&mut self, ui: &mut Ui) {
        let context = ui.ctx().clone();
        let before = self.activity();
        self.receive(&context);
        let activity = self.activity();
        panels::toolbar(ui, &mut self.state, self.open.as_mut());
        panels::controls(ui, &mut self.state, self.open.as_mut());
        let report = Report {
            frame: self.frame.as_ref(),
            screen: &self.screen,
            pace: &self.studio.pace,
            adapter: &self.adapter,
            activity: activity.as_deref(),
        };
        panels::figures(ui, &mut self.state, &report);
        self.state.reconcile(self.open.as_mut());
        let size = CentralPanel::no_frame().show(ui, |ui| {
            let area = ui.max_rect();
            let size = viewport::show(ui, &mut self.state, self.open.as_mut(), &self.screen);
            panels::notices(ui, area, &mut self.notice, self.failure.as_deref());
            size
        });
        self.act(&context);
        self.ask(&context, size.inner);
        if self.activity().is_some() != before.or(activity).is_some() {
            context.request_repaint();
        }
    }

    /// What the picture is waiting for, if anything.
    pub fn activity(&self) -> Option<String> {
        let drawing = self.studio.is_busy().then(|| "Drawing".to_owned());
        let averaging =
            self.studio.averaging().map(|done| format!("Averaging frames, {done} of {}", average::FRAMES));
        self.loader
            .is_busy()
            .then(|| "Loading".to_owned())
            .or(self.truth.progress())
            .or(drawing)
            .or(averaging)
    }

    fn receive(&mut self, context: &Context) {
        match self.loader.receive_newest() {
            Some(Ok((document, setup))) => {
                context.send_viewport_cmd(ViewportCommand::Title(format!(
                    "{} - Antumbra",
                    document.args.name()
                )));
                self.notice = Notice::warnings(&document.scene.warnings);
                if self.open.replace(Open::new(document, setup)).is_some() {
                    // Nodes belong to the scene that was open.
                    self.state
                        .techniques
                        .iter_mut()
                        .for_each(|technique| technique.details.blur_node.clear());
                    self.studio.pace = Pace::new();
                }
            }
            Some(Err(error)) => self.notice = Some(Notice::error(&error)),
            None => {}
        }
        while let Some(outcome) = self.studio.receive() {
            self.failure = outcome.as_ref().err().map(|error| format!("{error:#}"));
            let Ok(frame) = outcome else { continue };
            if let Some(open) = self.open.as_mut().filter(|open| open.document == frame.job.subject.document)
            {
                open.own_lights.clone_from(&frame.own_lights);
            }
            (self.frame, self.composed) = (Some(frame), None);
        }
        match self.studio.wanted().map(|job| self.truth.follow(&job.subject)) {
            Some(Ok(true)) => self.composed = None,
            Some(Err(error)) => self.notice = Some(Notice::error(&error)),
            Some(Ok(false)) | None => {}
        }
        if let Some(frame) = self.frame.as_ref().filter(|_| self.composed != Some(self.state.against)) {
            self.screen = Screen::new(context, frame, &self.truth, self.state.against);
            self.composed = Some(self.state.against);
        }
    }

    fn act(&mut self, context: &Context) {
        let dropped = context
            .input(|input| input.raw.dropped_files.last().map(|file| Action::Open(file.path().into())));
        for action in std::mem::take(&mut self.state.actions).into_iter().chain(dropped) {
            let technique = &self.state.techniques[self.state.edited];
            match (action, self.studio.wanted()) {
                (Action::Open(scene), _) => self.load(scene, Source::default()),
                (Action::Reopen(source), _) => {
                    if let Some(open) = &self.open {
                        self.load(open.document.args.scene.clone(), source);
                    }
                }
                (Action::CopyRust, _) => {
                    let is_colored =
                        self.open.as_ref().is_some_and(|open| technique.is_colored(&open.document.scene));
                    context.copy_text(export::rust(technique, is_colored));
                    self.notice = Some(Notice::done(context, "Copied the technique as Rust."));
                }
                (Action::CopyCommand, Some(job)) => {
                    context.copy_text(export::command(job, technique));
                    self.notice = Some(Notice::done(
                        context,
                        format!("Copied the command line.{}", export::omissions(job)),
                    ));
                }
                (Action::Screenshot, Some(_)) => {
                    self.wants_screenshot = true;
                    self.open.iter_mut().for_each(|open| open.playing = None);
                }
                (Action::CopyCommand | Action::Screenshot, None) => {}
            }
            context.request_repaint();
        }
    }

    /// Asks for a scene, with its own camera and lights.
    fn load(&mut self, scene: PathBuf, source: Source) {
        let (size, staging) = (self.first_size, Default::default());
        self.loader.ask(SceneArgs {
            scene,
            size,
            time: 0.0,
            clip: None,
            light: 0,
            settle: None,
            source,
            staging,
        });
    }

    /// Asks for the frame, then for ray tracing, and then saves any screenshot that waited for them.
    fn ask(&mut self, context: &Context, size: [u32; 2]) {
        let (Some(open), state) = (&mut self.open, &self.state) else { return };
        open.advance(context.input(|input| input.time));
        open.setup.aspect = size[0] as f32 / size[1] as f32;
        let job = Job {
            subject: Subject { document: open.document.clone(), setup: open.setup.clone(), size },
            show: state.show,
            techniques: state.shown().to_vec(),
            frozen: open.frozen.clone(),
            measured: state.measures(),
            divisor: 1,
            repeat: None,
            earlier: 0,
        };
        let is_at_rest = self.studio.ask(context, job, state.continuous);
        let is_drawn = is_at_rest && (!self.studio.is_busy() || state.continuous) && self.failure.is_none();
        let traces_lit = state.against == Against::RayTracing && state.show == Show::Lit;
        if is_drawn || !state.measures() {
            self.truth.want(state.measures(), traces_lit);
        }
        let awaits_truth = self.truth.progress().is_some()
            && (state.against == Against::RayTracing || state.show == Show::Error);
        let is_full = self.frame.as_ref().is_some_and(|frame| frame.job.divisor == 1)
            && self.studio.averaging().is_none();
        if is_drawn && is_full && !awaits_truth && std::mem::take(&mut self.wants_screenshot) {
            self.notice = Some(
                self.save().map_or_else(|error| Notice::error(&error), |text| Notice::done(context, text)),
            );
            context.request_repaint();
        }
    }

    fn save(&self) -> Result<String> {
        let picture = self
            .screen
            .flatten(self.state.wipe)
            .ok_or_else(|| anyhow::anyhow!("there is no picture to save"))?;
        Ok(format!("Saved {}", export::screenshot(&self.folder, &picture)?.display()))
    }
}
