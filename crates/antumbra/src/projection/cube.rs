//! A lamp's plain maps: six faces, or one for a spot. They ignore the camera, so they stay cached as it moves.
//!
//! Gerasimov, "Omnidirectional Shadow Mapping", GPU Gems, chapter 12.

use glam::DVec2;

use super::{Layout, LayoutInputs, NO_ROUTE, frame};

pub(super) fn lay_out(layout: &mut Layout, inputs: &LayoutInputs) {
    let light = layout.light;
    let half_size = DVec2::splat(f64::from(light.limit) + inputs.penumbra_margin(&light));
    // The face behind a spot starts 125° from its axis, at the cube's corners.
    let reaches_behind = light.cos_cone < -(1.0f32 / 3.0).sqrt();
    for face in (0..light.faces as usize).filter(|&face| face != 1 || reaches_behind) {
        let map = layout.push(frame::face(&light, face).framing(DVec2::ZERO, half_size));
        layout.routes[face] = NO_ROUTE.with_w(map as f32);
    }
}
