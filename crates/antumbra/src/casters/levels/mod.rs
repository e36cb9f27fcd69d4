//! A pooled mesh at every level of detail that a map may ask for.
//!
//! The mesh is cut into *pieces*. Every four of those are simplified as one coarser piece, and so on up to one for the whole
//! mesh. A piece has one or more *levels*, each with about half the triangles of the last. Each is a caster's part, and
//! decides alone in `maps/cull/level.wgsl` whether to be drawn: since errors and boxes only grow on the way up, the pieces
//! that say yes cover the mesh once.

mod builder;
mod simplifier;
mod table;
#[cfg(test)]
mod tests;

use std::ops::Range;

use builder::Builder;
use meshoptimizer_rs::Workspace;
use table::LevelRecord;
pub(super) use table::LevelTable;

use super::{Pool, quads::Quad};
use crate::geometry::Bounds;

/// Culling answers for a part's clusters with the bits of one word, so a mesh with more than this is cut into pieces...
pub(super) const PIECE_CLUSTERS: usize = 32;
/// ...but no more than this many, which each move of a caster must place.
const MAX_PIECES: usize = 256;
pub(super) const NO_LEVEL: u32 = u32::MAX;

/// What one frame's steps share.
pub(super) struct Workshop {
    workspace: Workspace,
    /// No level is added that would take the pool past this many clusters.
    room: usize,
}

impl Workshop {
    pub fn new(room: usize) -> Self {
        Self { workspace: Workspace::default(), room }
    }
}

/// What one part of a caster draws.
#[derive(Clone, Debug)]
pub(crate) struct Piece {
    /// The record and the clusters of its finest level.
    pub level: u32,
    pub clusters: Range<u32>,
    /// In object space.
    pub bounds: Bounds,
    /// Whether it stands in for finer pieces.
    pub is_coarse: bool,
}

/// Its indices are among the mesh's own levels.
#[derive(Clone, Debug)]
struct Level {
    clusters: Range<u32>,
    /// Those of its piece.
    bounds: Bounds,
    /// `None` for the host's own triangles.
    error: Option<f32>,
    /// The finest level of its piece.
    piece: usize,
    coarser: Option<usize>,
}

#[derive(Debug)]
pub(crate) struct Levels {
    pub pieces: Vec<Piece>,
    /// For a caster that is left in one part.
    pub whole: Piece,
    /// The builder adds to them before the pieces learn of it.
    levels: Vec<Level>,
    records: Range<u32>,
    builder: Option<Builder>,
}

impl Levels {
    pub(super) fn new(quads: &[Quad], pool: &mut Pool) -> Self {
        let clusters = pool.add(quads, 0.0);
        let length = clusters.len().div_ceil(MAX_PIECES).next_power_of_two().max(PIECE_CLUSTERS);
        let finest = |(piece, first): (usize, u32)| {
            let clusters = first..clusters.end.min(first + length as u32);
            Level { bounds: pool.bounds(clusters.clone()), clusters, error: None, piece, coarser: None }
        };
        let levels = Vec::from_iter(clusters.clone().step_by(length).enumerate().map(finest));
        let builder = (clusters.len() > 1).then(|| Builder::new(&levels));
        let bounds = levels.iter().map(|level| level.bounds).fold(Bounds::EMPTY, Bounds::union);
        let whole = Piece { level: NO_LEVEL, clusters, bounds, is_coarse: false };
        let mut all = Self { pieces: Vec::new(), whole, levels, records: 0..0, builder };
        all.publish(pool);
        all
    }

    pub(super) fn is_finished(&self) -> bool {
        self.builder.is_none()
    }

    /// Simplifies one more piece. Returns the clusters that it read.
    pub(super) fn advance(&mut self, pool: &mut Pool, workshop: &mut Workshop) -> usize {
        let Some(builder) = &mut self.builder else { return 0 };
        let clusters = builder.step(&mut self.levels, pool, workshop);
        self.builder.take_if(|builder| builder.is_finished());
        clusters
    }

    /// Whether there are levels that the pieces do not know.
    pub(super) fn has_grown(&self) -> bool {
        self.levels.len() >= self.records.len()
    }

    /// Writes the levels' records anew. Its casters' parts must then be too.
    pub(super) fn publish(&mut self, pool: &mut Pool) {
        pool.levels.remove(self.records.clone());
        self.records = pool.levels.take(self.levels.len() as u32 + 1);
        let number = |index: usize| self.records.start + index as u32;
        let whole = self.whole_level();
        for (index, level) in self.levels.iter().chain([&whole]).enumerate() {
            let record = LevelRecord {
                center: level.bounds.center(),
                error: level.error.unwrap_or(-1.0),
                half_size: level.bounds.half_size(),
                piece: number(level.piece),
                first: level.clusters.start,
                clusters: level.clusters.len() as u32,
                coarser: level.coarser.map_or(NO_LEVEL, number),
                padding: 0,
            };
            pool.levels.set(number(index), record);
        }
        let finest = self.levels.iter().enumerate().filter(|(index, level)| level.piece == *index);
        let piece = |(index, level): (usize, &Level)| Piece {
            level: number(index),
            clusters: level.clusters.clone(),
            bounds: level.bounds,
            is_coarse: level.error.is_some(),
        };
        self.pieces = finest.map(piece).collect();
        self.whole.level = number(self.levels.len());
    }

    /// All the finest clusters, as the start of the piece that stands for the whole mesh, if there is one.
    fn whole_level(&self) -> Level {
        let Piece { clusters, bounds, .. } = self.whole.clone();
        let mut tops = self.levels.iter().filter(|level| level.coarser.is_none());
        let root = tops.next().filter(|_| tops.next().is_none()).map(|top| top.piece);
        Level { clusters, bounds, error: None, piece: root.unwrap_or(self.levels.len()), coarser: root }
    }

    /// Gives its room back.
    pub(super) fn leave(self, pool: &mut Pool) {
        pool.remove(self.whole.clusters);
        self.levels
            .into_iter()
            .filter(|level| level.error.is_some())
            .for_each(|level| pool.remove(level.clusters));
        pool.levels.remove(self.records);
    }
}
