//! The topology-aware mesh: each face with the far corners of its three neighbours, in 24 bytes.
//!
//! Valient and Bujnak, "GPU friendly, anti-aliased, soft shadow mapping", SCCG 2005. Where they store the
//! neighbours' normals, this stores indices, which stay right when the mesh deforms.

use std::collections::HashMap;

use glam::Vec3;

/// The edge has one face, or more than two: it is always a silhouette.
pub(crate) const OPEN: u32 = u32::MAX;
/// The edge can never be a silhouette, or another face draws it.
pub(crate) const SKIPPED: u32 = u32::MAX - 1;

/// Edge `i` runs from corner `i` to the next, and `across[i]` is the far corner of the face beyond it.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, bytemuck::Pod, bytemuck::Zeroable)]
pub(crate) struct Face {
    pub corners: [u32; 3],
    pub across: [u32; 3],
}

/// The triangles on the first vertex at each position, which joins what files split at creases and seams.
fn weld(positions: &[[f32; 3]], triangles: &[[u32; 3]]) -> Vec<[u32; 3]> {
    let mut first_at = HashMap::with_capacity(positions.len());
    // Adding zero turns −0 into +0.
    let first = |(position, index): (&[f32; 3], u32)| {
        *first_at.entry(position.map(|x| (x + 0.0).to_bits())).or_insert(index)
    };
    let first: Vec<u32> = positions.iter().zip(0..).map(first).collect();
    triangles.iter().map(|triangle| triangle.map(|index| first[index as usize])).collect()
}

/// The faces that can hold a silhouette, in linear time. Each edge belongs to the first face that has it.
pub(crate) fn build(positions: &[[f32; 3]], triangles: &[[u32; 3]], rigid: bool) -> Vec<Face> {
    let at = |index: u32| Vec3::from(positions[index as usize]);
    let mut faces: Vec<Face> = Vec::with_capacity(triangles.len());
    let mut owners = HashMap::with_capacity(triangles.len() * 3 / 2);
    for (&corners, [a, b, c]) in triangles.iter().zip(weld(positions, triangles)) {
        if a == b || b == c || c == a {
            continue;
        }
        let face = faces.len();
        faces.push(Face { corners, across: [SKIPPED; 3] });
        for (edge, (from, to)) in [(a, b), (b, c), (c, a)].into_iter().enumerate() {
            let (owner, owner_edge, sharers) =
                owners.entry((from.min(to), from.max(to))).or_insert((face, edge, 0));
            *sharers += 1;
            faces[*owner].across[*owner_edge] = if *sharers == 2 { corners[(edge + 2) % 3] } else { OPEN };
        }
    }
    if rigid {
        for Face { corners, across } in &mut faces {
            for (edge, across) in across.iter_mut().enumerate().filter(|(_, across)| **across < SKIPPED) {
                let [from, to, own] = [0, 1, 2].map(|turn| at(corners[(edge + turn) % 3]));
                let side = |corner: Vec3| (to - from).cross(corner - from).normalize_or_zero();
                // Two faces that continue each other in one plane never fold over, from any direction.
                if (side(own) + side(at(*across))).length() < 1e-4 {
                    *across = SKIPPED;
                }
            }
        }
    }
    faces.retain(|face| face.across != [SKIPPED; 3]);
    faces
}

#[cfg(test)]
mod tests {
    use super::*;

    /// How many edges are open, and how many depend on a neighbour.
    fn edges(faces: &[Face]) -> (usize, usize) {
        let across = || faces.iter().flat_map(|face| face.across);
        (across().filter(|&index| index == OPEN).count(), across().filter(|&index| index < SKIPPED).count())
    }

    const SPLIT_QUAD: [[f32; 3]; 6] = [
        [0.0, 0.0, 0.0],
        [1.0, 0.0, 0.0],
        [1.0, 1.0, 0.0],
        [-0.0, 0.0, 0.0],
        [1.0, 1.0, 0.0],
        [0.0, 1.0, 0.0],
    ];

    #[test]
    fn split_vertices_are_welded_and_a_flat_diagonal_is_pruned_only_when_rigid() {
        let triangles = [[0, 1, 2], [3, 4, 5]];
        assert_eq!(edges(&build(&SPLIT_QUAD, &triangles, true)), (4, 0));
        assert_eq!(edges(&build(&SPLIT_QUAD, &triangles, false)), (4, 1));
    }

    #[test]
    fn an_edge_of_three_faces_is_open_and_a_degenerate_face_is_dropped() {
        let positions = [&SPLIT_QUAD[..], &[[0.0, 0.0, 1.0]]].concat();
        let faces = build(&positions, &[[0, 1, 2], [3, 4, 5], [0, 2, 6], [0, 3, 1]], true);
        assert_eq!((faces.len(), edges(&faces)), (3, (7, 0)));
    }

    #[test]
    fn the_inside_of_a_flat_grid_is_pruned() {
        let positions: Vec<_> = (0..81).map(|index| [(index % 9) as f32, (index / 9) as f32, 0.0]).collect();
        let cells = (0..72).filter(|index| index % 9 < 8);
        let triangles: Vec<_> = cells.flat_map(|at| [[at, at + 1, at + 10], [at, at + 10, at + 9]]).collect();
        let faces = build(&positions, &triangles, true);
        assert_eq!((edges(&faces), faces.len(), size_of::<Face>()), ((32, 0), 30, 24));
    }
}
