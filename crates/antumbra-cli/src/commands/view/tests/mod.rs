//! The window's controls, driven as a user would, with the real renderer behind them.

mod comparing;
mod files;
mod staging;

use std::time::{Duration, Instant};

use antumbra_render::Gpu;
use clap::Parser;
use eframe::egui::{Event, Modifiers, OutputCommand, PointerButton, Pos2, Rect, Role, Vec2};
use egui_kittest::{
    Harness,
    kittest::{NodeT, Queryable},
};

use super::{Args, app::App, painter::Picture, state::Open};
use crate::commands::render;

#[derive(Parser)]
struct Call {
    #[command(flatten)]
    args: Args,
}

struct Window(Harness<'static, Option<App>>);

impl Window {
    /// So few pixels for each point make the picture tiny, and leave room for every control.
    fn open(words: &[&str]) -> Self {
        let args = Call::parse_from(["view"].iter().chain(words)).args;
        let gpus = [(); 2].map(|()| Gpu::new().expect("these tests need a GPU or a software driver"));
        let builder =
            Harness::builder().with_size([1110.0, 1200.0]).with_pixels_per_point(0.125).with_step_dt(0.1);
        let mut window = Self(builder.build_ui_state(
            move |ui, app: &mut Option<App>| {
                app.get_or_insert_with(|| App::new(ui.ctx(), gpus.clone(), &args)).show(ui)
            },
            None,
        ));
        window.settle();
        window
    }

    /// The `shapes` scene's visibility from a plain map, whose shaders compile the fastest.
    fn on_shapes() -> Self {
        Self::open(&["shapes", "--show", "visibility", "--projection", "uniform", "--filter", "nearest"])
    }

    fn app(&self) -> &App {
        self.0.state().as_ref().unwrap()
    }

    fn scene(&self) -> &Open {
        self.app().open.as_ref().unwrap()
    }

    /// Runs until nothing has been loaded, drawn or traced for longer than a draft lasts.
    fn settle(&mut self) {
        let (started, mut quiet) = (Instant::now(), 0);
        while quiet < 6 {
            assert!(started.elapsed() < Duration::from_secs(180), "still {:?}", self.app().activity());
            self.0.step();
            quiet += 1;
            if self.app().activity().is_some() {
                quiet = 0;
                std::thread::sleep(Duration::from_millis(25));
            }
        }
    }

    /// The finished picture, as a screenshot would have it.
    fn picture(&mut self) -> Picture {
        self.settle();
        assert!(!self.says("could not be drawn"), "{:#?}", self.0.root());
        self.app().screen.flatten(self.app().state.wipe).unwrap()
    }

    fn click(&mut self, label: &str) {
        self.0.get_by_label(label).click();
        self.0.run_steps(2);
    }

    fn rect(&self, label: &str) -> Rect {
        self.0.get_by_label(label).rect()
    }

    fn drag(&mut self, button: PointerButton, from: Pos2, by: Vec2) {
        let press = |pos, pressed| Event::PointerButton { pos, button, pressed, modifiers: Modifiers::NONE };
        let moved = |share| Event::PointerMoved(from + by * share);
        for event in [moved(0.0), press(from, true), moved(0.5), moved(1.0), press(from + by, false)] {
            self.0.event(event);
            self.0.step();
        }
    }

    fn slide_to_middle(&mut self, label: &str) {
        let rail = self.0.get_by_role_and_label(Role::Slider, label).rect();
        self.drag(PointerButton::Primary, rail.center() - Vec2::X * 20.0, Vec2::X * 20.0);
    }

    fn says(&self, text: &str) -> bool {
        self.0.query_all_by_label_contains(text).next().is_some()
    }

    /// Whether a control is disabled, and gives this reason under the pointer.
    fn refuses(&mut self, label: &str, reason: &str) -> bool {
        self.0.get_by_label(label).hover();
        self.0.run_steps(10);
        self.0.get_by_label(label).accesskit_node().is_disabled() && self.says(reason)
    }

    #[track_caller]
    fn assert_copied_command_draws(&mut self, shown: &Picture) {
        #[derive(Parser)]
        struct Render {
            #[command(flatten)]
            args: render::Args,
        }

        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("picture.png");
        let mut words = shlex::split(&self.copy("Copy command")).unwrap();
        words[4] = path.to_str().unwrap().into();
        render::run(&Render::parse_from(&words[1..]).args).unwrap();
        let rendered = image::open(path).unwrap().into_rgba8();
        assert!(difference(rendered.as_chunks().0, &shown.pixels) < 0.002, "{words:?}");
    }

    /// Clicks a button, and returns what it put on the clipboard.
    fn copy(&mut self, label: &str) -> String {
        self.0.get_by_label(label).click();
        self.0.step();
        match &self.0.output().platform_output.commands[..] {
            [OutputCommand::CopyText(text)] => text.clone(),
            other => panic!("{other:?}"),
        }
    }
}

/// The share of pixels that visibly differ.
fn difference(a: &[[u8; 4]], b: &[[u8; 4]]) -> f32 {
    assert_eq!(a.len(), b.len());
    a.iter().zip(b).filter(|(a, b)| a[0].abs_diff(b[0]) > 16).count() as f32 / a.len() as f32
}
