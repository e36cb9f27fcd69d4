//! What is culled on its own: some of a pooled caster's clusters, or a caster in a draw of its own.

use std::ops::Range;

use bytemuck::{Pod, Zeroable};
use glam::{Mat4, Vec3, Vec4};

use super::{
    Counts, DrawNumber, Drawing, Kind, LeafRecord, Member, NO_BLUR_CHANNEL, Shape, Summary, Tree,
    levels::Piece,
};
use crate::{
    geometry::Bounds,
    gpu::{Mirror, Ranges},
};

/// Among a part's flags, above those of the [`Kind`]s.
pub(super) const IS_POOLED: u32 = 1 << Kind::ALL.len();
pub(super) const IS_ONE_SIDED: u32 = IS_POOLED << 1;
pub(super) const IS_MIRRORED: u32 = IS_POOLED << 2;
const IS_COARSE: u32 = IS_POOLED << 3;
pub(super) const BLUR_CHANNEL_SHIFT: u32 = 16;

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
    pub level: u32,
    pub flags: u32,
}

impl PartRecord {
    pub fn world_from_object(&self) -> Mat4 {
        Mat4::from_cols(self.rows[0], self.rows[1], self.rows[2], Vec4::W).transpose()
    }

    pub fn source(&self) -> PartSource {
        match self.flags & IS_POOLED {
            0 => PartSource::OwnDraw(DrawNumber(self.first)),
            _ => PartSource::Pool {
                first: self.first,
                clusters: self.clusters,
                level: self.level,
                is_coarse: self.flags & IS_COARSE != 0,
            },
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum PartSource {
    /// As its [`Piece`] has them.
    Pool {
        first: u32,
        clusters: u32,
        level: u32,
        is_coarse: bool,
    },
    OwnDraw(DrawNumber),
}

impl PartSource {
    pub(super) fn pool(&Piece { ref clusters, level, is_coarse, .. }: &Piece) -> Self {
        Self::Pool { first: clusters.start, clusters: clusters.len() as u32, level, is_coarse }
    }
}

#[derive(Debug, Default)]
pub(crate) struct Parts {
    numbers: Ranges,
    pub records: Mirror<PartRecord>,
    pub(super) leaves: Mirror<LeafRecord>,
    pub tree: Tree,
}

impl Parts {
    pub(super) fn take(&mut self, count: usize) -> Range<u32> {
        self.numbers.take(count as u32)
    }

    /// `bounds` are the part's, in object space.
    pub(super) fn set(
        &mut self,
        number: u32,
        member: &Member,
        source: PartSource,
        bounds: Bounds,
        shape: &Shape,
    ) {
        let (caster, kind) = (&member.caster, shape.kind());
        let (first, clusters, level, flags) = match source {
            PartSource::Pool { first, clusters, level, is_coarse } => {
                (first, clusters, level, IS_POOLED | (IS_COARSE * u32::from(is_coarse)))
            }
            PartSource::OwnDraw(number) => (number.0, 0, 0, 0),
        };
        let is_mirrored = caster.world_from_object.as_dmat4().determinant() < 0.0;
        let record = PartRecord {
            rows: [0, 1, 2].map(|row| caster.world_from_object.row(row)),
            center: bounds.center(),
            layers: caster.layers,
            half_size: bounds.half_size(),
            data: caster.data,
            first,
            clusters,
            level,
            flags: flags
                | kind.flag()
                | (IS_ONE_SIDED * u32::from(shape.is_one_sided))
                | (IS_MIRRORED * u32::from(is_mirrored))
                | caster.blur_channel.unwrap_or(NO_BLUR_CHANNEL) << BLUR_CHANNEL_SHIFT,
        };
        self.records.set(number as usize, record);
        let bounds = bounds.transformed(caster.world_from_object);
        let summary = Summary {
            bounds,
            receiving: if caster.shadow_only || flags & IS_COARSE != 0 { Bounds::EMPTY } else { bounds },
            see_through: if kind == Kind::SeeThrough { bounds } else { Bounds::EMPTY },
            largest: 2.0 * member.bounds.half_size().max_element(),
            layers: caster.layers,
            host_layers: if matches!(shape.drawing, Drawing::ByHost) { caster.layers } else { 0 },
            kinds: kind.flag(),
            counts: Counts {
                parts: 1,
                unpooled: u32::from(flags & IS_POOLED == 0),
                clusters: clusters.into(),
                one_sided: (clusters * u32::from(shape.is_one_sided)).into(),
            },
        };
        self.tree.set(number, Some(summary));
    }

    pub(super) fn remove(&mut self, numbers: Range<u32>) {
        numbers.clone().for_each(|number| self.tree.set(number, None));
        self.numbers.give_back(numbers);
    }

    pub(super) fn settle(&mut self) {
        self.tree.settle(&mut |index, leaf| self.leaves.set(index, *leaf));
    }
}
