//! Any camera, reduced to rays and planes in world space.

#[cfg(test)]
mod tests;

use glam::{DMat3, DMat4, DVec2, DVec3, DVec4, Vec4Swizzles};

use super::{Bounds, lens};
use crate::{
    Camera,
    error::{Error, require},
};

/// A camera's geometry. *Distance* is measured from `position` along `forward`, in world units.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Eye {
    pub position: DVec3,
    pub forward: DVec3,
    pub right: DVec3,
    /// The least anywhere in the picture.
    pub near: f64,
    /// Infinite where there is no far plane.
    pub far: f64,
    pub orthographic: bool,
    pub reversed: bool,
    /// Whether a depth means different distances across the picture.
    pub is_oblique: bool,
    pub size: [u32; 2],
    /// The ray through (x, y) in normalised device coordinates starts at `position + [0] + x·[1] + y·[2]`.
    pub ray_origin: [DVec3; 3],
    /// Its direction is `[0] + x·[1] + y·[2]`, which advances one unit of distance.
    pub ray_direction: [DVec3; 3],
    /// Distance is the ratio of these two rows' dot products with (x, y, depth, 1).
    pub distance_from_depth: [DVec4; 2],
    clip_from_world: DMat4,
}

impl Eye {
    pub fn new(camera: &Camera) -> Result<Self, Error> {
        let clip_from_world = lens::clip_from_world(camera)?;
        let orthographic = clip_from_world.row(3).xyz() == DVec3::ZERO;
        let (position, forward) = if orthographic {
            parallel_place(camera, clip_from_world)
        } else {
            central_place(clip_from_world)
        };
        let clip_from_offset = clip_from_world * DMat4::from_translation(position);
        let [x, y, z, w] = lens::rows(clip_from_offset);
        // At the eye w is 0, so the sign of z says from which side depth sets out.
        let reversed = if orthographic { z.xyz().dot(forward) < 0.0 } else { z.w > 0.0 };
        let agreed = camera.reversed_depth.is_none_or(|said| said == reversed);
        require(agreed, "`Camera::reversed_depth` contradicts the projection matrix")?;

        let (ray_origin, ray_direction) = if orthographic {
            let across = DMat3::from_cols(x.xyz(), y.xyz(), forward).transpose().inverse();
            let center = across * DVec3::new(-x.w, -y.w, 0.0);
            ([center, across.x_axis * w.w, across.y_axis * w.w], [forward, DVec3::ZERO, DVec3::ZERO])
        } else {
            let rays = DMat3::from_cols(x.xyz(), y.xyz(), w.xyz()).transpose().inverse() * w.xyz().length();
            ([DVec3::ZERO; 3], [rays.z_axis, rays.x_axis, rays.y_axis])
        };
        let offset_from_clip = clip_from_offset.inverse();
        let distance_from_depth =
            [offset_from_clip.transpose() * forward.extend(0.0), offset_from_clip.row(3)];
        let is_oblique = distance_from_depth.iter().any(|row| row.xy().length() > 1e-6 * row.length());
        let (near, far) = visible_distances(distance_from_depth, orthographic, reversed);
        // A mirror may lie wholly beside the picture.
        let near =
            if near > 0.0 || orthographic || !is_oblique { near } else { z.w.abs() / z.xyz().length() };
        require(
            position.is_finite() && near.is_finite() && (orthographic || near > 0.0),
            "the camera's near plane must lie ahead of it",
        )?;
        Ok(Self {
            position,
            forward,
            right: x.xyz().reject_from(forward).normalize(),
            near,
            far: if far > near { far } else { f64::INFINITY },
            orthographic,
            reversed,
            is_oblique,
            size: camera.size,
            ray_origin,
            ray_direction,
            distance_from_depth,
            clip_from_world,
        })
    }

    /// With its far plane no farther than `distance`.
    pub fn up_to(&self, distance: f32) -> Self {
        Self { far: self.far.min(f64::from(distance).max(self.near + self.finest_length())), ..*self }
    }

    /// The point seen at `ndc` (−1 to 1), `distance` ahead.
    pub fn point(&self, ndc: DVec2, distance: f64) -> DVec3 {
        let at = |[center, x, y]: [DVec3; 3]| center + x * ndc.x + y * ndc.y;
        self.position + at(self.ray_origin) + at(self.ray_direction) * distance
    }

    /// The height of a pixel, in world units, `distance` ahead.
    pub fn pixel_size(&self, distance: f64) -> f64 {
        2.0 * (self.ray_origin[2] + self.ray_direction[2] * distance).length() / f64::from(self.size[1])
    }

    /// The scale of the finest things that this camera is meant to see: its near plane, or a few pixels if it is
    /// orthographic. Unlike the scene's extent, nothing far away can change it.
    pub fn finest_length(&self) -> f64 {
        if self.orthographic { 16.0 * self.pixel_size(0.0) } else { self.near }
    }

    /// The angle that a pixel spans. An orthographic camera is given that of an ordinary lens.
    pub fn pixel_angle(&self) -> f64 {
        if self.orthographic { 1.0 / f64::from(self.size[1]) } else { self.pixel_size(1.0) }
    }

