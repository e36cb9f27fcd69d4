//! `antumbra view`: a window on a scene.
//!
//! The controls edit a [`state::State`]. From it [`app`] describes the wanted picture, which threads load, draw
//! and ray trace. They draw on devices of their own, so the window never waits for a scene's frame.

mod app;
mod average;
mod document;
mod export;
mod handles;
mod meter;
mod navigation;
mod pace;
mod painter;
mod panels;
mod screen;
mod state;
mod studio;
#[cfg(test)]
mod tests;
mod theme;
mod truth;
mod viewport;
mod worker;

use anyhow::{Result, anyhow};
use eframe::egui::{ViewportBuilder, vec2};

use self::app::App;
use super::render::Show;
use crate::args::{SceneArgs, Technique};

const INSTEAD: &str = "`antumbra render -o picture.png` needs no window";

#[derive(Debug, clap::Args)]
pub struct Args {
    /// What the picture shows at first.
    #[arg(long, value_enum, default_value_t)]
    show: Show,
    #[command(flatten)]
    scene: SceneArgs,
    #[command(flatten)]
    technique: Technique,
}

pub fn run(args: &Args) -> Result<()> {
    args.technique.settings()?;
    #[cfg(target_os = "linux")]
    check_keyboard_library()?;
    let gpus = [super::gpu()?, super::gpu()?];
    let [width, height] = args.scene.size.map(|side| side as f32);
    let viewport = ViewportBuilder::default()
        .with_app_id("antumbra")
        .with_inner_size(vec2(width, height) + panels::ROOM)
        .with_min_inner_size([840.0, 420.0])
        .with_drag_and_drop(true);
    // Dithering would change the pixels that people come here to judge.
    let options = eframe::NativeOptions { viewport, dithering: false, ..Default::default() };
    let create: eframe::AppCreator =
        Box::new(|creation| Ok(Box::new(App::new(&creation.egui_ctx, gpus, args))));
    eframe::run_native("Antumbra", options, create).map_err(|error| match error {
        eframe::Error::WinitEventLoop(_) => anyhow!("there is no display to open a window on; {INSTEAD}"),
        other => anyhow!("cannot open a window: {other}; {INSTEAD}"),
    })
}

/// On X11, winit panics without this library, which small systems lack.
#[cfg(target_os = "linux")]
fn check_keyboard_library() -> Result<()> {
    let is_set = |name| std::env::var_os(name).is_some_and(|value| !value.is_empty());
    let uses_x11 = is_set("DISPLAY") && !is_set("WAYLAND_DISPLAY") && !is_set("WAYLAND_SOCKET");
    anyhow::ensure!(
        !uses_x11 || xkbcommon_dl::x11::xkbcommon_x11_option().is_some(),
        "a window on X11 needs libxkbcommon-x11 (on Debian and Ubuntu, the package libxkbcommon-x11-0); {INSTEAD}"
    );
    Ok(())
}
