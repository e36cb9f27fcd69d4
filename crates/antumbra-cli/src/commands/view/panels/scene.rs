//! The controls of the animation, of the camera, and of how the file is opened.

use antumbra_scene::{Lens, Up};
use eframe::egui::{Button, ComboBox, DragValue, Slider, SliderClamping, Ui};

use super::widgets::{chip, row};
use crate::commands::view::{
    document::Document,
    state::{Action, Open},
};

const STEERING: &str = "Drag to orbit, with Shift to pan, with the right button to look around. \
    Scroll to come closer. Fly with WASD, Q and E.";

pub fn animation(ui: &mut Ui, open: &mut Open) {
    let (clips, setup) = (open.document.scene.clips(), &mut open.setup);
    row(ui, "Clip", None, |ui| {
        let list = ComboBox::from_id_salt("clip").width(ui.available_width()).truncate();
        let name = |index: usize| numbered(index, &clips[index].name);
        if list.show_index(ui, &mut setup.clip, clips.len(), name).accessible_name("Chosen clip").changed() {
            setup.time = 0.0;
        }
    });
    ui.horizontal(|ui| {
        let (text, next) = match open.playing {
            Some(_) => ("Pause", None),
            None => ("Play", Some(ui.input(|input| input.time))),
        };
        if ui.add(Button::new(text).min_size([56.0, 0.0].into())).clicked() {
            open.playing = next;
        }
        ui.spacing_mut().slider_width = 176.0;
        // The pose loops, so the very end of a clip would show its start.
        let mut time = setup.time;
        let slider = Slider::new(&mut time, 0.0..=clips[setup.clip].duration.next_down().max(0.0));
        let slider = slider
            .clamping(SliderClamping::Edits)
            .custom_formatter(|time, _| format!("{time:.2}"))
            .suffix(" s");
        if ui.add(slider).accessible_name("Time").changed() {
            (setup.time, open.playing) = (time, None);
        }
    });
}

pub fn camera(ui: &mut Ui, open: &mut Open) {
    let lens = open.camera().lens;
    let (cameras, setup) = (&open.document.scene.cameras, &mut open.setup);
    row(ui, "Camera", None, |ui| {
        let mut index = setup.staging.chosen_camera(cameras).unwrap_or(0);
        let list = ComboBox::from_id_salt("camera").width(120.0).truncate();
        let list =
            list.show_index(ui, &mut index, cameras.len(), |index| numbered(index, &cameras[index].name));
        if list.accessible_name("Chosen camera").changed() | ui.button("Reset").clicked() {
            let staging = &mut setup.staging;
            staging.camera = (index > 0).then(|| index.to_string());
            (staging.eye, staging.target, staging.fov, setup.zoom) = (None, None, None, 1.0);
        }
    });
    if let Lens::Perspective { fov_y } = lens {
        row(ui, "Field of view", None, |ui| {
            let mut degrees = fov_y.to_degrees();
            let field = DragValue::new(&mut degrees).range(1.0..=170.0).clamp_existing_to_range(false);
            if ui
                .add(field.speed(0.2).fixed_decimals(1).suffix("°"))
                .accessible_name("Degrees of view")
                .changed()
            {
                setup.staging.fov = Some(degrees);
            }
        });
    }
    ui.weak(STEERING);
}

/// A change here opens the file again.
pub fn source(ui: &mut Ui, document: &Document, actions: &mut Vec<Action>) {
    let (mut source, file) = (document.args.source.clone(), &document.scene.source);
    if file.scenes.len() > 1 {
        row(ui, "Scene", None, |ui| {
            let mut index = file.scene;
            let list = ComboBox::from_id_salt("scene").width(ui.available_width()).truncate();
            let list =
                list.show_index(ui, &mut index, file.scenes.len(), |it| numbered(it, &file.scenes[it]));
            if list.accessible_name("Chosen scene").changed() {
                source.scene = Some(index.to_string());
            }
        });
    }
    let is_built_in = document.is_built_in.then_some("A built-in scene has Y up, and a ground of its own.");
    row(ui, "Stance", is_built_in, |ui| {
        for (up, name) in [(Up::Y, "Y up"), (Up::Z, "Z up")] {
            if chip(ui, name, source.up == up, None).clicked() {
                source.up = up;
            }
        }
        let mut ground = document.has_added_ground;
        if ui.checkbox(&mut ground, "Add a ground").changed() {
            (source.ground, source.no_ground) = (ground, !ground);
        }
    });
    if source != document.args.source {
        actions.push(Action::Reopen(source));
    }
}

fn numbered(index: usize, name: &str) -> String {
    if name.is_empty() { index.to_string() } else { format!("{index}: {name}") }
}
