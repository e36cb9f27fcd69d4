//! Builds a mesh's levels a piece at a time, so that the work can be spread over frames.

use std::collections::VecDeque;

use super::{Level, PIECE_CLUSTERS, Workshop, simplifier::Simplifier};
use crate::{
    casters::{
        Pool,
        quads::{self, CLUSTER_QUADS},
    },
    geometry::Bounds,
};

/// The pieces that make a coarser one. Each halving in between costs no part of its own.
const BRANCHES: usize = 4;
/// What resists simplifying piles up on the way to the root. Past this many clusters it is left, to keep a step short.
const MOST_MERGED: usize = 4 * BRANCHES * PIECE_CLUSTERS;

/// Neighbouring levels that no coarser one has replaced yet.
type Tops = Vec<usize>;

/// Each round walks across the mesh. The first takes the pieces one by one.
#[derive(Debug)]
pub(super) struct Builder {
    waiting: VecDeque<Tops>,
    done: Vec<Tops>,
    is_merging: bool,
}

impl Builder {
    pub fn new(finest: &[Level]) -> Self {
        Self {
            waiting: (0..finest.len()).map(|piece| vec![piece]).collect(),
            done: Vec::new(),
            is_merging: false,
        }
    }

    pub fn is_finished(&self) -> bool {
        self.waiting.is_empty()
    }

    /// Returns the clusters that it read.
    pub fn step(&mut self, levels: &mut Vec<Level>, pool: &mut Pool, workshop: &mut Workshop) -> usize {
        let count = if self.is_merging { BRANCHES.min(self.waiting.len()) } else { 1 };
        let mut tops = Vec::from_iter(self.waiting.drain(..count).flatten());
        let is_root = self.waiting.is_empty() && self.done.is_empty();
        let enough = if is_root { 1 } else { PIECE_CLUSTERS };
        let clusters = cluster_count(levels, &tops);
        let is_worth_it = clusters > enough && (!self.is_merging || clusters <= MOST_MERGED);
        if is_worth_it {
            // A piece of the mesh itself takes its own coarser levels.
            let piece = if self.is_merging { levels.len() } else { tops[0] };
            let mut simplifier = simplifier(levels, &tops, pool);
            let mut can_go_on = true;
            while can_go_on && cluster_count(levels, &tops) > enough {
                can_go_on = simplifier.halve(&mut workshop.workspace);
                add_level(levels, &mut tops, piece, &simplifier, (pool, workshop.room));
            }
        }
        self.done.push(tops);
        if self.waiting.is_empty() && !is_root {
            (self.waiting, self.is_merging) = (std::mem::take(&mut self.done).into(), true);
        }
        if is_worth_it { clusters } else { 0 }
    }
}

fn cluster_count(levels: &[Level], tops: &Tops) -> usize {
    tops.iter().map(|&top| levels[top].clusters.len()).sum()
}

fn simplifier(levels: &[Level], tops: &Tops, pool: &Pool) -> Simplifier {
    let quads = tops.iter().flat_map(|&top| pool.quads(levels[top].clusters.clone()));
    let error = tops.iter().filter_map(|&top| levels[top].error).fold(0.0, f32::max);
    Simplifier::new(quads.flat_map(|&[a, b, c, d]| [[a, b, c], [c, b, d]]), error)
}

/// The simplifier's triangles replace `tops`, if they save a quarter of the clusters.
fn add_level(
    levels: &mut Vec<Level>,
    tops: &mut Tops,
    piece: usize,
    simplifier: &Simplifier,
    (pool, room): (&mut Pool, usize),
) {
    let position = |vertex| simplifier.position(vertex);
    let quads = quads::build(simplifier.triangles(), position);
    let count = quads.len().div_ceil(CLUSTER_QUADS);
    let saves = 4 * count <= 3 * cluster_count(levels, tops);
    if quads.is_empty()
        || !saves
        || !simplifier.error.is_finite()
        || pool.cluster_count() as usize + count > room
    {
        return;
    }
    let clusters =
        pool.add(&Vec::from_iter(quads.into_iter().map(|quad| quad.map(position))), simplifier.error);
    let bounds = tops.iter().map(|&top| levels[top].bounds).fold(Bounds::EMPTY, Bounds::union);
    let number = levels.len();
    std::mem::replace(tops, vec![number]).into_iter().for_each(|top| levels[top].coarser = Some(number));
    levels.push(Level { clusters, bounds, error: Some(simplifier.error), piece, coarser: None });
}
