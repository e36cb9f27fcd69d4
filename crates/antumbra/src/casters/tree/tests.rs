//! The tree held against a plain list.

use proptest::prelude::*;

use super::*;
use crate::geometry::Region;

fn part(center: Vec3, half_size: f32) -> Summary {
    let bounds = Bounds::new(center, Vec3::splat(half_size));
    let counts = Counts { parts: 1, unpooled: 0, clusters: 3, one_sided: 0 };
    Summary {
        bounds,
        receiving: bounds,
        see_through: Bounds::EMPTY,
        largest: 2.0 * half_size,
        layers: !0,
        kinds: 0,
        host_layers: 0,
        counts,
    }
}

/// Settles the tree, and keeps the copy of its leaves that the GPU would have. Returns how many were sent.
fn settle(tree: &mut Tree, sent: &mut Vec<LeafRecord>) -> usize {
    let mut count = 0;
    tree.settle(&mut |index, leaf| {
        sent.resize(sent.len().max(index + 1), LeafRecord::zeroed());
        sent[index] = *leaf;
        count += 1;
    });
    count
}

proptest! {
    #![proptest_config(crate::seeded(60))]

    #[test]
    fn after_any_edits_each_part_is_in_one_leaf_whose_box_holds_it(
        frames in prop::collection::vec(prop::collection::vec((0..400u32, prop::option::weighted(0.8, [0..9i32, 0..3, 0..9])), 0..90), 1..20),
    ) {
        let (mut tree, mut sent, mut plain) = (Tree::default(), Vec::new(), [None; 400]);
        for edits in frames {
            for (number, place) in edits {
                plain[number as usize] = place.map(|place| part(glam::IVec3::from(place).as_vec3(), 0.5));
                tree.set(number, plain[number as usize]);
            }
            settle(&mut tree, &mut sent);
            let mut found = [None; 400];
            for leaf in &sent[..tree.leaf_count() as usize] {
                let bounds = Bounds::new(leaf.center, leaf.half_size);
                for &number in leaf.parts() {
                    let held = plain[number as usize].filter(|part| bounds.union(part.bounds) == bounds);
                    prop_assert!(held.is_some() && std::mem::replace(&mut found[number as usize], held).is_none());
                }
            }
            prop_assert_eq!(found, plain);
            let region = Region::sphere(Vec3::new(3.0, 1.0, 4.0), 2.0);
            let touching = plain.iter().flatten().filter(|part| region.may_touch(part.bounds)).count();
            prop_assert_eq!(tree.count(&region, 1).parts as usize, touching);
        }
    }
}

#[test]
fn parts_added_in_order_leave_it_shallow_and_a_move_sends_one_leaf() {
    let (mut tree, mut sent) = (Tree::default(), Vec::new());
    for number in 0..5000 {
        tree.set(number, Some(part(Vec3::X * number as f32, 0.4)));
        settle(&mut tree, &mut sent);
    }
    let depth = tree.homes.iter().flatten().map(|&home| tree.lineage(home).count()).max();
    assert!(depth <= Some(22), "{depth:?}");
    tree.set(2500, Some(part(Vec3::new(2500.0, 0.1, 0.0), 0.4)));
    assert_eq!(settle(&mut tree, &mut sent), 1);
}

#[test]
fn a_small_thing_far_away_is_a_stray_but_a_large_one_is_not() {
    for (half_size, is_stray) in [(1.0, true), (1e5, false)] {
        let mut tree = Tree::default();
        (0..100).for_each(|number| tree.set(number, Some(part(Vec3::X * number as f32, 0.5))));
        tree.set(100, Some(part(Vec3::Y * -1e6, half_size)));
        settle(&mut tree, &mut Vec::new());
        let bounds = tree.bounds_without_strays(Vec3::Y, 2e-3);
        assert_eq!((bounds.min.y == -0.5, bounds.max.x >= 99.5), (is_stray, true));
    }
}

#[test]
fn the_box_around_all_glass_follows_one_pane_by_its_own_leaf() {
    let (mut tree, mut sent) = (Tree::default(), Vec::new());
    (0..5000).for_each(|number| tree.set(number, Some(part(Vec3::X * number as f32, 0.4))));
    settle(&mut tree, &mut sent);
    for height in [0.1, 0.0, -0.1] {
        let pane = part(Vec3::new(2500.0, height, 0.0), 0.4);
        tree.set(2500, Some(Summary { see_through: pane.bounds, ..pane }));
        assert_eq!((settle(&mut tree, &mut sent), tree.summary().see_through), (1, pane.bounds));
    }
}
