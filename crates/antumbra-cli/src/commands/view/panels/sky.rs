//! The sky seen from above, with a sun to drag across it.

use eframe::egui::{CursorIcon, DragValue, Role, Sense, Stroke, Ui, Vec2, WidgetInfo, vec2};
use glam::Vec3;

use crate::{
    args::values::{sun_angles, sun_direction},
    commands::view::theme::{ACCENT, BACKDROP, LINE, WEAK},
};

const RADIUS: f32 = 42.0;

/// The middle is overhead, the rim is the horizon, and the top is the camera's `heading`. Returns the light's
/// new direction, if the user changed it.
pub fn show(ui: &mut Ui, direction: Vec3, heading: Vec3) -> Option<Vec3> {
    let before = sun_angles(direction);
    let [mut azimuth, mut elevation] = before;
    let ahead = heading.x.atan2(heading.z);
    ui.horizontal(|ui| {
        let (area, response) = ui.allocate_exact_size(Vec2::splat(2.0 * RADIUS + 8.0), Sense::drag());
        response.widget_info(|| WidgetInfo::labeled(Role::Button, true, "Sky"));
        if let Some(pointer) = response.on_hover_cursor(CursorIcon::Grab).interact_pointer_pos() {
            // Seen from above, azimuth grows counterclockwise.
            let offset = pointer - area.center();
            azimuth = (ahead + (-offset.x).atan2(-offset.y)).to_degrees();
            elevation = 90.0 * (1.0 - offset.length() / RADIUS).max(0.01);
        }
        let (painter, center) = (ui.painter(), area.center());
        painter.circle_filled(center, RADIUS, BACKDROP);
        for ring in 1..=3 {
            painter.circle_stroke(center, RADIUS * ring as f32 / 3.0, Stroke::new(1.0, LINE));
        }
        let view = [vec2(-0.5, -0.866), Vec2::ZERO, vec2(0.5, -0.866)].map(|way| center + RADIUS * way);
        painter.line(view.into(), Stroke::new(1.0, WEAK));
        let (left, up) = (azimuth.to_radians() - ahead).sin_cos();
        painter.circle_filled(
            center - vec2(left, up) * RADIUS * (1.0 - elevation.max(0.0) / 90.0),
            6.0,
            ACCENT,
        );

        ui.vertical(|ui| {
            ui.add_space(6.0);
            for (name, angle, limit) in
                [("Azimuth", &mut azimuth, 360.0), ("Elevation", &mut elevation, 90.0)]
            {
                ui.horizontal(|ui| {
                    let field = DragValue::new(angle).range(-limit..=limit).clamp_existing_to_range(false);
                    ui.add(field.speed(0.25).fixed_decimals(1).suffix("°"))
                        .accessible_name(format!("Sun {name}"));
                    ui.weak(name);
                });
            }
            ui.weak("Drag the sun. Up is ahead.");
        });
    });
    let changed = sun_direction([azimuth, elevation]);
    ([azimuth, elevation] != before).then_some(changed)
}
