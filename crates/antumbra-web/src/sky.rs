//! The sky seen from above, with a sun to drag. The middle is overhead, the rim is the horizon, and up is ahead.

use std::{cell::Cell, f32::consts::FRAC_PI_2, rc::Rc};

use glam::{EulerRot, Quat, Vec2, Vec3};
use web_sys::KeyboardEvent;

use crate::{dom, orbit::Orbit};

/// About 3°, in radians.
const LOWEST: f32 = 0.05;

/// Where the sun stands, in radians.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Sun {
    /// Measured as [`Orbit::heading`] is.
    pub bearing: f32,
    elevation: f32,
}

impl Sun {
    /// The sun whose light travels along `direction`.
    pub fn shining(direction: Vec3) -> Self {
        Self { bearing: direction.x.atan2(direction.z), elevation: (-direction.y).asin() }
    }

    pub fn direction(self) -> Vec3 {
        Quat::from_euler(EulerRot::YXZ, self.bearing, self.elevation, 0.0) * Vec3::Z
    }

    fn at(place: Vec2, heading: f32) -> Self {
        let elevation = (FRAC_PI_2 * (1.0 - place.length())).max(LOWEST);
        Self { bearing: heading + (-place.x).atan2(-place.y), elevation }
    }

    /// Its place on a dial of radius 1, with y down.
    fn place(self, heading: f32) -> Vec2 {
        -Vec2::from((self.bearing - heading).sin_cos()) * (1.0 - self.elevation / FRAC_PI_2)
    }
}

/// Draws the dial, which is greyed in a scene with no sun.
pub fn show(sun: Option<Sun>, heading: f32) {
    dom::set_attribute("sun-controls", "class", if sun.is_some() { "" } else { "sunless" });
    let Some(sun) = sun else { return dom::set_text("elevation", "This scene has only lamps.") };
    let Vec2 { x, y } = sun.place(heading);
    dom::set_attribute("sun", "transform", format_args!("translate({x:.3} {y:.3})"));
    dom::set_text("elevation", format_args!("It stands {:.0}° high.", sun.elevation.to_degrees()));
}

/// A sun that follows what is done to the dial.
pub fn steered(orbit: &Rc<Cell<Orbit>>) -> Rc<Cell<Sun>> {
    let sun = Rc::new(Cell::new(Sun::default()));
    let [(dragged, from), (keyed, seen_from)] = [(); 2].map(|()| (sun.clone(), orbit.clone()));
    dom::on_drag("sky", move |_, place, _| dragged.set(Sun::at(place, from.get().heading)));
    dom::listen("sky", "keydown", move |event: KeyboardEvent| {
        let (Some(way), heading) = (dom::arrow(&event), seen_from.get().heading) else { return };
        keyed.update(|sun| Sun::at(sun.place(heading) + 0.05 * way, heading));
    });
    sun
}
