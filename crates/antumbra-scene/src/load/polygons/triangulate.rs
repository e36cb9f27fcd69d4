//! Triangles from polygons, which may be concave and need not be quite flat.

use earcut::Earcut;
use glam::{DVec2, DVec3};

/// The polygon's normal times twice its area.
pub(super) fn area_normal(points: &[DVec3]) -> DVec3 {
    points[1..].array_windows().map(|&[a, b]| (a - points[0]).cross(b - points[0])).sum()
}

/// Cuts polygons into triangles, keeping its buffers from one to the next.
#[derive(Default)]
pub(super) struct Triangulator {
    earcut: Earcut<f64>,
    flat: Vec<DVec2>,
    corners: Vec<u32>,
}

impl Triangulator {
    /// Triangles over three or more `points`, wound as the polygon is: two fewer than there are points.
    pub fn triangles(&mut self, points: &[DVec3]) -> &[[u32; 3]] {
        self.corners.clear();
        if points.len() > 3 && self.flatten(points) && !self.is_convex() {
            self.clip_ears();
        }
        if self.corners.is_empty() {
            self.corners.extend((2..points.len() as u32).flat_map(|corner| [0, corner - 1, corner]));
        }
        // Ear clipping drops corners that add no area. Empty triangles keep the count that other tools report.
        self.corners.resize(3 * (points.len() - 2), 0);
        self.corners.as_chunks().0
    }

    /// Lays the polygon in its plane, anticlockwise. Returns false if it has no area.
    fn flatten(&mut self, points: &[DVec3]) -> bool {
        let Some(normal) = area_normal(points).try_normalize() else { return false };
        let u = normal.any_orthonormal_vector();
        let v = normal.cross(u);
        self.flat.clear();
        self.flat
            .extend(points.iter().map(|&point| point - points[0]).map(|p| DVec2::new(p.dot(u), p.dot(v))));
        true
    }

    fn is_convex(&self) -> bool {
        let count = self.flat.len();
        (0..count).all(|corner| self.turn([corner, (corner + 1) % count, (corner + 2) % count]) > 0.0)
    }

    fn clip_ears(&mut self) {
        self.earcut.earcut(self.flat.iter().map(DVec2::to_array), &[], &mut self.corners);
        for start in (0..self.corners.len()).step_by(3) {
            if self.turn([0, 1, 2].map(|corner| self.corners[start + corner] as usize)) < 0.0 {
                self.corners.swap(start + 1, start + 2);
            }
        }
    }

    /// Positive where three corners turn left.
    fn turn(&self, corners: [usize; 3]) -> f64 {
        let [a, b, c] = corners.map(|corner| self.flat[corner]);
        (b - a).perp_dot(c - b)
    }
}
