//! A mesh as the library holds it, with its casters.

use std::{ops::Range, sync::Arc};

use glam::Vec3;

use super::{
    Caster, Change, DrawNumber, Drawing, Mesh, MeshData, Outline, Parts, Pool, Streamed,
    exact::{Exact, Tested},
    levels::Levels,
    parts::PartSource,
    quads,
};
use crate::{geometry::Bounds, handle::Key};

/// A sound mesh, ready to be added.
pub(crate) struct NewMesh<'a> {
    pub bounds: Bounds,
    pub body: NewBody<'a>,
    pub outline: Option<Outline>,
    pub is_one_sided: bool,
}

pub(crate) enum NewBody<'a> {
    /// It is rigid and opaque.
    Pooled(MeshData<'a>),
    Streamed(Box<Streamed>, &'a Mesh<'a>),
    ByHost,
}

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

    /// Its bit among a part's flags.
    pub fn flag(self) -> u32 {
        1 << self as u32
    }
}

/// Where a mesh's triangles are kept.
#[derive(Debug, Default)]
pub(crate) struct Stores {
    pub pool: Pool,
    pub exact: Option<Exact>,
}

#[derive(Debug)]
pub(crate) struct Shape {
    /// In object space.
    pub bounds: Bounds,
    pub members: Vec<Member>,
    pub drawing: Drawing,
    pub outline: Option<Arc<Outline>>,
    pub(super) is_one_sided: bool,
    /// Whether a browser has yet to accept the host's vertex shader. An invalid one would spoil the host's encoder.
    pub(super) awaits_verdict: bool,
    pub(super) can_update: bool,
    pub(super) tested: Option<Tested>,
}

#[cfg_attr(target_family = "wasm", allow(clippy::arc_with_non_send_sync))]
impl Shape {
    pub(super) fn new(
        NewMesh { mut bounds, body, outline, is_one_sided }: NewMesh,
        stores: &mut Stores,
    ) -> Self {
        let Stores { pool, exact } = stores;
        let (drawing, tested, can_update) = match body {
            NewBody::Streamed(streamed, mesh) => {
                let tested = exact.as_mut().and_then(|exact| exact.add_cutout(mesh, pool));
                (Drawing::Streamed(streamed.into()), tested, !mesh.is_rigid())
            }
            NewBody::ByHost => (Drawing::ByHost, None, true),
            NewBody::Pooled(data) => {
                let corners = |triangle: [u32; 3]| triangle.map(|index| Vec3::from(data.position(index)));
                let quads = quads::build(data.triangles().map(corners), |corner| corner);
                let levels = Levels::new(&quads, pool);
                let first = levels.whole.clusters.start;
                let tested = exact.as_mut().map(|exact| exact.add_opaque(&quads, first, is_one_sided));
                bounds = bounds.union(levels.whole.bounds);
                (Drawing::Pooled(levels.into()), tested, false)
            }
        };
        let outline = outline.map(Arc::new);
        let mut shape = Self {
            bounds,
            members: Vec::new(),
            drawing,
            outline,
            is_one_sided,
            awaits_verdict: false,
            can_update,
            tested,
        };
        shape.awaits_verdict = shape.always_moves();
        shape
    }

    /// Gives its room back.
    pub(super) fn leave(self, stores: &mut Stores) {
        if let Drawing::Pooled(levels) = self.drawing {
            levels.leave(&mut stores.pool);
        }
        if let Some((exact, tested)) = stores.exact.as_mut().zip(self.tested) {
            exact.remove_mesh(tested, &mut stores.pool);
        }
    }

    pub fn streamed(&self) -> Option<&Arc<Streamed>> {
        match &self.drawing {
            Drawing::Streamed(streamed) => Some(streamed),
            Drawing::Pooled(_) | Drawing::ByHost => None,
        }
    }

    /// Whether the host's vertex shader may move it in any frame.
    pub(super) fn always_moves(&self) -> bool {
        self.streamed().is_some_and(|streamed| streamed.variant.shader.is_some())
    }

    pub fn kind(&self) -> Kind {
        if self.streamed().is_some_and(|streamed| streamed.variant.is_see_through) {
            return Kind::SeeThrough;
        }
        if self.tested.is_some() { Kind::Tested } else { Kind::Untested }
    }

    /// The numbers of its own draws, when it has the slot `slot`.
    pub(super) fn draw_numbers(&self, slot: u32) -> impl Iterator<Item = DrawNumber> + use<> {
        let streamed = self.streamed().map(|_| DrawNumber::streamed(slot));
        streamed.into_iter().chain(self.outline.as_ref().map(|_| DrawNumber::outline(slot)))
    }

    /// In the buffers that only it uses.
    pub(super) fn bytes(&self) -> u64 {
        self.streamed().map_or(0, |streamed| streamed.bytes)
            + self.outline.as_ref().map_or(0, |outline| outline.bytes)
    }

    /// In object space.
    pub(super) fn bounds_for(&self, caster: &Caster) -> Bounds {
        match self.drawing {
            Drawing::Pooled(_) => self.bounds,
            Drawing::Streamed(_) | Drawing::ByHost => caster.bounds.unwrap_or(self.bounds),
        }
    }

    /// How many parts a caster takes if it is cut into all its pieces, or else left whole.
    pub(super) fn part_count(&self, is_cut: bool) -> usize {
        let body = match &self.drawing {
            Drawing::Pooled(levels) if is_cut => levels.pieces.len(),
            _ => 1,
        };
        body + usize::from(self.outline.is_some())
    }

    /// Writes a member's parts.
    pub(super) fn place(&self, member: &Member, parts: &mut Parts, stores: &mut Stores) {
        if let Some((exact, tested)) = stores.exact.as_mut().zip(self.tested.as_ref()) {
            exact.place(member, tested);
        }
        let whole = self.bounds_for(&member.caster);
        let mut numbers = member.parts.clone();
        let mut add = |source, bounds| {
            numbers.next().into_iter().for_each(|number| parts.set(number, member, source, bounds, self));
        };
        let slot = member.caster.mesh.0.slot;
        self.draw_numbers(slot).for_each(|number| add(PartSource::OwnDraw(number), whole));
        match &self.drawing {
            Drawing::Pooled(levels) if member.parts.len() == self.part_count(true) => {
                levels.pieces.iter().for_each(|piece| add(PartSource::pool(piece), piece.bounds));
            }
            Drawing::Pooled(levels) => add(PartSource::pool(&levels.whole), whole),
            Drawing::Streamed(_) => {}
            // No draw has this number, so culling lists the part in none.
            Drawing::ByHost => add(PartSource::OwnDraw(DrawNumber::streamed(slot)), whole),
        }
    }
}
