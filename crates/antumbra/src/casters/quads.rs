//! Pairs a mesh's triangles into quads, and orders those so that each cluster of them is compact.
//!
//! A quad is four positions for two triangles. So a vertex shader that reads its own positions, with one index
//! pattern for all meshes, runs twice for each triangle and not three times.

use glam::Vec3;

use crate::geometry::Bounds;

/// Quads in a cluster, which is culled and drawn as one.
pub(crate) const CLUSTER_QUADS: usize = 16;
/// How many triangles ahead a partner is looked for.
const LOOK_AHEAD: usize = 8;

/// The triangles 0, 1, 2 and 2, 1, 3, each wound as it was given. A triangle with no partner repeats its last corner.
pub(super) type Quad = [Vec3; 4];

/// Every aligned run of [`CLUSTER_QUADS`] times a power of two is compact. Triangles share only corners that are equal.
pub(super) fn build<C: Copy + PartialEq>(
    triangles: impl Iterator<Item = [C; 3]>,
    position: impl Fn(C) -> Vec3,
) -> Vec<[C; 4]> {
    let mut quads = Vec::new();
    // Most tools write neighbours close together. The rest meet once they are sorted in space.
    let single = pair(triangles.collect(), &mut quads);
    let middle = |triangle: &[C; 3]| Bounds::around(triangle.map(&position)).center();
    let single = pair(sorted(&single, middle, 2), &mut quads);
    quads.extend(single.into_iter().map(|[a, b, c]| [a, b, c, c]));
    sorted(&quads, |quad| quad.map(&position).iter().sum(), CLUSTER_QUADS)
}

/// Returns the triangles that found no partner.
fn pair<C: Copy + PartialEq>(triangles: Vec<[C; 3]>, quads: &mut Vec<[C; 4]>) -> Vec<[C; 3]> {
    let mut is_paired = vec![false; triangles.len()];
    let mut single = Vec::new();
    for (index, &triangle) in triangles.iter().enumerate() {
        if is_paired[index] {
            continue;
        }
        let mut ahead = (index + 1..triangles.len()).take(LOOK_AHEAD).filter(|&other| !is_paired[other]);
        match ahead.find_map(|other| Some((other, joined(triangle, triangles[other])?))) {
            Some((other, quad)) => {
                is_paired[other] = true;
                quads.push(quad);
            }
            None => single.push(triangle),
        }
    }
    single
}

fn joined<C: Copy + PartialEq>(first: [C; 3], second: [C; 3]) -> Option<[C; 4]> {
    let own = first.iter().position(|corner| !second.contains(corner))?;
    let [a, b, c] = [0, 1, 2].map(|turn| first[(own + turn) % 3]);
    let start = (0..3).find(|&start| second[start] == c && second[(start + 1) % 3] == b)?;
    (b != c).then_some([a, b, c, second[(start + 2) % 3]])
}

fn sorted<T: Copy>(items: &[T], center: impl Fn(&T) -> Vec3, run: usize) -> Vec<T> {
    let mut order: Vec<(Vec3, u32)> = items.iter().map(center).zip(0..).collect();
    halve(&mut order, run);
    order.iter().map(|&(_, index)| items[index as usize]).collect()
}

/// Cuts across the longest axis, after `run` times a power of two.
fn halve(order: &mut [(Vec3, u32)], run: usize) {
    if order.len() <= run {
        return;
    }
    let axis = Bounds::around(order.iter().map(|&(center, _)| center)).half_size().max_position();
    let cut = order.len().div_ceil(run).next_power_of_two() / 2 * run;
    order.select_nth_unstable_by(cut, |a, b| a.0[axis].total_cmp(&b.0[axis]));
    let (lower, upper) = order.split_at_mut(cut);
    halve(lower, run);
    halve(upper, run);
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    /// The triangles that have three corners, in an order that keeps only their winding.
    fn normalised(triangles: impl Iterator<Item = [Vec3; 3]>) -> Vec<[[u32; 3]; 3]> {
        let mut all: Vec<_> =
            triangles.map(|corners| corners.map(|corner| corner.as_uvec3().into())).collect();
        all.iter_mut().for_each(|corners: &mut [[u32; 3]; 3]| {
            let least = (0..3).min_by_key(|&corner| corners[corner]).unwrap();
            corners.rotate_left(least);
        });
        all.retain(|[a, b, c]| a != b && b != c && c != a);
        all.sort_unstable();
        all
    }

    proptest! {
        #![proptest_config(crate::seeded(200))]

        #[test]
        fn the_quads_hold_each_triangle_once_and_wound_as_it_was(corners in prop::collection::vec([0..9u32, 0..9, 0..9], 1..80)) {
            let point = |index: u32| glam::uvec3(index % 3, index / 3, 0).as_vec3();
            let triangles = corners.iter().map(|corners| corners.map(point));
            let halves = build(triangles.clone(), |corner| corner).into_iter().flat_map(|[a, b, c, d]| [[a, b, c], [c, b, d]]);
            prop_assert_eq!(normalised(halves), normalised(triangles));
        }
    }

    #[test]
    fn a_shuffled_grid_is_paired_and_its_clusters_are_compact() {
        let triangles = (0..2048u32).map(|index| index * 1237 % 2048).map(|index| {
            let corner = |x, y| glam::uvec3(index / 2 % 32 + x, index / 64 + y, 0).as_vec3();
            let side = index % 2;
            [corner(1 - side, side), corner(side, 1 - side), corner(side, side)]
        });
        let quads = build(triangles, |corner| corner);
        let area = |cluster: &[Quad]| {
            4.0 * Bounds::around(cluster.as_flattened().iter().copied())
                .half_size()
                .truncate()
                .element_product()
        };
        assert!(quads.len() < 1200, "{}", quads.len());
        assert!(quads.chunks(CLUSTER_QUADS).map(area).sum::<f32>() < 2.0 * 1024.0);
    }
}
