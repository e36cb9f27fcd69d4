//! Any camera, reduced to rays and planes in world space.

use glam::{DMat3, DMat4, DVec2, DVec3, DVec4, Vec4Swizzles};

use super::Bounds;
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
    pub near: f64,
    /// Infinite where there is no far plane.
    pub far: f64,
    pub orthographic: bool,
    pub reversed: bool,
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
        let view_from_world = camera.view_from_world.as_dmat4();
        let clip_from_view = camera.clip_from_view.as_dmat4();
        for (matrix, name) in [(view_from_world, "view"), (clip_from_view, "projection")] {
            let sound = matrix.is_finite() && matrix.determinant() != 0.0;
            require(sound, format_args!("the camera's {name} matrix must be finite and invertible"))?;
        }
        let world_from_view = view_from_world.inverse();
        let offset_from_clip = DMat4::from_mat3(DMat3::from_mat4(world_from_view)) * clip_from_view.inverse();
        let unproject = |x, y, depth| offset_from_clip.project_point3(DVec3::new(x, y, depth));

        let orthographic = clip_from_view.row(3).xyz() == DVec3::ZERO;
        let deeper = unproject(0.0, 0.0, 0.75) - unproject(0.0, 0.0, 0.25);
        let z_axis = view_from_world.row(2).xyz().normalize();
        let forward = match (orthographic, camera.reversed_depth) {
            (false, _) => z_axis * clip_from_view.z_axis.w.signum(),
            (true, None) => -z_axis,
            (true, Some(reversed)) => z_axis * z_axis.dot(if reversed { -deeper } else { deeper }).signum(),
        };
        let reversed = deeper.dot(forward) < 0.0;
        let agreed = camera.reversed_depth.is_none_or(|said| said == reversed);
        require(agreed, "`Camera::reversed_depth` contradicts the projection matrix")?;

        let rays = [(0.0, 0.0), (1.0, 0.0), (0.0, 1.0)].map(|(x, y)| {
            let point = unproject(x, y, 0.25);
            let step = unproject(x, y, 0.75) - point;
            let direction = step / step.dot(forward);
            (point - direction * point.dot(forward), direction)
        });
        let affine = |[center, x, y]: [DVec3; 3]| [center, x - center, y - center];
        let distance_from_depth =
            [offset_from_clip.transpose() * forward.extend(0.0), offset_from_clip.row(3)];
        let distance = |depth: f64| {
            let [above, below] = distance_from_depth.map(|row| row.z * depth + row.w);
            above / below
        };
        let (near, far) =
            if reversed { (distance(1.0), distance(0.0)) } else { (distance(0.0), distance(1.0)) };
        require(
            near.is_finite() && (orthographic || near > 0.0),
            "the camera's near plane must lie ahead of it",
        )?;
        Ok(Self {
            position: world_from_view.w_axis.xyz(),
            forward,
            right: world_from_view.x_axis.xyz().reject_from(forward).normalize(),
            near,
            far: if far > near { far } else { f64::INFINITY },
            orthographic,
            reversed,
            size: camera.size,
            ray_origin: affine(rays.map(|ray| ray.0)),
            ray_direction: affine(rays.map(|ray| ray.1)),
            distance_from_depth,
            clip_from_world: clip_from_view * view_from_world,
        })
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
