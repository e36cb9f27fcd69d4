//! The controls around the picture.

mod figures;
mod lights;
mod notices;
mod options;
mod scene;
mod sky;
mod technique;
mod toolbar;
mod widgets;

use eframe::egui::{CollapsingHeader, Frame, Margin, Panel, RichText, ScrollArea, Ui, Vec2, vec2};

pub use self::{
    figures::{Report, figures},
    notices::{Notice, notices},
    toolbar::toolbar,
};
use super::{
    state::{Open, State},
    theme::PANEL,
};

/// What the panels take of the window.
pub const ROOM: Vec2 = vec2(CONTROLS_WIDTH, TOOLBAR_HEIGHT + FIGURES_HEIGHT);
const CONTROLS_WIDTH: f32 = 330.0;
const TOOLBAR_HEIGHT: f32 = 40.0;
const FIGURES_HEIGHT: f32 = 112.0;
const FRAME: Frame = Frame { inner_margin: Margin::symmetric(12, 9), fill: PANEL, ..Frame::NONE };

/// The panel at the side.
pub fn controls(ui: &mut Ui, state: &mut State, open: Option<&mut Open>) {
    Panel::left("controls").frame(FRAME).resizable(false).exact_size(CONTROLS_WIDTH).show(ui, |ui| {
        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            section(ui, "Technique", true, |ui| technique::show(ui, state));
            section(ui, "The papers' options", false, |ui| {
                options::show(ui, &mut state.techniques[state.edited])
            });
            let Some(open) = open else { return };
            section(ui, "Lights", true, |ui| lights::show(ui, open, &mut state.handles));
            if !open.document.scene.clips().is_empty() {
                section(ui, "Animation", true, |ui| scene::animation(ui, open));
            }
            section(ui, "Camera", true, |ui| scene::camera(ui, open));
            section(ui, "Scene", true, |ui| scene::source(ui, &open.document, &mut state.actions));
        });
    });
}

fn section(ui: &mut Ui, title: &str, is_open: bool, contents: impl FnOnce(&mut Ui)) {
    CollapsingHeader::new(RichText::new(title).size(14.5).strong())
        .default_open(is_open)
        .show_unindented(ui, contents);
    ui.separator();
}
