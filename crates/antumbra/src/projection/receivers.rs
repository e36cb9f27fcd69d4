//! Where shadows can be seen, as far as the CPU knows: the receivers' boxes, cut by the frustum.

use glam::{DVec2, DVec3, DVec4};

use super::{Stage, frame};
use crate::{
    casters::Casters,
    geometry::{Bounds, corners_within},
    records::{LAMP, LightRecord},
};

/// Past this many boxes, neighbours are merged: a fit needs only the scene's rough shape.
const MAX_BOXES: usize = 4096;
const MERGED_SIDE: usize = 12;

#[derive(Debug, Default)]
pub(crate) struct Receivers {
    pub(super) boxes: Vec<Bounds>,
    merged: Vec<Bounds>,
    offsets: Vec<DVec3>,
    /// Scratch room for the projections.
    pub(super) directions: Vec<DVec3>,
}

impl Receivers {
    /// Collects the boxes in view. Casters stand in for the receivers, along with the host's volumes.
    pub fn gather(&mut self, stage: &Stage, casters: &Casters, volumes: impl Iterator<Item = Bounds>) {
        let planes = stage.eye.planes(stage.eye.distances(stage.bounds).1);
        self.boxes.clear();
        for group in casters.groups() {
            let clusters = &group.geometry.clusters;
            for member in group
                .members
                .iter()
                .filter(|member| !member.caster.shadow_only && member.bounds.may_touch(&planes))
            {
                // The box of a large mesh, such as a whole level, says too little about where it is.
                if clusters.len() > 1 && group.members.len() == 1 {
                    self.boxes.extend(
                        clusters
                            .iter()
                            .map(|cluster| cluster.bounds.transformed(member.caster.world_from_object)),
                    );
                } else {
                    self.boxes.push(member.bounds);
                }
            }
        }
        if self.boxes.len() > MAX_BOXES {
            self.merge(stage.casters);
        }
        self.boxes.extend(volumes);
    }

    /// Unites the small boxes in each cell of a coarse grid.
    fn merge(&mut self, all: Bounds) {
        self.merged.clear();
        self.merged.resize(MERGED_SIDE.pow(3), Bounds::EMPTY);
        let cell_size = 2.0 * all.half_size().max_element() / MERGED_SIDE as f32;
        self.boxes.retain(|&bounds| {
            let large = bounds.half_size().max_element() > cell_size;
            if !large {
                let [x, y, z] = ((bounds.center() - all.min) / cell_size)
                    .to_array()
                    .map(|at| (at as usize).min(MERGED_SIDE - 1));
                let cell = &mut self.merged[(z * MERGED_SIDE + y) * MERGED_SIDE + x];
                *cell = cell.union(bounds);
            }
            large
        });
        self.boxes.extend(self.merged.iter().filter(|bounds| !bounds.is_empty()));
    }

    /// The corners of what is both in view and in the light's reach, and inside up to four `more` planes,
    /// as offsets from the light's origin.
    pub(super) fn corners(&mut self, stage: &Stage, light: &LightRecord, more: &[DVec4]) -> &mut Vec<DVec3> {
        let origin = light.origin.as_dvec3();
        let mut planes = [DVec4::W; 14];
        let far = stage.eye.distances(stage.bounds).1;
        planes[..6].copy_from_slice(&stage.eye.planes((far + stage.eye.pixel_size(far)).min(stage.eye.far)));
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
            self.offsets.retain(|offset| offset.length() > f64::from(light.depth.w));
        }
        &mut self.offsets
    }
}
