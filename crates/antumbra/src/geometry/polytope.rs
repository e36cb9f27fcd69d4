//! The corners of a box cut by planes.

use glam::{DVec3, DVec4, Vec4Swizzles};

use super::Bounds;

/// Each of at most 20 planes adds at most one corner to a quadrilateral.
const MAX_CORNERS: usize = 24;

/// A convex polygon that needs no allocation.
struct Polygon {
    corners: [DVec3; MAX_CORNERS],
    len: usize,
}

impl Polygon {
    fn quad(center: DVec3, u: DVec3, v: DVec3) -> Self {
        let mut corners = [DVec3::ZERO; MAX_CORNERS];
        corners[..4].copy_from_slice(&[center - u - v, center + u - v, center + u + v, center - u + v]);
        Self { corners, len: 4 }
    }

    /// Keeps the part inside `plane` (Sutherland and Hodgman).
    fn clip(&mut self, plane: DVec4) {
        let (corners, len) = (self.corners, std::mem::take(&mut self.len));
        for index in 0..len {
            let (from, to) = (corners[index], corners[(index + 1) % len]);
            let (before, after) = (plane.dot(from.extend(1.0)), plane.dot(to.extend(1.0)));
            let kept = (before >= 0.0).then_some(from);
            let crossing = (before * after < 0.0).then(|| from.lerp(to, before / (before - after)));
            for corner in kept.into_iter().chain(crossing).take(MAX_CORNERS - self.len) {
                self.corners[self.len] = corner;
                self.len += 1;
            }
        }
    }
}

/// Visits every corner of the part of `bounds` inside all of at most 14 `planes`, some more than once.
pub(crate) fn corners_within(bounds: Bounds, planes: &[DVec4], visit: &mut dyn FnMut(DVec3)) {
    if bounds.is_empty() || !bounds.may_touch(planes) {
        return;
    }
    let cutting = || planes.iter().copied().filter(|&plane| bounds.extent(plane).0 < 0.0);
    if cutting().next().is_none() {
        return bounds.corners().into_iter().for_each(visit);
    }
    let (min, max) = (bounds.min.as_dvec3(), bounds.max.as_dvec3());
    let (center, half_size) = ((min + max) / 2.0, (max - min) / 2.0);
    let mut finish = |mut polygon: Polygon, own: Option<DVec4>| {
        cutting().filter(|&plane| Some(plane) != own).for_each(|plane| polygon.clip(plane));
        polygon.corners[..polygon.len].iter().for_each(|&corner| visit(corner));
    };
    // A corner lies on a face of the box, or else on a cutting plane's own face.
    for axis in 0..3 {
        let [normal, u, v] = [0, 1, 2].map(|turn| DVec3::AXES[(axis + turn) % 3] * half_size);
        finish(Polygon::quad(center + normal, u, v), None);
        finish(Polygon::quad(center - normal, u, v), None);
    }
    for plane in cutting() {
        let foot = center - plane.xyz() * plane.dot(center.extend(1.0)) / plane.xyz().length_squared();
        let (u, v) = plane.xyz().normalize().any_orthonormal_pair();
        let mut polygon = Polygon::quad(foot, u * half_size.length(), v * half_size.length());
        for axis in DVec3::AXES {
            polygon.clip(axis.extend(-min.dot(axis)));
            polygon.clip((-axis).extend(max.dot(axis)));
        }
        finish(polygon, Some(plane));
    }
}

#[cfg(test)]
mod tests {
    use glam::Vec3;

    use super::*;

    fn cut(bounds: Bounds, planes: &[DVec4]) -> Bounds {
        let mut corners = Vec::new();
        corners_within(bounds, planes, &mut |corner| corners.push(corner.as_vec3()));
        Bounds::around(corners)
    }

    #[test]
    fn planes_wholly_inside_a_box_give_their_own_corners() {
        let planes = DVec3::AXES.map(|axis| [axis.extend(1.0), (-axis).extend(2.0)]);
        let found = cut(Bounds { min: Vec3::splat(-9.0), max: Vec3::splat(9.0) }, planes.as_flattened());
        assert!(
            found.min.abs_diff_eq(Vec3::splat(-1.0), 1e-6) && found.max.abs_diff_eq(Vec3::splat(2.0), 1e-6)
        );
    }

    #[test]
    fn a_flat_box_is_cut_like_a_polygon() {
        let ground = Bounds { min: Vec3::new(-4.0, 0.0, -4.0), max: Vec3::new(4.0, 0.0, 4.0) };
        let found = cut(ground, &[DVec4::new(1.0, 1.0, 0.0, -3.0)]);
        assert_eq!((found.min.x, found.max.x, found.min.z), (3.0, 4.0, -4.0));
    }
}
