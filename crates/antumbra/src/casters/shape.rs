//! A mesh as culling knows it, with its casters.

use std::ops::Range;

use glam::Vec3;

use super::{
    Caster, Change, Mesh, Parts, Pool,
    parts::{Piece, PieceSource},
    quads,
};
use crate::{geometry::Bounds, handle::Key};

/// One thread of the GPU walks a part's clusters, so a mesh with more than this is cut into pieces...
const PIECE_CLUSTERS: usize = 32;
/// ...but no more than this many, which each move of a caster must place.
const MAX_PIECES: usize = 256;

#[derive(Clone, Debug)]
pub(crate) struct Member {
    pub key: Key,
    pub caster: Caster,
    /// In world space.
    pub bounds: Bounds,
    pub(super) parts: Range<u32>,
}

impl Member {
    pub fn change(&self) -> Change {
        Change::new(self.bounds, self.caster.layers)
    }
}

#[derive(Debug)]
pub(crate) struct Shape {
    /// In object space.
    pub bounds: Bounds,
    pub members: Vec<Member>,
    /// The numbers of the draws of its own.
    pub own_draws: Vec<u32>,
    /// Empty unless it is in the pool.
    pub(super) clusters: Range<u32>,
    pieces: Vec<Piece>,
    pub(super) can_update: bool,
    /// Whether the host's vertex shader may move it in any frame.
    pub(super) always_moves: bool,
    /// Whether it is drawn as a dither.
    pub(super) is_blended: bool,
}

impl Shape {
    /// `pool` is given if the mesh is to be drawn from there.
    pub(super) fn new(mesh: &Mesh, bounds: Bounds, own_draws: Vec<u32>, pool: Option<&mut Pool>) -> Self {
        let mut shape = Self {
            bounds,
            members: Vec::new(),
            own_draws,
            clusters: 0..0,
            pieces: Vec::new(),
            can_update: !mesh.is_rigid(),
            always_moves: mesh.shader.is_some(),
            is_blended: mesh.cutout.as_ref().is_some_and(|cutout| cutout.cutoff.is_none()),
        };
        if let Some((pool, data)) = pool.zip(mesh.data()) {
            let corners = |triangle: [u32; 3]| triangle.map(|index| Vec3::from(data.position(index)));
            shape.clusters = pool.add(&quads::build(data.triangles().map(corners)));
            let length = shape.clusters.len().div_ceil(MAX_PIECES).next_power_of_two().max(PIECE_CLUSTERS);
            shape.pieces.extend(shape.clusters.clone().step_by(length).map(|first| {
                let clusters = first..shape.clusters.end.min(first + length as u32);
                Piece { bounds: pool.bounds(clusters.clone()), source: PieceSource::Pool { clusters } }
            }));
            shape.bounds = shape.pieces.iter().map(|piece| piece.bounds).fold(bounds, Bounds::union);
        }
        shape
    }

    /// In object space.
    pub(super) fn bounds_for(&self, caster: &Caster) -> Bounds {
        caster.bounds.filter(|_| self.clusters.is_empty()).unwrap_or(self.bounds)
    }

    /// How many parts a caster takes if it is cut into all its pieces, or else left whole.
    pub(super) fn part_count(&self, is_cut: bool) -> usize {
        self.own_draws.len() + if is_cut { self.pieces.len() } else { self.pieces.len().min(1) }
    }

    /// Writes a member's parts.
    pub(super) fn place(&self, member: &Member, parts: &mut Parts) {
        let whole =
            [Piece { source: PieceSource::Pool { clusters: self.clusters.clone() }, bounds: self.bounds }];
        let pooled = if member.parts.len() == self.part_count(true) { &self.pieces[..] } else { &whole };
        let own = |&number: &u32| Piece {
            source: PieceSource::OwnDraw { number },
            bounds: self.bounds_for(&member.caster),
        };
        let size = 2.0 * member.bounds.half_size().max_element();
        for (number, piece) in
            member.parts.clone().zip(self.own_draws.iter().map(own).chain(pooled.iter().cloned()))
        {
            parts.set(number, &member.caster, &piece, size);
        }
    }
}
