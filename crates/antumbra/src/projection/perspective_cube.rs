//! A cube map with a displaced centre: one map on each back face of the post-projective cube.
//!
//! Kozlov, "Perspective Shadow Maps: Care and Feeding", GPU Gems, chapter 14: using cube maps.

use glam::DVec4;

use super::{
    Layout, LayoutInputs, Receivers,
    post_projective::{PostProjective, focused},
};

pub(super) fn lay_out(layout: &mut Layout, inputs: &LayoutInputs, receivers: &mut Receivers) {
    let light = layout.light;
    let Some((space, _)) = PostProjective::new(inputs, &light, receivers) else { return };
    for (axis, sign) in (0..3).flat_map(|axis| [(axis, 1.0), (axis, -1.0)]) {
        let face = DVec4::W - DVec4::AXES[axis] * sign;
        let height = face.dot(space.light);
        if height < 1e-6 {
            continue;
        }
        // The ray from the light through q meets the face at q − light × face(q) / face(light).
        let to_go = face / height;
        let [x, y, w] =
            [(axis + 1) % 3, (axis + 2) % 3, 3].map(|row| DVec4::AXES[row] - to_go * space.light[row]);
        let rows = space.rows(x, y, w);

        let offsets = receivers.corners(inputs, &light, &rows.sides(light.origin.as_dvec3()));
        offsets.retain(|&offset| rows.project(offset).abs().max_element() < 1.001);
        if offsets.is_empty() {
            continue;
        }
        let mut framed = focused(inputs, &light, rows, offsets);
        if !inputs.settings.unit_cube_clipping {
            framed = rows.scaled(framed.w.length() / rows.w.length());
        }
        let map = layout.push(framed);
        layout.routes[map] = (space.cube_from_offset.transpose() * to_go).as_vec4();
    }
}
