//! A four-wide bounding volume hierarchy whose box test never misses.
//!
//! `obvhs` builds the tree. It is walked here because a watertight triangle test is of no use behind a box
//! test that rounds the wrong way: Ize, "Robust BVH Ray Traversal", JCGT 2013.

use std::ops::ControlFlow;

use antumbra_scene::Bounds;
use glam::{Vec3, Vec3A, Vec4};
use obvhs::{
    BvhBuildParams,
    aabb::Aabb,
    bvh2::{Bvh2, leaf_collapser::collapse, node::Bvh2Node, reinsertion::ReinsertionOptimizer},
    ploc::PlocBuilder,
};
use smallvec::{SmallVec, smallvec};

use crate::{ray::Ray, sampling::hash};

/// A hierarchy over items of any kind.
pub struct Bvh<T> {
    nodes: Vec<Node>,
    items: Vec<T>,
    /// The greatest magnitude of any box's coordinates, on each axis.
    reach: Vec3,
}

#[derive(Clone, Copy)]
struct Node {
    /// For each axis, the children's least coordinates and then their greatest.
    planes: [[Vec4; 2]; 3],
    children: [Child; 4],
}

/// `count` items from `first` on; or, where `count` is 0, the node at `first`.
#[derive(Clone, Copy)]
struct Child {
    first: u32,
    count: u32,
}

const ROOT: Child = Child { first: 0, count: 0 };
const EMPTY: Node = Node { planes: [[Vec4::INFINITY, Vec4::NEG_INFINITY]; 3], children: [ROOT; 4] };

impl<T> Bvh<T> {
    /// Builds over `item(index)` for each of the boxes, with at most `leaf_size` items in a leaf.
    pub fn new(boxes: impl Iterator<Item = Bounds>, leaf_size: u32, item: impl Fn(usize) -> T) -> Self {
        let boxes = boxes.map(|bounds| Aabb::new(bounds.min.into(), bounds.max.into())).enumerate();
        let with_area = boxes.filter(|(_, aabb)| aabb.half_area() > 0.0);
        let (indices, boxes): (Vec<usize>, Vec<Aabb>) =
            with_area.map(|(index, aabb)| (index, roughen(aabb, index as u32))).unzip();
        if boxes.is_empty() {
            return Self { nodes: Vec::new(), items: Vec::new(), reach: Vec3::ZERO };
        }
        let binary = binary_tree(&boxes, leaf_size);
        let root = binary.nodes[0].aabb();
        Self {
            nodes: widen(&binary.nodes),
            items: binary.primitive_indices.iter().map(|&index| item(indices[index as usize])).collect(),
            reach: root.min.abs().max(root.max.abs()).into(),
        }
    }

    /// Calls `visit` with each item whose box the ray may touch, roughly nearest first.
    ///
    /// `visit` is given the ray's present end, and continues with the end for the rest of the walk.
    #[inline]
    pub fn walk(
        &self,
        ray: &Ray,
        mut visit: impl FnMut(&T, f64) -> ControlFlow<(), f64>,
    ) -> ControlFlow<(), f64> {
        let mut end = ray.end;
        if self.nodes.is_empty() {
            return ControlFlow::Continue(end);
        }
        let slabs = Slabs::new(ray, self.reach);
        let mut stack: SmallVec<[(f32, Child); 64]> = smallvec![(0.0, ROOT)];
        while let Some((entry, child)) = stack.pop() {
            if entry > end as f32 {
                continue;
            }
            if child.count > 0 {
                for item in &self.items[child.first as usize..][..child.count as usize] {
                    end = visit(item, end)?;
                }
                continue;
            }
            let node = &self.nodes[child.first as usize];
            let (entries, mut touched) = slabs.test(node, end as f32);
            let siblings = stack.len();
            while touched != 0 {
                let lane = touched.trailing_zeros() as usize;
                touched &= touched - 1;
                stack.push((entries[lane], node.children[lane]));
                if let [.., below, top] = &mut stack[siblings..]
                    && below.0 < top.0
                {
                    std::mem::swap(below, top);
                }
            }
        }
        ControlFlow::Continue(end)
    }
}

