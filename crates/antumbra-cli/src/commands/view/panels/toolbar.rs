//! The row of buttons along the top.

use antumbra_scene::builtin;
use eframe::egui::{
    Button, Key, Panel, PopupCloseBehavior, TextEdit, Ui,
    containers::menu::{MenuButton, MenuConfig},
};

use super::{FRAME, TOOLBAR_HEIGHT, widgets::chip};
use crate::commands::{
    render::Show,
    view::state::{Action, Against, Open, State},
};

const SHOWS: [(Show, &str); 7] = [
    (Show::Lit, "Lit"),
    (Show::Visibility, "Visibility"),
    (Show::VisibilityRgb, "Colour"),
    (Show::Error, "Error"),
    (Show::Maps, "Maps"),
    (Show::Partitions, "Partitions"),
    (Show::Rays, "Rays"),
];
const WIPES: [(Against, &str); 3] =
    [(Against::Nothing, "Off"), (Against::Technique, "Technique B"), (Against::RayTracing, "Ray tracing")];
const GAP: f32 = 14.0;

pub fn toolbar(ui: &mut Ui, state: &mut State, open: Option<&mut Open>) {
    Panel::top("toolbar").frame(FRAME).resizable(false).min_size(TOOLBAR_HEIGHT).show(ui, |ui| {
        ui.horizontal_wrapped(|ui| {
            ui.spacing_mut().item_spacing.x = 3.0;
            let stays_open = MenuConfig::new().close_behavior(PopupCloseBehavior::CloseOnClickOutside);
            MenuButton::new("Open…").config(stays_open).ui(ui, |ui| scenes(ui, &mut state.actions));
            let Some(open) = open else { return };

            group(ui, "Show");
            for (show, name) in SHOWS {
                if chip(ui, name, state.show == show, None).clicked() {
                    state.show = show;
                }
            }
            group(ui, "Wipe");
            for (against, name) in WIPES {
                let refusal = state.why_not_traced().filter(|_| against == Against::RayTracing);
                if chip(ui, name, state.against == against, refusal).clicked() {
                    (state.against, state.edited) = (against, usize::from(against == Against::Technique));
                }
            }
            ui.add_space(GAP);
            state.magnifier ^= chip(ui, "Magnifier", state.magnifier, None).clicked();
            let freeze = chip(ui, "Freeze maps", open.frozen.is_some(), state.why_not_frozen());
            if freeze.on_hover_text("Keep the maps fitted to this view, and fly away to see them.").clicked()
            {
                open.frozen = open.frozen.is_none().then(|| open.camera());
            }
            ui.add_space(GAP);
            for (name, action) in [
                ("Screenshot", Action::Screenshot),
                ("Copy command", Action::CopyCommand),
                ("Copy Rust", Action::CopyRust),
            ] {
                state.actions.extend(ui.button(name).clicked().then_some(action));
            }
        });
    });
}

fn group(ui: &mut Ui, name: &str) {
    ui.add_space(GAP);
    ui.weak(name);
    ui.add_space(3.0);
}

fn scenes(ui: &mut Ui, actions: &mut Vec<Action>) {
    let mut chosen = None;
    for &(name, about) in builtin::NAMES {
        if ui.add(Button::new(name).shortcut_text(about)).accessible_name(name).clicked() {
            chosen = Some(name.into());
        }
    }
    ui.separator();
    let id = ui.scope_id().with("path");
    let mut path: String = ui.data(|data| data.get_temp(id)).unwrap_or_default();
    let field =
        TextEdit::singleline(&mut path).hint_text("A file's path, then Enter. Or drop a file on the window.");
    let response = ui.add(field.desired_width(400.0)).accessible_name("Path");
    if response.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter)) && !path.trim().is_empty() {
        chosen = Some(path.trim().into());
    }
    ui.data_mut(|data| data.insert_temp(id, path));
    if let Some(scene) = chosen {
        actions.push(Action::Open(scene));
        ui.close();
    }
}
