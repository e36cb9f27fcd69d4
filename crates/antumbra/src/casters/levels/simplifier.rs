//! Halves a surface's triangles again and again. Its borders stay, so that no crack opens to its neighbours.

use std::collections::HashMap;

use glam::Vec3;
use meshoptimizer_rs::{PositionsMut, SimplifyOptions, SimplifySettings, Workspace};

use crate::geometry::Bounds;

/// A wire or a leaf that is thinner than the error would collapse to nothing, and its shadow would go. So a connected
/// part that would keep less than this share of its area in one halving stays as it is.
const LEAST_AREA: f32 = 0.92;

pub(super) struct Simplifier {
    positions: Vec<Vec3>,
    /// Around the positions as they were at first. Culling relies on their staying inside.
    bounds: Bounds,
    /// The connected part of each vertex, as one of its vertices.
    islands: Vec<u32>,
    /// The triangles that may yet be simplified, and those that stay.
    open: Vec<[u32; 3]>,
    settled: Vec<[u32; 3]>,
    /// About how far the surface has moved from where it was at first.
    pub error: f32,
}

impl Simplifier {
    /// Corners that are equal become one vertex. `error` is that of the triangles as they are.
    pub fn new(triangles: impl Iterator<Item = [Vec3; 3]>, error: f32) -> Self {
        let (mut positions, mut numbers) = (Vec::new(), HashMap::new());
        let mut weld = |corner: Vec3| {
            // Adding 0 turns −0 into 0.
            *numbers.entry((corner + 0.0).to_array().map(f32::to_bits)).or_insert_with(|| {
                positions.push(corner);
                positions.len() as u32 - 1
            })
        };
        let proper = triangles.filter(|[a, b, c]| a != b && b != c && c != a);
        let open = Vec::from_iter(proper.map(|corners| corners.map(&mut weld)));
        let bounds = Bounds::around(positions.iter().copied());
        Self { islands: islands(positions.len(), &open), bounds, positions, open, settled: Vec::new(), error }
    }

    pub fn triangles(&self) -> impl Iterator<Item = [u32; 3]> {
        self.open.iter().chain(&self.settled).copied()
    }

    pub fn position(&self, vertex: u32) -> Vec3 {
        self.positions[vertex as usize]
    }

    /// False once there is little left to gain.
    pub fn halve(&mut self, workspace: &mut Workspace) -> bool {
        let settings = SimplifySettings {
            target_index_count: self.open.len() / 2 * 3,
            target_error: f32::MAX,
            options: SimplifyOptions::LOCK_BORDER | SimplifyOptions::ERROR_ABSOLUTE | SimplifyOptions::SPARSE,
        };
        // Vertices that only survived would all lie on the surface, and so shrink whatever is convex. They may move instead.
        let (mut triangles, mut moved) = (self.open.clone(), self.positions.clone());
        let positions = &mut PositionsMut::from_packed(bytemuck::cast_slice_mut(&mut moved));
        let halved = meshoptimizer_rs::simplify_with_update(
            triangles.as_flattened_mut(),
            positions,
            None,
            &[],
            None,
            settings,
            workspace,
        );
        let Ok(halved) = halved else { return false };
        triangles.truncate(halved.index_count / 3);
        moved.iter_mut().for_each(|position| *position = position.max(self.bounds.min).min(self.bounds.max));
        let (before, after) = (self.areas(&self.open, &self.positions), self.areas(&triangles, &moved));
        let has_shrunk = |triangle: &[u32; 3]| {
            let island = self.islands[triangle[0] as usize] as usize;
            after[island] < LEAST_AREA * before[island]
        };
        let count = self.open.len();
        self.settled.extend(self.open.iter().copied().filter(has_shrunk));
        triangles.retain(|triangle| !has_shrunk(triangle));
        triangles
            .as_flattened()
            .iter()
            .for_each(|&vertex| self.positions[vertex as usize] = moved[vertex as usize]);
        self.open = triangles;
        self.error = self.error.hypot(halved.error);
        !self.open.is_empty() && self.open.len() < count - count / 8
    }

    /// Twice that of each island.
    fn areas(&self, triangles: &[[u32; 3]], positions: &[Vec3]) -> Vec<f32> {
        let mut areas = vec![0.0; positions.len()];
        for triangle in triangles {
            let [a, b, c] = triangle.map(|vertex| positions[vertex as usize]);
            areas[self.islands[triangle[0] as usize] as usize] += (b - a).cross(c - a).length();
        }
        areas
    }
}

/// By union and find.
fn islands(vertices: usize, triangles: &[[u32; 3]]) -> Vec<u32> {
    fn find(parents: &mut [u32], mut vertex: u32) -> u32 {
        while parents[vertex as usize] != vertex {
            parents[vertex as usize] = parents[parents[vertex as usize] as usize];
            vertex = parents[vertex as usize];
        }
        vertex
    }
    let mut parents = Vec::from_iter(0..vertices as u32);
    for triangle in triangles {
        let roots = triangle.map(|vertex| find(&mut parents, vertex));
        roots.into_iter().for_each(|root| parents[root as usize] = roots[0]);
    }
    (0..vertices as u32).map(|vertex| find(&mut parents, vertex)).collect()
}
