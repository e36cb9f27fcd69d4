//! Where shadows can be seen, as far as the CPU knows: the receivers' boxes, cut by the frustum.

use glam::{DVec2, DVec3, DVec4};

use super::{LayoutInputs, frame};
use crate::{
    casters::{Casters, LEAF_PARTS, PartSource},
    geometry::{Bounds, Region, corners_within},
    records::{LAMP, LightRecord},
};

/// Past this many boxes, whole subtrees share one: a fit needs only the scene's rough shape.
const MAX_BOXES: u32 = 4096;
/// The clusters that share a box, where there is room for that many.
const BOX_CLUSTERS: u32 = 8;

#[derive(Debug, Default)]
pub(crate) struct Receivers {
    pub(super) boxes: Vec<Bounds>,
    offsets: Vec<DVec3>,
    /// Scratch room for the projections.
    pub(super) directions: Vec<DVec3>,
}

impl Receivers {
    /// Collects the boxes in view. Casters stand in for the receivers, along with the host's volumes.
    pub fn gather(
        &mut self,
        inputs: &LayoutInputs,
        casters: &Casters,
        volumes: impl Iterator<Item = Bounds>,
    ) {
        let planes = inputs.eye.planes(inputs.eye.distances(inputs.bounds).1);
        let (view, tree) = (Region::EVERYWHERE.cut(planes), &casters.parts.tree);
        let counts = tree.count(&view, LEAF_PARTS as u32);
        let grain = if counts.parts > MAX_BOXES {
            (counts.parts / (MAX_BOXES / 4)).max(LEAF_PARTS as u32)
        } else {
            0
        };
        // The box of a large piece, such as a corner of a level, says too little about where it is.
        let is_fine =
            u64::from(counts.parts) + counts.clusters / u64::from(BOX_CLUSTERS) <= u64::from(MAX_BOXES);
        self.boxes.clear();
        tree.walk(&mut |summary, part| {
            if summary.receiving.is_empty() || !view.may_touch(summary.receiving) {
                return false;
            }
            match part.map(|part| &casters.parts.records[part as usize]).map(|part| (part, part.source())) {
                Some((part, PartSource::Pool { first, clusters, .. }))
                    if is_fine && clusters > BOX_CLUSTERS =>
                {
                    let world_from_object = part.world_from_object();
                    let end = first + clusters;
                    let ranges = (first..end)
                        .step_by(BOX_CLUSTERS as usize)
                        .map(|first| first..end.min(first + BOX_CLUSTERS));
                    self.boxes.extend(
                        ranges.map(|range| casters.stores.pool.bounds(range).transformed(world_from_object)),
                    );
                }
                None if summary.counts.parts > grain => return true,
                _ => self.boxes.push(summary.receiving),
            }
            false
        });
        self.boxes.extend(volumes);
    }

    /// The corners of what is both in view and in the light's reach, and inside up to four `more` planes,
    /// as offsets from the light's origin.
    pub(super) fn corners(
        &mut self,
        inputs: &LayoutInputs,
        light: &LightRecord,
        more: &[DVec4],
    ) -> &mut Vec<DVec3> {
        let origin = light.origin.as_dvec3();
        let mut planes = [DVec4::W; 14];
        let far = inputs.eye.distances(inputs.bounds).1;
        planes[..6]
            .copy_from_slice(&inputs.eye.planes((far + inputs.eye.pixel_size(far)).min(inputs.eye.far)));
        let is_spot = light.kind == LAMP && light.faces == 1;
        if is_spot {
            let pyramid = frame::face(light, 0).framing(DVec2::ZERO, DVec2::splat(light.limit.into()));
            planes[6..10].copy_from_slice(&pyramid.sides(origin));
        }
        planes[10..][..more.len()].copy_from_slice(more);

        let reach = frame::reach(light);
        self.offsets.clear();
        for bounds in &self.boxes {
            let lit = Bounds { min: bounds.min.max(reach.min), max: bounds.max.min(reach.max) };
            corners_within(lit, &planes, &mut |corner| self.offsets.push(corner - origin));
        }
        if light.kind == LAMP {
            // A pyramid's tip is a corner, and the one point that has no direction from the lamp.
            self.offsets.retain(|offset| offset.length() > f64::from(light.depth));
        }
        &mut self.offsets
    }
}
