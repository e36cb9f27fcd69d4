//! Four maps for a sun, each around one slice of the frustum, whose texels hold still as the camera moves.
//!
//! A sphere around a slice has the same size however the camera turns, and a map that moves in whole texels
//! samples the casters at the same places (Valient, "Stable Rendering of Cascaded Shadow Maps", 2008).

use glam::{DVec2, DVec3, Vec4};

use super::{
    Layout, LayoutInputs,
    frame::{self, step_up},
};
use crate::geometry::Eye;

/// The share of a slice's distance over which it fades into the next.
pub(crate) const BLEND: f64 = 0.1;

/// A map's depth is 0 a little behind its sphere. That place moves in steps of this many radii, each of which draws the map
/// again.
const FLOOR_RADII: f32 = 32.0;
/// However empty the surroundings are, the first three maps reach this many of the camera's finest lengths.
const LEAST_DETAIL: f64 = 256.0;

pub(super) fn lay_out(layout: &mut Layout, inputs: &LayoutInputs) {
    let light = layout.light;
    let splits = splits(inputs, light.layers);
    let face = frame::face(&light, 0);
    for slice in splits.windows(2) {
        let (center, radius) = sphere(inputs.eye, slice[0] - BLEND * slice[0].abs(), slice[1]);
        let radius = step_up((radius + inputs.penumbra_margin_within(&light, slice[1])) as f32, 32.0);
        let offset = center - light.origin.as_dvec3();
        let map = layout.push(face.framing(face.project(offset), DVec2::splat(radius.into())));
        let step = FLOOR_RADII * radius;
        let floor = ((offset.as_vec3().dot(light.axis) + radius) / step).round() * step + step;
        layout.depths[map] = light.depth.min(-light.depth_slope * floor);
    }
    layout.routes[0] = Vec4::new(splits[1] as f32, splits[2] as f32, splits[3] as f32, 0.0);
    layout.light.blends = true;
    layout.scrolls = true;
}

/// The five distances that bound the slices. They follow the scene's extent in coarse steps, and not the
/// camera's direction.
fn splits(inputs: &LayoutInputs, layers: u32) -> [f64; 5] {
    let (eye, position) = (inputs.eye, inputs.eye.position.as_vec3());
    let far = f64::from(step_up(inputs.bounds.farthest(position), 2.0))
        .min(eye.far)
        .max(eye.near + eye.pixel_size(eye.near));
    if eye.orthographic {
        let nearest = inputs.bounds.extent(eye.distance_plane()).0;
        let step = far / 16.0;
        let near = ((nearest / step).floor() * step).clamp(eye.near, far);
        return std::array::from_fn(|index| near + (far - near) * index as f64 / 4.0);
    }
    // In the frustum's corners, a point's distance ahead is only this share of its distance from the eye.
    let slant = 1.0 / (eye.point(DVec2::ONE, 1.0) - eye.position).length();
    let nearest = f64::from(step_up(inputs.bounds.distance(position) * slant as f32, 2.0)) / 2f64.sqrt();
    // A sea or a far range of mountains is left to the last map.
    let least = (LEAST_DETAIL * eye.finest_length()).max(2.0 * nearest) as f32;
    let detail = inputs.scene.parts.tree.detail_radius(position, layers, least..far as f32);
    let (end, slices) = detail.map_or((far, 4.0), |radius| (f64::from(step_up(radius, 2.0)), 3.0));
    // Near planes are set far closer than anything that is seen, so the logarithmic scale starts later.
    let start = ((eye.near * end).sqrt() / 2.0).max(nearest).clamp(eye.near, end);
    let mut splits = std::array::from_fn(|index| start * (end / start).powf(index as f64 / slices));
    splits[4] = far;
    splits[0] = nearest.clamp(eye.near, far);
    splits
}

/// The centre and radius of a small sphere around the frustum between two distances.
fn sphere(eye: &Eye, near: f64, far: f64) -> (DVec3, f64) {
    let width = |distance| eye.point(DVec2::ONE, distance).distance_squared(eye.point(DVec2::ZERO, distance));
    // Equally far from the near corners and the far ones, unless that lies past the far plane.
    let middle = ((near + far) / 2.0 + (width(far) - width(near)) / (2.0 * (far - near))).min(far);
    let center = eye.point(DVec2::ZERO, middle);
    (center, eye.slice(near, far).into_iter().map(|corner| corner.distance(center)).fold(0.0, f64::max))
}
