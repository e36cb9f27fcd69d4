//! The pieces of casters that are culled on their own: a run of a pooled mesh's clusters, or one whole draw.

use std::ops::Range;

use bytemuck::{Pod, Zeroable};
use glam::{Vec3, Vec4};

use super::{Caster, Counts, Kind, LeafRecord, NO_BLUR_CHANNEL, Summary, Tree};
use crate::{
    Error,
    geometry::Bounds,
    gpu::{Gpu, Mirror, Ranges},
};

/// `AntumbraPart` in `part.wgsl`, which says what each field means.
#[repr(C)]
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
pub(crate) struct PartRecord {
    pub rows: [Vec4; 3],
    pub center: Vec3,
    pub layers: u32,
    pub half_size: Vec3,
    pub data: u32,
    pub first: u32,
    pub clusters: u32,
    pub blur_channel: u32,
    pub kind: u32,
}

/// A piece of a mesh, which each of its casters places.
#[derive(Clone, Debug)]
pub(super) struct Piece {
    pub source: PieceSource,
    /// In object space.
    pub bounds: Bounds,
}

#[derive(Clone, Debug)]
pub(super) enum PieceSource {
    Pool { clusters: Range<u32> },
    OwnDraw { number: u32 },
}

#[derive(Debug)]
pub(crate) struct Parts {
    numbers: Ranges,
    pub records: Mirror<PartRecord>,
    pub leaves: Mirror<LeafRecord>,
    pub tree: Tree,
}

impl Parts {
    pub(super) fn new(gpu: &Gpu) -> Self {
        Self {
            numbers: Ranges::default(),
            records: Mirror::new(gpu, "bytes of casters' transforms"),
            leaves: Mirror::new(gpu, "bytes of the casters' hierarchy"),
            tree: Tree::default(),
        }
    }

    pub(super) fn take(&mut self, count: usize) -> Range<u32> {
        self.numbers.take(count as u32)
    }

    /// `size` is the longest side of the whole caster.
    pub(super) fn set(&mut self, number: u32, caster: &Caster, piece: &Piece, kind: Kind, size: f32) {
        let (first, clusters) = match &piece.source {
            PieceSource::Pool { clusters } => (clusters.start, clusters.len() as u32),
            PieceSource::OwnDraw { number } => (*number, 0),
        };
        let record = PartRecord {
            rows: [0, 1, 2].map(|row| caster.world_from_object.row(row)),
            center: piece.bounds.center(),
            layers: caster.layers,
            half_size: piece.bounds.half_size(),
            data: caster.data,
            first,
            clusters,
            blur_channel: caster.blur_channel.unwrap_or(NO_BLUR_CHANNEL),
            kind: kind as u32,
        };
        self.records.set(number as usize, record);
        let bounds = piece.bounds.transformed(caster.world_from_object);
        let receiving = if caster.shadow_only { Bounds::EMPTY } else { bounds };
        let counts = Counts { parts: 1, unpooled: (clusters == 0).into(), clusters: clusters.into() };
        self.tree.set(number, Some(Summary { bounds, receiving, largest: size, counts }));
    }

    pub(super) fn remove(&mut self, numbers: Range<u32>) {
        numbers.clone().for_each(|number| self.tree.set(number, None));
        self.numbers.give_back(numbers);
    }

    pub(super) fn upload(&mut self, gpu: &Gpu) -> Result<(), Error> {
        self.tree.settle(&mut |index, leaf| self.leaves.set(index, *leaf));
        self.records.upload(gpu)?;
        self.leaves.upload(gpu)
    }

    pub(super) fn bytes(&self) -> u64 {
        self.records.buffer.raw.size() + self.leaves.buffer.raw.size()
    }
}
