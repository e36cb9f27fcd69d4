//! Rays, and their watertight intersection with triangles.
//!
//! Woop, Benthin and Wald, "Watertight Ray/Triangle Intersection", JCGT 2013.

use glam::{DAffine3, DVec2, DVec3, Vec3, Vec3Swizzles};

/// The points `origin + t * direction` for `t` between 0 and `end`.
///
/// Rays are in double precision, so that tracing adds nothing to the rounding already in the scene.
#[derive(Clone, Copy, Debug)]
pub struct Ray {
    pub origin: DVec3,
    pub direction: DVec3,
    pub end: f64,
}

impl Ray {
    /// The same ray in another space, where each `t` names the same point.
    pub fn transformed(&self, transform: &DAffine3) -> Self {
        Self {
            origin: transform.transform_point3(self.origin),
            direction: transform.transform_vector3(self.direction),
            end: self.end,
        }
    }
}

/// Where a ray crosses a triangle.
#[derive(Clone, Copy, Debug)]
pub struct Crossing {
    pub t: f64,
    /// The weight of each corner.
    pub weights: DVec3,
    /// Whether the corners run anticlockwise as seen from the ray's origin.
    pub is_anticlockwise: bool,
}

/// A space in which a ray runs from the origin along +Z, with `t` as its Z.
pub struct RaySpace {
    origin: DVec3,
    axes: [usize; 3],
    shear: DVec3,
}

impl RaySpace {
    pub fn new(ray: &Ray) -> Self {
        let z = ray.direction.abs().max_position();
        let (x, y) = ((z + 1) % 3, (z + 2) % 3);
        let shear = DVec3::new(ray.direction[x], ray.direction[y], 1.0) / ray.direction[z];
        Self { origin: ray.origin, axes: [x, y, z], shear }
    }

    /// Meets either side of a triangle, at a `t` between 0 and `end`.
    #[inline]
    pub fn cross(&self, corners: &[Vec3; 3], end: f64) -> Option<Crossing> {
        let (a, b, c) = (self.project(corners[0]), self.project(corners[1]), self.project(corners[2]));
        let (u, side) = edge(b.xy(), c.xy());
        let (v, side_v) = edge(c.xy(), a.xy());
        let (w, side_w) = edge(a.xy(), b.xy());
        if side != side_v || side != side_w {
            return None;
        }
        // A triangle with no area gives NaN, which fails the comparisons.
        let weights = DVec3::new(u, v, w) / (u + v + w);
        let t = weights.dot(DVec3::new(a.z, b.z, c.z));
        // `side` is the winding as seen from the positive end of the ray's longest axis.
        let is_anticlockwise = side == (self.shear.z < 0.0);
        (t > 0.0 && t < end).then_some(Crossing { t, weights, is_anticlockwise })
    }

    #[inline]
    fn project(&self, corner: Vec3) -> DVec3 {
        let relative = (corner.as_dvec3() - self.origin).to_array();
        let (x, y, z) = (relative[self.axes[0]], relative[self.axes[1]], relative[self.axes[2]]);
        DVec3::new(x - self.shear.x * z, y - self.shear.y * z, self.shear.z * z)
    }
}

/// Twice the signed area that an edge spans with the ray, and which side of the edge the ray passes.
///
/// Reversing the edge exactly reverses both. A ray on the edge is treated as nudged along X, then Y, so it
/// belongs to one of two neighbours: it neither slips between them nor is dimmed twice by glass.
#[inline]
fn edge(from: DVec2, to: DVec2) -> (f64, bool) {
    let area = from.perp_dot(to);
    (area, if area == 0.0 { (from.y, to.x) > (to.y, from.x) } else { area > 0.0 })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_ray_through_a_shared_edge_or_corner_meets_exactly_one_triangle() {
        let hub = Vec3::new(0.25, 0.5, 0.0);
        let rim = [(1, 0), (1, 1), (0, 1), (-1, 1), (-1, 0), (-1, -1), (0, -1), (1, -1)]
            .map(|(x, y)| hub + Vec3::new(x as f32, y as f32, 0.0));
        for direction in [DVec3::Z, DVec3::NEG_Z, DVec3::new(0.3, -0.7, 0.9), DVec3::new(5.0, 1.0, -0.1)] {
            for (spoke, along) in rim.iter().flat_map(|&spoke| [0.0, 0.1, 0.5].map(|along| (spoke, along))) {
                let target = hub.as_dvec3().lerp(spoke.as_dvec3(), along);
                let space = RaySpace::new(&Ray { origin: target - direction * 3.0, direction, end: 9.0 });
                let met: Vec<_> =
                    (0..8).filter_map(|i| space.cross(&[hub, rim[i], rim[(i + 1) % 8]], 9.0)).collect();
                assert_eq!(met.len(), 1, "toward {target} along {direction}");
                assert!((met[0].t - 3.0).abs() < 1e-12);
            }
        }
    }
}