/// The steps of obvhs's `build_bvh2`, which itself reads the clock, and so panics in a browser.
fn binary_tree(boxes: &[Aabb], leaf_size: u32) -> Bvh2 {
    let effort = BvhBuildParams::fast_build();
    let mut tree = PlocBuilder::with_capacity(boxes.len()).build(
        effort.ploc_search_distance,
        boxes,
        (0..boxes.len() as u32).collect(),
        effort.sort_precision,
        effort.search_depth_threshold,
    );
    ReinsertionOptimizer::default().run(&mut tree, effort.reinsertion_batch_ratio, None);
    collapse(&mut tree, leaf_size, effort.collapse_traversal_cost);
    tree
}

/// Grows each side of a box by up to a 256th of its size, at random.
///
/// The builder merges boxes that are each other's best neighbour. In an even row, such as a fence, all
/// neighbours tie and a pass merges one pair only, which would take quadratic time.
fn roughen(aabb: Aabb, seed: u32) -> Aabb {
    let [low, high] = [seed, !seed].map(|seed| {
        let [x, y, z, _] = hash(seed).to_le_bytes().map(f32::from);
        aabb.diagonal() * Vec3A::new(x, y, z) / 65536.0
    });
    Aabb::new(aabb.min - low, aabb.max + high)
}

/// Makes nodes of four children from nodes of two, by opening the largest child until there are four.
fn widen(binary: &[Bvh2Node]) -> Vec<Node> {
    let mut nodes = vec![EMPTY];
    let mut pending = vec![(0, &binary[0])];
    while let Some((index, source)) = pending.pop() {
        let mut children: SmallVec<[&Bvh2Node; 4]> = smallvec![source];
        while children.len() < 4 {
            let area = |lane: &usize| children[*lane].aabb().half_area();
            let inner = (0..children.len()).filter(|&lane| !children[lane].is_leaf());
            let Some(largest) = inner.max_by(|a, b| area(a).total_cmp(&area(b))) else { break };
            let first = children.swap_remove(largest).first_index as usize;
            children.extend(&binary[first..first + 2]);
        }
        for (lane, child) in children.into_iter().enumerate() {
            for (axis, [least, greatest]) in nodes[index].planes.iter_mut().enumerate() {
                (least[lane], greatest[lane]) = (child.aabb().min[axis], child.aabb().max[axis]);
            }
            nodes[index].children[lane] = if child.is_leaf() {
                Child { first: child.first_index, count: child.prim_count }
            } else {
                pending.push((nodes.len(), child));
                nodes.push(EMPTY);
                Child { first: nodes.len() as u32 - 1, count: 0 }
            };
        }
    }
    nodes
}

/// A ray in single precision, as thick as its own rounding error.
struct Slabs([Slab; 3]);

struct Slab {
    /// Whether the ray meets a box's greatest plane first.
    backward: bool,
    origin_for_entry: Vec4,
    origin_for_exit: Vec4,
    inverse_direction: Vec4,
}

impl Slabs {
    #[inline]
    fn new(ray: &Ray, reach: Vec3) -> Self {
        // `(plane - origin) / direction` is rounded at most seven times, each by half an epsilon of at most
        // `|plane| + |origin|`. Moving the origin by more than that, each way, can only widen a slab.
        let origin = ray.origin.as_vec3();
        let slack = 4.0 * f32::EPSILON * (origin.abs() + reach) + f32::MIN_POSITIVE;
        let inverse = ray.direction.as_vec3().recip();
        let slack = slack.copysign(inverse);
        let slab = |axis: usize| Slab {
            backward: inverse[axis] < 0.0,
            origin_for_entry: Vec4::splat(origin[axis] + slack[axis]),
            origin_for_exit: Vec4::splat(origin[axis] - slack[axis]),
            inverse_direction: Vec4::splat(inverse[axis].clamp(f32::MIN, f32::MAX)),
        };
        Self([slab(0), slab(1), slab(2)])
    }

    /// Where the ray enters each child, and a bit for each child that it touches.
    #[inline]
    fn test(&self, node: &Node, end: f32) -> ([f32; 4], u32) {
        let (mut entry, mut exit) = (Vec4::ZERO, Vec4::splat(end));
        for (slab, planes) in self.0.iter().zip(&node.planes) {
            let (first, last) = (planes[usize::from(slab.backward)], planes[usize::from(!slab.backward)]);
            entry = ((first - slab.origin_for_entry) * slab.inverse_direction).max(entry);
            exit = ((last - slab.origin_for_exit) * slab.inverse_direction).min(exit);
        }
        // An unused lane has its entry at +∞ and its exit at -∞, unless the ray is not a number.
        let used = node.planes[0][0].cmple(node.planes[0][1]);
        (entry.to_array(), (entry.cmple(exit) & used).bitmask())
    }
}
