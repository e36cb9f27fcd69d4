//! The camera, and how the pointer and the keys move it.

use std::{cell::Cell, rc::Rc};

use antumbra_scene::{Camera, Scene};
use glam::{EulerRot, Mat4, Quat, Vec2, Vec3};
use web_sys::{Event, KeyboardEvent, WheelEvent};

use crate::dom;

/// The built-in scenes are in metres, and stand on y = 0.
const LOWEST_EYE: f32 = 0.2;
const DISTANCES: [f32; 2] = [0.5, 500.0];

/// A camera that turns about a point.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Orbit {
    target: Vec3,
    distance: f32,
    /// Radians, counterclockwise from −Z as seen from above.
    pub heading: f32,
    /// Radians above the horizon.
    pitch: f32,
}

impl Orbit {
    /// The scene's camera, turning about where it sees the ground, or about something nearer in a long view.
    pub fn of(scene: &Scene) -> Self {
        let (_, rotation, eye) = scene.cameras[0].world_from_view.to_scale_rotation_translation();
        let (heading, pitch, _) = rotation.to_euler(EulerRot::YXZ);
        let distance = (eye.y / (-pitch).sin().max(1e-3)).min(8.0 * eye.y);
        Self { target: eye + rotation * Vec3::NEG_Z * distance, distance, heading, pitch }
    }

    /// The scene's camera, moved here.
    pub fn camera(self, scene: &Scene) -> Camera {
        let eye = self.target + self.rotation() * Vec3::Z * self.distance;
        Camera {
            world_from_view: Mat4::from_rotation_translation(self.rotation(), eye),
            ..scene.cameras[0].clone()
        }
    }

    fn rotation(self) -> Quat {
        Quat::from_euler(EulerRot::YXZ, self.heading, self.pitch, 0.0)
    }

    fn turned(self, by: Vec2) -> Self {
        Self { heading: self.heading - by.x, pitch: self.pitch - by.y, ..self }.above_ground()
    }

    /// Slid over the ground.
    fn panned(self, by: Vec2) -> Self {
        let step = Quat::from_rotation_y(self.heading) * Vec3::new(by.x, 0.0, by.y);
        Self { target: self.target - 0.5 * self.distance * step, ..self }
    }

    fn zoomed(self, by: f32) -> Self {
        Self { distance: (self.distance * by.exp()).clamp(DISTANCES[0], DISTANCES[1]), ..self }.above_ground()
    }

    fn above_ground(self) -> Self {
        let highest = ((self.target.y - LOWEST_EYE) / self.distance).clamp(-0.99, 0.99).asin();
        Self { pitch: self.pitch.clamp(-1.5, highest), ..self }
    }
}

/// An orbit that follows what is done to the picture.
pub fn steered() -> Rc<Cell<Orbit>> {
    let orbit = Rc::new(Cell::new(Orbit::default()));
    let [dragged, scrolled, keyed] = [(); 3].map(|()| orbit.clone());
    dom::on_drag("picture", move |event, _, by| {
        let pans = event.shift_key() || event.buttons() != 1;
        dragged.update(|orbit| if pans { orbit.panned(by) } else { orbit.turned(by) });
    });
    dom::listen("picture", "wheel", move |event: WheelEvent| {
        event.prevent_default();
        let pixels = if event.delta_mode() == WheelEvent::DOM_DELTA_PIXEL { 1.0 } else { 30.0 };
        scrolled.update(|orbit| orbit.zoomed(event.delta_y() as f32 * pixels / 800.0));
    });
    dom::listen("picture", "keydown", move |event: KeyboardEvent| {
        let Some(by) = dom::arrow(&event).map(|way| 0.05 * way) else { return };
        keyed.update(|orbit| if event.shift_key() { orbit.zoomed(2.0 * by.y) } else { orbit.turned(by) });
    });
    dom::listen("picture", "contextmenu", |event: Event| event.prevent_default());
    orbit
}
