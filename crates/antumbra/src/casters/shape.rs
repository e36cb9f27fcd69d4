//! A mesh as culling knows it, with its casters.

use std::ops::Range;

use glam::Vec3;

use super::{
    Caster, Change, Mesh, Parts, Pool,
    exact::{Exact, Tested},
    parts::{Piece, PieceSource},
    quads,
};
use crate::{geometry::Bounds, gpu::Gpu, handle::Key};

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

/// What decides the sheet of a map that a mesh is drawn into.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Kind {
    /// The exact filter has its triangles.
    Tested,
    Untested,
    /// Glass, or blended.
    SeeThrough,
}

impl Kind {
    pub const ALL: [Self; 3] = [Self::Tested, Self::Untested, Self::SeeThrough];
}

/// Where a mesh's triangles are kept.
#[derive(Debug)]
pub(crate) struct Stores {
    pub pool: Pool,
    pub exact: Option<Exact>,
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
    is_see_through: bool,
    pub(super) tested: Option<Tested>,
}

impl Shape {
    /// `is_pooled` says that the mesh is to be drawn from the pool.
    pub(super) fn new(
        gpu: &Gpu,
        mesh: &Mesh,
        bounds: Bounds,
        own_draws: Vec<u32>,
        is_pooled: bool,
        stores: &mut Stores,
    ) -> Self {
        let Stores { pool, exact } = stores;
        let mut shape = Self {
            bounds,
            members: Vec::new(),
            own_draws,
            clusters: 0..0,
            pieces: Vec::new(),
            can_update: !mesh.is_rigid(),
            always_moves: mesh.shader.is_some(),
            is_see_through: mesh.cutout.as_ref().is_some_and(|cutout| cutout.is_see_through()),
            tested: exact.as_mut().and_then(|exact| exact.add_cutout(gpu, mesh, pool)),
        };
        if let Some(data) = mesh.data().filter(|_| is_pooled) {
            let corners = |triangle: [u32; 3]| triangle.map(|index| Vec3::from(data.position(index)));
            let quads = quads::build(data.triangles().map(corners), |corner| corner);
            shape.clusters = pool.add(&quads);
            shape.tested = exact.as_mut().map(|exact| exact.add_opaque(&quads, shape.clusters.start));
            let length = shape.clusters.len().div_ceil(MAX_PIECES).next_power_of_two().max(PIECE_CLUSTERS);
            shape.pieces.extend(shape.clusters.clone().step_by(length).map(|first| {
                let clusters = first..shape.clusters.end.min(first + length as u32);
                Piece { bounds: pool.bounds(clusters.clone()), source: PieceSource::Pool { clusters } }
            }));
            shape.bounds = shape.pieces.iter().map(|piece| piece.bounds).fold(bounds, Bounds::union);
        }
        shape
    }

    /// Gives its room back.
    pub(super) fn leave(&mut self, stores: &mut Stores) {
        stores.pool.remove(std::mem::take(&mut self.clusters));
        if let Some((exact, tested)) = stores.exact.as_mut().zip(self.tested.take()) {
            exact.remove_mesh(tested, &mut stores.pool);
        }
    }

    pub(super) fn kind(&self) -> Kind {
        match self.tested {
            _ if self.is_see_through => Kind::SeeThrough,
            Some(_) => Kind::Tested,
            None => Kind::Untested,
        }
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
    pub(super) fn place(&self, member: &Member, parts: &mut Parts, stores: &mut Stores) {
        if let Some((exact, tested)) = stores.exact.as_mut().zip(self.tested.as_ref()) {
            exact.place(member, tested);
        }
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
            parts.set(number, &member.caster, &piece, self.kind(), size);
        }
    }
}
