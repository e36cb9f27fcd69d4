//! The camera's post-projective space, in which what is near the camera is large.
//!
//! Kozlov, "Perspective Shadow Maps: Care and Feeding", GPU Gems, chapter 14, section 14.2.1.

use glam::{DMat4, DVec2, DVec3, DVec4, Vec4Swizzles};

use super::{LayoutInputs, Receivers, Rows, rows::moved};
use crate::records::{LightRecord, SUN};

/// A space in which the receivers fill the cube from −1 to 1.
pub(super) struct PostProjective {
    pub cube_from_offset: DMat4,
    /// The light in that space, with w ≥ 0. At w = 0 it is directional. A light behind the camera arrives
    /// with w < 0; negating it is the paper's inverse projection, whose rays run into the light. Depth does
    /// not notice, because it is measured along the true ray.
    pub light: DVec4,
}

impl PostProjective {
    /// The space, and the offsets that its maps must hold. `None` if the light reaches no receiver.
    pub fn new<'a>(
        inputs: &LayoutInputs,
        light: &LightRecord,
        receivers: &'a mut Receivers,
    ) -> Option<(Self, &'a mut Vec<DVec3>)> {
        let (eye, origin) = (inputs.eye, light.origin.as_dvec3());
        let offsets = receivers.corners(inputs, light, &[]);
        let distance = moved(eye.distance_plane(), origin);
        let distances = || offsets.iter().map(|offset| distance.dot(offset.extend(1.0)));
        // The near plane moves out to the nearest receiver, and the far plane in to the farthest.
        let (near, far) = (distances().reduce(f64::min)?.max(eye.near), distances().reduce(f64::max)?);
        let far = far.max(near + eye.pixel_size(near));
        let slide = match inputs.settings.slide_back {
            _ if inputs.settings.virtual_camera => slide_to_see_casters(inputs, light, offsets),
            Some(slide) => slide.into(),
            None => (near * far).sqrt() / 2.0,
        };
        if !inputs.settings.unit_cube_clipping {
            offsets.clear();
            offsets.extend(eye.slice(near, far).map(|corner| corner - origin));
        }

        let [x, y] = [eye.right, eye.right.cross(eye.forward)]
            .map(|axis| moved(axis.extend(-axis.dot(eye.position)), origin));
        let (z, w) =
            if eye.orthographic { (distance, DVec4::W) } else { (DVec4::W, distance + DVec4::W * slide) };
        let projection = DMat4::from_cols(x, y, z, w).transpose();
        // However flat the receivers, the cube keeps the size of a few pixels around them.
        let margin = 2.0 * eye.pixel_size(near);
        let (mut least, mut most) = (DVec3::INFINITY, DVec3::NEG_INFINITY);
        let nudged =
            [eye.right, eye.right.cross(eye.forward), eye.forward].map(|axis| offsets[0] + axis * margin);
        for point in offsets.iter().chain(&nudged).map(|&offset| projection.project_point3(offset)) {
            (least, most) = (least.min(point), most.max(point));
        }
        let cube_from_offset = DMat4::from_scale(2.0 / (most - least))
            * DMat4::from_translation(-(most + least) / 2.0)
            * projection;

        let position = if light.kind == SUN { (-light.axis.as_dvec3()).extend(0.0) } else { DVec4::W };
        let position = (cube_from_offset * position).normalize();
        Some((Self { cube_from_offset, light: if position.w < 0.0 { -position } else { position } }, offsets))
    }

    /// Takes three planes of this space back to offsets.
    pub fn rows(&self, x: DVec4, y: DVec4, w: DVec4) -> Rows {
        let [x, y, w] = [x, y, w].map(|plane| self.cube_from_offset.transpose() * plane);
        Rows { x, y, w }
    }
}

/// Frames `rows` on `offsets`, and scales w to what the light's depth row expects: for a sun at least 1 at
/// every receiver, for a lamp a distance.
pub(super) fn focused(inputs: &LayoutInputs, light: &LightRecord, rows: Rows, offsets: &[DVec3]) -> Rows {
    let least_w = offsets.iter().map(|offset| rows.w.dot(offset.extend(1.0))).fold(f64::INFINITY, f64::min);
    let unit = if light.kind == SUN { least_w } else { rows.w.xyz().length() };
    // A penumbra has no one width in a warped map, so it gets a share of the side.
    let margin = if inputs.is_soft(light) { 1.1 } else { 1.0 };
    rows.around(offsets, 0.0).framing(DVec2::ZERO, DVec2::splat(margin)).scaled(1.0 / unit)
}

/// The original algorithm (Stamminger and Drettakis, 2002): how far the camera must slide back for its
/// frustum to hold the whole way from each receiver to the light, as far as there are casters.
fn slide_to_see_casters(inputs: &LayoutInputs, light: &LightRecord, offsets: &[DVec3]) -> f64 {
    let (eye, origin) = (inputs.eye, light.origin.as_dvec3());
    let (min, max) = (inputs.casters.min.as_dvec3(), inputs.casters.max.as_dvec3());
    let planes = eye.planes(eye.near);
    let slide_for = |&offset: &DVec3| {
        let (toward, longest) =
            if light.kind == SUN { (-light.axis.as_dvec3(), f64::INFINITY) } else { (-offset, 1.0) };
        let start = origin + offset;
        let exits = ((min - start) / toward).max((max - start) / toward);
        let end = (start + toward * exits.min_element().min(longest).max(0.0)).extend(1.0);
        planes[..5].iter().map(|plane| -plane.dot(end) / plane.xyz().dot(eye.forward)).fold(0.0, f64::max)
    };
    offsets.iter().map(slide_for).fold(0.0, f64::max)
}