    /// Whether this is `last` a moment later, and not a cut, for a view that reaches to `far`.
    pub fn follows(&self, last: &Self, far: f64) -> bool {
        const TEN_DEGREES_COS: f64 = 0.985;
        self.size == last.size
            && self.forward.dot(last.forward).min(self.right.dot(last.right)) > TEN_DEGREES_COS
            && self.position.distance(last.position) < 0.05 * far.abs()
            && (self.pixel_size(far) / last.pixel_size(far)).ln().abs() < 0.1
    }

    /// The plane whose value at a point is its distance.
    pub fn distance_plane(&self) -> DVec4 {
        self.forward.extend(-self.forward.dot(self.position))
    }

    /// The corners of the frustum between two distances.
    pub fn slice(&self, near: f64, far: f64) -> [DVec3; 8] {
        let sign = |set: bool| if set { 1.0 } else { -1.0 };
        std::array::from_fn(|bits| {
            let ndc = DVec2::new(sign(bits & 1 != 0), sign(bits & 2 != 0));
            self.point(ndc, if bits & 4 == 0 { near } else { far })
        })
    }

    /// The frustum's planes, with unit normals, cut off at the distance `far`.
    pub fn planes(&self, far: f64) -> [DVec4; 6] {
        let [x, y, w] = [0, 1, 3].map(|row| self.clip_from_world.row(row));
        let distance = self.distance_plane();
        [w + x, w - x, w + y, w - y, distance - DVec4::W * self.near, DVec4::W * far - distance]
            .map(|plane| plane / plane.xyz().length())
    }

    /// The least and greatest distance at which something in `bounds` can be seen; the second is greater.
    pub fn distances(&self, bounds: Bounds) -> (f64, f64) {
        let (least, most) = if bounds.is_empty() { (0.0, 0.0) } else { bounds.extent(self.distance_plane()) };
        let near = least.max(self.near);
        let thinnest = self.point(DVec2::Y, near).distance(self.point(DVec2::ZERO, near)) / 16.0;
        (near, most.min(self.far).max(near + thinnest))
    }

    /// The part of the screen, in normalised device coordinates, that `bounds` can cover; if it is in view.
    pub fn screen_rect(&self, bounds: Bounds) -> Option<[DVec2; 2]> {
        let (mut least, mut most) = (DVec2::INFINITY, DVec2::NEG_INFINITY);
        super::corners_within(bounds, &self.planes(self.distances(bounds).1), &mut |point| {
            let ndc = self.clip_from_world.project_point3(point).truncate();
            (least, most) = (least.min(ndc), most.max(ndc));
        });
        (least.x <= most.x).then(|| [least.max(-DVec2::ONE), most.min(DVec2::ONE)])
    }
}

/// A perspective camera's position and direction. It stands where x, y and w all vanish.
fn central_place(clip_from_world: DMat4) -> (DVec3, DVec3) {
    let [x, y, _, w] = lens::rows(clip_from_world);
    (meeting([x, y, w]), w.xyz().normalize())
}

/// An orthographic camera's. Its matrix gives the line of sight, but not which way along it the camera looks.
fn parallel_place(camera: &Camera, clip_from_world: DMat4) -> (DVec3, DVec3) {
    let [x, y, z, _] = lens::rows(clip_from_world);
    let view = camera.view_from_world.map(|view| view.as_dmat4());
    let backward = x.xyz().cross(y.xyz()).normalize();
    let ahead = match (camera.reversed_depth, view) {
        (Some(reversed), _) => z.xyz() * if reversed { -1.0 } else { 1.0 },
        (None, Some(view)) => -view.row(2).xyz(),
        (None, None) => -backward,
    };
    let forward = backward * backward.dot(ahead).signum();
    let near_plane = if z.xyz().dot(forward) < 0.0 { z - clip_from_world.row(3) } else { z };
    (view.map_or_else(|| meeting([x, y, near_plane]), |view| view.inverse().w_axis.xyz()), forward)
}

fn meeting([a, b, c]: [DVec4; 3]) -> DVec3 {
    DMat3::from_cols(a.xyz(), b.xyz(), c.xyz()).transpose().inverse() * -DVec3::new(a.w, b.w, c.w)
}

/// The least distance on the near plane, and the greatest on the far one, which is negative if there is none. Each
/// lies at a corner of the picture, since distance, or else its reciprocal, is affine across a plane.
fn visible_distances([above, below]: [DVec4; 2], orthographic: bool, reversed: bool) -> (f64, f64) {
    let corners = |depth| {
        [(-1.0, -1.0), (1.0, -1.0), (-1.0, 1.0), (1.0, 1.0)].map(|(x, y)| DVec4::new(x, y, depth, 1.0))
    };
    let [near, far] = if reversed { [1.0, 0.0] } else { [0.0, 1.0] }.map(corners);
    let ratios =
        |corners: [DVec4; 4], a: DVec4, b: DVec4| DVec4::from(corners.map(|clip| a.dot(clip) / b.dot(clip)));
    if orthographic {
        (ratios(near, above, below).min_element(), ratios(far, above, below).max_element())
    } else {
        (1.0 / ratios(near, below, above).max_element(), 1.0 / ratios(far, below, above).min_element())
    }
}
