//! One map in post-projective space, aimed along the smallest cone around the receivers.
//!
//! Kozlov, "Perspective Shadow Maps: Care and Feeding", GPU Gems, chapter 14: unit cube clipping.

use glam::{DVec3, Vec4, Vec4Swizzles};

use super::{
    Layout, LayoutInputs, Receivers, perspective_cube,
    post_projective::{PostProjective, focused},
};
use crate::{geometry::smallest_cone, records::LAMP};

/// Past 70° one map's texels are nine times as wide in its middle as at its rim, and a lamp gets the cube.
const WIDEST_COS: f64 = 0.34;

pub(super) fn lay_out(layout: &mut Layout, inputs: &LayoutInputs, receivers: &mut Receivers) {
    let light = layout.light;
    let mut directions = std::mem::take(&mut receivers.directions);
    let rows = PostProjective::new(inputs, &light, receivers).and_then(|(space, offsets)| {
        let (position, w) = (space.light.xyz(), space.light.w);
        let points = || offsets.iter().map(|&offset| space.cube_from_offset.project_point3(offset));
        // As the light recedes the cone narrows to a cylinder, whose axis any small w finds equally well.
        directions.clear();
        directions.extend(points().map(|point| (point * w.max(1e-4) - position).normalize_or(DVec3::Z)));
        let cone = smallest_cone(&mut directions)?;
        if cone.cos() < if light.kind == LAMP { WIDEST_COS } else { 1e-3 } {
            return None;
        }

        // The light camera's w is axis · (point × w − position). Its x and y are measured from the ray
        // through one receiver; unlike those from the axis, they stay distinct from w as the light recedes.
        let (axis, anchor) = (cone.axis, points().next()?);
        let ray = anchor * w - position;
        let across = |side: DVec3| {
            let normal = side - axis * side.dot(ray) / axis.dot(ray);
            normal.extend(-normal.dot(anchor))
        };
        let (right, up) = axis.any_orthonormal_pair();
        let rows = space.rows(across(right), across(up), (axis * w).extend(-axis.dot(position)));
        Some(focused(inputs, &light, rows.turned_to_fit(offsets), offsets))
    });
    receivers.directions = directions;
    match rows {
        Some(rows) => {
            let map = layout.push(rows);
            layout.routes[map] = Vec4::ZERO;
        }
        None => perspective_cube::lay_out(layout, inputs, receivers),
    }
}
