//! Choosing, placing, sizing, adding and removing lights.

use antumbra::MAX_LIGHTS;
use antumbra_scene::{Light, LightKind};
use eframe::egui::{ComboBox, DragValue, Slider, SliderClamping, Ui};
use glam::{Vec2, Vec3};

use super::{
    sky,
    widgets::{chip, row},
};
use crate::{
    args::values,
    commands::view::{document::Added, state::Open},
};

pub fn show(ui: &mut Ui, open: &mut Open, handles: &mut bool) {
    let lights = open.lights();
    row(ui, "Light", None, |ui| {
        let list = ComboBox::from_id_salt("light").width(ui.available_width()).truncate();
        list.show_index(ui, &mut open.setup.light, lights.len(), |index| name(index, &lights[index]))
            .accessible_name("Chosen light");
    });
    let (index, light) = (open.setup.light, &lights[open.setup.light]);
    let first_sun = lights.iter().position(|light| light.kind == LightKind::Sun);
    if first_sun == Some(index) {
        let heading = -open.camera().world_from_view.z_axis.truncate();
        open.setup.staging.sun = sky::show(ui, light.direction, heading).or(open.setup.staging.sun);
    } else if light.kind.is_lamp() {
        position(ui, open, &lights, index);
        row(ui, "Handles", None, |ui| drop(ui.checkbox(handles, "show on the lamps")));
    }
    match light.kind {
        LightKind::Rect { .. } => sides(ui, open, lights.len()),
        LightKind::Sky => {}
        _ => size(ui, open, light),
    }
    ui.horizontal_wrapped(|ui| add_and_remove(ui, open, lights.len(), first_sun.is_some()));
}

fn name(index: usize, light: &Light) -> String {
    let kind = light.kind.name();
    if light.name.is_empty() || light.name == kind {
        format!("{index}: {kind}")
    } else {
        format!("{index}: {} ({kind})", light.name)
    }
}

fn position(ui: &mut Ui, open: &mut Open, lights: &[Light], index: usize) {
    let mut position = open.document.extent.space.to_file(lights[index].position);
    let speed = open.orbit().distance() / 300.0;
    row(ui, "Position", None, |ui| {
        for (axis, name) in ["X", "Y", "Z"].into_iter().enumerate() {
            if ui.add(DragValue::new(&mut position[axis]).speed(speed)).accessible_name(name).changed() {
                open.setup.move_lamp(index, lights.len(), position);
            }
        }
    });
}

/// Of the chosen rectangle, if it is an added one.
fn sides(ui: &mut Ui, open: &mut Open, count: usize) {
    let (speed, first) = (open.orbit().distance() / 300.0, open.setup.added_from(count).rects);
    let Some(index) = open.setup.light.checked_sub(first) else { return };
    let (_, _, sides) = &mut open.setup.staging.rect[index];
    row(ui, "Sides", None, |ui| {
        for (side, name) in ["Width", "Height"].into_iter().enumerate() {
            let value = DragValue::new(&mut sides[side]).speed(speed).range(speed / 10.0..=f32::MAX);
            ui.add(value.clamp_existing_to_range(false)).accessible_name(name);
        }
    });
}

/// As with the flags, one size serves every sun, and one every lamp.
fn size(ui: &mut Ui, open: &mut Open, light: &Light) {
    let (staging, widest) = (&mut open.setup.staging, open.document.extent.size / 20.0);
    let (label, flag, mut value, most, unit) = match light.kind {
        LightKind::Sun => ("Sun's diameter", &mut staging.sun_angle, light.size.to_degrees(), 20.0, "°"),
        _ => ("Lamps' radius", &mut staging.light_radius, light.size, widest, ""),
    };
    row(ui, label, None, |ui| {
        ui.spacing_mut().slider_width = 132.0;
        let slider =
            Slider::new(&mut value, 0.0..=most).logarithmic(true).smallest_positive(f64::from(most) / 400.0);
        let slider = slider.suffix(unit).clamping(SliderClamping::Edits);
        if ui.add(slider).accessible_name(label).changed() {
            *flag = Some(value);
        }
    });
}

/// A new lamp hangs above the point that the camera turns about, and becomes the chosen light.
fn add_and_remove(ui: &mut Ui, open: &mut Open, count: usize, has_sun: bool) {
    let orbit = open.orbit();
    let view = open.camera().world_from_view;
    let place = orbit.target + view.transform_vector3(Vec3::new(-0.12, 0.16, 0.1)) * orbit.distance();
    let [place, target] = [place, orbit.target].map(|point| open.document.extent.space.to_file(point));
    let (setup, lent_sun) = (&mut open.setup, open.document.lent_sun);
    let Added { lamps, spots, rects, sky } = setup.added_from(count);
    let is_full = (count >= MAX_LIGHTS).then_some("The scene has as many lights as the library takes.");

    let adds_lamp = chip(ui, "Add lamp", false, is_full).clicked();
    let adds_spot = chip(ui, "Add spot", false, is_full).clicked();
    let adds_rect = chip(ui, "Add rectangle", false, is_full).clicked();
    let adds_sky =
        chip(ui, "Add sky", false, is_full.or(setup.staging.sky.then_some("The scene has a sky."))).clicked();
    if adds_lamp {
        setup.staging.lamp.push((place, None));
        setup.light = spots;
    } else if adds_spot {
        setup.staging.spot.push((place, target, values::SPOT_DEGREES.to_radians()));
        setup.light = rects;
    } else if adds_rect {
        setup.staging.rect.push((place, target, Vec2::new(0.08, 0.04) * orbit.distance()));
        setup.light = sky;
    } else if adds_sky {
        (setup.staging.sky, setup.light) = (true, count);
    }
    if adds_lamp || adds_spot || adds_rect || adds_sky {
        // On a command line, another light replaces a lent sun unless that is named too.
        setup.staging.sun = setup.staging.sun.or(lent_sun);
    }
    if chip(ui, "Add sun", false, is_full.or(has_sun.then_some("The scene has a sun."))).clicked() {
        setup.staging.sun = Some(values::sun_direction([40.0, 35.0]));
        setup.light = lamps;
    }
    let is_kept = (setup.light < lamps).then_some("A sun, or a light of the scene's own, cannot be removed.");
    if chip(ui, "Remove", false, is_kept.or((count == 1).then_some("This is the only light."))).clicked() {
        setup.remove_light(setup.light, count);
    }
}
