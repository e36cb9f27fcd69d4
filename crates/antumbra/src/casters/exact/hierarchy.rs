//! Builds a hierarchy of boxes, in the order in which a shader visits it.
//!
//! Each cut is the best of a few by the surface area heuristic (Wald, "On fast Construction of SAH-based Bounding
//! Volume Hierarchies", 2007).

use glam::Vec3;

use crate::geometry::Bounds;

const BINS: usize = 16;
/// Below this depth, cuts are at the median, so that no input can exhaust the stack.
const MOST_UNEVEN_CUTS: u32 = 48;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Content {
    Item(u32),
    /// This many nodes, which follow.
    Nodes(u32),
}

/// Calls `emit` on each node over `items`, of which there is one fewer than twice as many.
pub(super) fn build(items: &mut [(Bounds, u32)], emit: &mut impl FnMut(Bounds, Content)) {
    build_below(items, 0, emit);
}

fn build_below(items: &mut [(Bounds, u32)], depth: u32, emit: &mut impl FnMut(Bounds, Content)) {
    match *items {
        [] => {}
        [(bounds, item)] => emit(bounds, Content::Item(item)),
        _ => {
            let bounds = items.iter().map(|&(bounds, _)| bounds).fold(Bounds::EMPTY, Bounds::union);
            emit(bounds, Content::Nodes(2 * items.len() as u32 - 2));
            let (first, second) = cut(items, depth < MOST_UNEVEN_CUTS);
            build_below(first, depth + 1, emit);
            build_below(second, depth + 1, emit);
        }
    }
}

type Items<'a> = &'a mut [(Bounds, u32)];

fn cut(items: Items<'_>, may_be_uneven: bool) -> (Items<'_>, Items<'_>) {
    let centers = Bounds::around(items.iter().map(|(bounds, _)| bounds.center()));
    let best = (may_be_uneven && items.len() > 2).then(|| best_cut(items, centers)).flatten();
    let (axis, count) = best.unwrap_or((centers.half_size().max_position(), items.len() / 2));
    items.select_nth_unstable_by(count, |a, b| a.0.center()[axis].total_cmp(&b.0.center()[axis]));
    items.split_at_mut(count)
}

/// An axis, and how many items lie before the cut.
fn best_cut(items: &[(Bounds, u32)], centers: Bounds) -> Option<(usize, usize)> {
    let mut bins = [[(Bounds::EMPTY, 0); BINS]; 3];
    let scale = BINS as f32 / (centers.max - centers.min).max(Vec3::splat(f32::MIN_POSITIVE * BINS as f32));
    for &(bounds, _) in items {
        let places = ((bounds.center() - centers.min) * scale).to_array();
        for (bins, place) in bins.iter_mut().zip(places) {
            let bin = &mut bins[(place as usize).min(BINS - 1)];
            *bin = joined(*bin, (bounds, 1));
        }
    }
    let mut best = (f32::INFINITY, None);
    for (axis, bins) in bins.iter().enumerate() {
        let mut from = *bins;
        (1..BINS).rev().for_each(|bin| from[bin - 1] = joined(from[bin - 1], from[bin]));
        let mut before = bins[0];
        for (&bin, &after) in bins.iter().zip(&from).skip(1) {
            if bin.1 > 0 && before.1 > 0 && cost(before) + cost(after) < best.0 {
                best = (cost(before) + cost(after), Some((axis, before.1)));
            }
            before = joined(before, bin);
        }
    }
    best.1
}

fn joined(a: (Bounds, usize), b: (Bounds, usize)) -> (Bounds, usize) {
    (a.0.union(b.0), a.1 + b.1)
}

fn cost((bounds, count): (Bounds, usize)) -> f32 {
    let Vec3 { x, y, z } = bounds.half_size();
    (x * y + y * z + z * x) * count as f32
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(crate::seeded(100))]

        #[test]
        fn each_item_comes_once_and_inside_every_box_above_it(
            boxes in prop::collection::vec(([-3..3i32, -3..3, -60..60], 0..4i32), 1..120),
        ) {
            let bounds = |&([x, y, z], size): &([i32; 3], i32)| {
                Bounds::new(Vec3::new(x as f32, y as f32, (z as f32).exp2()), Vec3::splat(size as f32))
            };
            let mut nodes = Vec::new();
            build(&mut boxes.iter().map(bounds).zip(0..).collect::<Vec<_>>(), &mut |bounds, content| nodes.push((bounds, content)));
            let mut items = Vec::new();
            for (index, &(outer, content)) in nodes.iter().enumerate() {
                match content {
                    Content::Item(item) => items.push((item, outer)),
                    Content::Nodes(count) => {
                        prop_assert!(nodes[index + 1..][..count as usize].iter().all(|&(inner, _)| outer.union(inner) == outer));
                    }
                }
            }
            items.sort_by_key(|&(item, _)| item);
            prop_assert_eq!(items, (0..).zip(boxes.iter().map(bounds)).collect::<Vec<_>>());
        }
    }
}
