//! Normals for meshes that come without them.

use glam::{DVec3, Vec3};

/// The triangle's normal times twice its area. In `f64`, it neither overflows nor vanishes at any unit scale.
pub(crate) fn area_normal(positions: &[[f32; 3]], triangle: [u32; 3]) -> DVec3 {
    let [a, b, c] = triangle.map(|corner| Vec3::from(positions[corner as usize]).as_dvec3());
    (b - a).cross(c - a)
}

/// The direction of `vector`, or up if it has none.
pub(crate) fn unit(vector: DVec3) -> [f32; 3] {
    vector.normalize_or(DVec3::Y).as_vec3().into()
}

/// For each vertex, the mean normal of the triangles that use it, weighted by area.
pub(crate) fn of_vertices(positions: &[[f32; 3]], triangles: &[[u32; 3]]) -> Vec<[f32; 3]> {
    let mut sums = vec![DVec3::ZERO; positions.len()];
    for &triangle in triangles {
        let normal = area_normal(positions, triangle);
        for corner in triangle {
            sums[corner as usize] += normal;
        }
    }
    sums.iter().copied().map(unit).collect()
}

/// Copies vertices until none is shared across a crease, so that [`of_vertices`] shades each triangle flat.
///
/// Rewrites `triangles`, and returns the old index of each new vertex.
pub(crate) fn split_creases(positions: &[[f32; 3]], triangles: &mut [[u32; 3]]) -> Vec<u32> {
    // Only a vertex's latest copy is offered for sharing: constant time, and enough for flat faces.
    let mut latest = vec![([0.0; 3], 0); positions.len()];
    let mut originals = Vec::with_capacity(positions.len());
    for triangle in triangles {
        let normal = unit(area_normal(positions, *triangle));
        for corner in triangle {
            let copy = &mut latest[*corner as usize];
            if copy.0 != normal {
                *copy = (normal, originals.len() as u32);
                originals.push(*corner);
            }
            *corner = copy.1;
        }
    }
    originals
}
