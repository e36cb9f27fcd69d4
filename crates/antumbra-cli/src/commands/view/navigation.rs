//! Orbiting, panning and flying.

use antumbra_scene::{Camera, Lens};
use eframe::egui::{self, Key, PointerButton, Response};
use glam::{Quat, Vec2, Vec3};

use super::{
    document::{Document, Setup},
    state::Open,
};

const RADIANS_PER_POINT: f32 = 0.005;
/// Just short of straight up or down, where the heading would be lost.
const STEEPEST: f32 = 1.55;
/// Keys, and the way that each flies: to the right, straight up, and backward.
const KEYS: [(Key, Vec3); 6] = [
    (Key::D, Vec3::X),
    (Key::A, Vec3::NEG_X),
    (Key::E, Vec3::Y),
    (Key::Q, Vec3::NEG_Y),
    (Key::S, Vec3::Z),
    (Key::W, Vec3::NEG_Z),
];

/// The camera's place, and the point that it turns about.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Orbit {
    pub eye: Vec3,
    pub target: Vec3,
}

impl Orbit {
    /// A file's camera has no target. It gets the nearer of two points on its axis: where that meets the
    /// scene's floor, and where it passes the scene's middle.
    pub fn of(document: &Document, setup: &Setup) -> Self {
        let (staging, extent) = (&setup.staging, document.extent);
        let view = document.camera(setup).world_from_view;
        let (eye, forward) = (view.w_axis.truncate(), -view.z_axis.truncate());
        let distances = [(document.floor - eye.y) / forward.y, (extent.center - eye).dot(forward)];
        let ahead =
            distances.into_iter().filter(|&distance| distance > extent.size * 1e-3 && distance.is_finite());
        let guess = || eye + forward * ahead.reduce(f32::min).unwrap_or(extent.size / 4.0);
        Self { eye, target: staging.target.map_or_else(guess, |target| extent.space.to_scene(target)) }
    }

    pub fn distance(self) -> f32 {
        self.eye.distance(self.target)
    }

    /// From the eye to the target, after a turn to the right and down.
    fn turned(self, turn: Vec2) -> Vec3 {
        let forward = (self.target - self.eye) / self.distance();
        let yaw = (-forward.x).atan2(-forward.z) - turn.x;
        let pitch = (forward.y.clamp(-1.0, 1.0).asin() - turn.y).clamp(-STEEPEST, STEEPEST);
        Quat::from_rotation_y(yaw) * Quat::from_rotation_x(pitch) * Vec3::NEG_Z * self.distance()
    }

    fn shifted(self, offset: Vec3) -> Self {
        Self { eye: self.eye + offset, target: self.target + offset }
    }
}

/// The world-space move of something at `depth` that follows the pointer, in a picture `height` points high.
pub fn across_view(camera: &Camera, depth: f32, height: f32, drag: egui::Vec2) -> Vec3 {
    let half_height = camera.lens.half_height(depth);
    camera.world_from_view.transform_vector3(Vec3::new(drag.x, -drag.y, 0.0)) * (2.0 * half_height / height)
}

/// Moves the camera by what the pointer did to the picture, and by the keys that are down.
pub fn steer(response: &Response, open: &mut Open) {
    let (camera, start) = (open.camera(), open.orbit());
    let is_typing = response.ctx.text_edit_focused();
    let (shift, scroll, seconds, flight) = response.ctx.input(|input| {
        let flies = !is_typing && !input.modifiers.command;
        let flight: Vec3 =
            KEYS.iter().filter(|(key, _)| flies && input.key_down(*key)).map(|(_, way)| way).sum();
        (input.modifiers.shift, input.smooth_scroll_delta.y, input.stable_dt.min(0.25), flight)
    });

    let (mut orbit, drag) = (start, response.drag_delta());
    if drag != egui::Vec2::ZERO {
        let turn = Vec2::new(drag.x, drag.y) * RADIANS_PER_POINT;
        if shift || response.dragged_by(PointerButton::Middle) {
            orbit = orbit.shifted(-across_view(&camera, orbit.distance(), response.rect.height(), drag));
        } else if response.dragged_by(PointerButton::Secondary) {
            orbit.target = orbit.eye + orbit.turned(turn / 2.0);
        } else {
            orbit.eye = orbit.target - orbit.turned(turn);
        }
    }
    if response.contains_pointer() && scroll != 0.0 {
        let factor = (-scroll / 400.0).exp();
        if matches!(camera.lens, Lens::Orthographic { .. }) {
            open.setup.zoom = (open.setup.zoom * factor).clamp(1e-3, 1e3);
        } else {
            orbit.eye = orbit.target.lerp(orbit.eye, factor);
        }
    }
    if flight != Vec3::ZERO {
        let way = camera.world_from_view.transform_vector3(flight.with_y(0.0)) + Vec3::Y * flight.y;
        orbit = orbit.shifted(way * orbit.distance() * seconds * if shift { 2.0 } else { 0.5 });
        response.ctx.request_repaint();
    }

    // Too near, the direction is lost to rounding; too far, the scene is.
    let size = open.document.extent.size;
    let nearest = 1e-6 * size.max(orbit.target.abs().max_element());
    if orbit != start && (nearest..1e5 * size).contains(&orbit.distance()) {
        let in_file = [orbit.eye, orbit.target].map(|point| Some(open.document.extent.space.to_file(point)));
        [open.setup.staging.eye, open.setup.staging.target] = in_file;
    }
}
