//! The animation's controls, and the camera's.

use antumbra_scene::Lens;
use eframe::egui::{Button, ComboBox, DragValue, Slider, SliderClamping, Ui};

use super::widgets::row;
use crate::{args::choose, commands::view::state::Open};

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
        let names = cameras.iter().map(|camera| camera.name.as_str());
        let wanted = setup.staging.camera.as_deref();
        let mut index = wanted.and_then(|wanted| choose("camera", wanted, names).ok()).unwrap_or(0);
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

fn numbered(index: usize, name: &str) -> String {
    if name.is_empty() { index.to_string() } else { format!("{index}: {name}") }
}
