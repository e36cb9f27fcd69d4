//! Splits a mesh into compact runs of triangles that can be culled on their own.

use std::ops::Range;

use glam::Vec3;

use crate::geometry::Bounds;

/// A cluster is one indirect draw, so it holds enough triangles to pay for one.
const TRIANGLES: usize = 256;
/// Past this many, a mesh's clusters grow instead.
const MAX_CLUSTERS: usize = 512;

/// A run of a mesh's indices, and the object-space box around it.
#[derive(Clone, Debug)]
pub(crate) struct Cluster {
    pub indices: Range<u32>,
    pub bounds: Bounds,
}

/// Reorders `triangles` so that each cluster is a run, by halving at the median of the longest axis.
pub(super) fn build(positions: &[[f32; 3]], triangles: &mut [[u32; 3]]) -> Vec<Cluster> {
    let corners = |triangle: [u32; 3]| triangle.map(|index| Vec3::from(positions[index as usize]));
    let mut order: Vec<(Vec3, u32)> = triangles
        .iter()
        .zip(0..)
        .map(|(&triangle, index)| (corners(triangle).into_iter().sum(), index))
        .collect();
    let mut lengths = Vec::new();
    halve(&mut order, TRIANGLES.max(triangles.len().div_ceil(MAX_CLUSTERS)), &mut lengths);
    let sorted: Vec<[u32; 3]> = order.iter().map(|&(_, index)| triangles[index as usize]).collect();
    triangles.copy_from_slice(&sorted);

    let mut first = 0;
    let cluster = |length: usize| {
        let run = first..first + length;
        first = run.end;
        let bounds = Bounds::around(sorted[run.clone()].iter().flat_map(|&triangle| corners(triangle)));
        Cluster { indices: 3 * run.start as u32..3 * run.end as u32, bounds }
    };
    lengths.into_iter().map(cluster).collect()
}

fn halve(order: &mut [(Vec3, u32)], most: usize, lengths: &mut Vec<usize>) {
    if order.len() <= most {
        // The author's order usually suits the vertex cache.
        order.sort_unstable_by_key(|&(_, index)| index);
        return lengths.push(order.len());
    }
    let axis = Bounds::around(order.iter().map(|&(center, _)| center)).half_size().max_position();
    let middle = order.len() / 2;
    order.select_nth_unstable_by(middle, |a, b| a.0[axis].total_cmp(&b.0[axis]));
    let (lower, upper) = order.split_at_mut(middle);
    halve(lower, most, lengths);
    halve(upper, most, lengths);
}
