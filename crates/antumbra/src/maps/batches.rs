//! One frame's draws: the casters that the CPU cannot rule out, batched by mesh, for the GPU to cull.

use std::{ops::Range, sync::Arc};

use bytemuck::{Pod, Zeroable};
use glam::{Vec3, Vec4};

use crate::{
    casters::{Casters, Geometry, Group},
    geometry::Bounds,
    projection::Region,
};

/// Candidates for each workgroup of `cull.wgsl`.
const WORKGROUP: u32 = 64;
const UNLISTED: u32 = u32::MAX;
/// A mesh's clusters are culled one by one until that takes more tests than this; then it is culled whole.
const MAX_CLUSTER_TESTS: usize = 2048;

/// Indirect arguments, indexed or not. Both start with the index count and the instance count.
pub(super) type Draw = [u32; 5];

#[repr(C)]
#[derive(Clone, Copy, Debug, Pod, Zeroable)]
pub(super) struct Candidate {
    center: Vec3,
    half_size: Vec3,
    instance: u32,
    draw: u32,
    list: u32,
}

/// Consecutive draws of one mesh. Its numbers count from its map's first draw and first list entry.
#[derive(Debug)]
pub(super) struct Batch {
    pub geometry: Arc<Geometry>,
    pub silhouette: bool,
    pub draws: Range<u32>,
    pub instances: Instances,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Instances {
    /// Every draw is of this one instance, so a single call can make them all.
    One(u32),
    /// Each draw has room for `each` instances, from `first` on, which culling fills.
    Listed { first: u32, each: u32 },
}

/// The candidates for one map, or for all of a fitted light's.
#[derive(Clone, Debug)]
pub(crate) struct Selection {
    batches: Range<usize>,
    candidates: Range<u32>,
}

/// A map to draw.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Job {
    pub slot: u32,
    pub tile: Vec4,
    /// Whether its texels hold nothing of use.
    pub lost: bool,
}

#[derive(Debug)]
pub(super) struct MapDraws {
    pub job: Job,
    pub batches: Range<usize>,
    pub first_draw: u32,
    pub first_listed: u32,
}

/// Its vectors keep their room from frame to frame.
#[derive(Debug, Default)]
pub(crate) struct Batches {
    pub(super) maps: Vec<MapDraws>,
    pub(super) batches: Vec<Batch>,
    pub(super) candidates: Vec<Candidate>,
    pub(super) draws: Vec<Draw>,
    /// `Job` in `cull.wgsl`.
    pub(super) workgroups: Vec<[u32; 5]>,
    pub(super) listed: usize,
    /// The last selection's draws, and the list entries that they need.
    template: (Vec<Draw>, u32),
    instances: Vec<u32>,
}

impl Batches {
    pub fn clear(&mut self) {
        self.maps.clear();
        self.batches.clear();
        self.candidates.clear();
        self.workgroups.clear();
        self.listed = 0;
        // The first draw's words are the frame's counters.
        self.draws.clear();
        self.draws.push(Draw::default());
    }

    pub fn map_count(&self) -> usize {
        self.maps.len()
    }

    pub fn is_empty(&self) -> bool {
        self.maps.is_empty()
    }

    /// Batches the casters on `layers` that may touch `region`.
    pub fn select(&mut self, casters: &Casters, layers: u32, region: &Region) -> Selection {
        let (first_batch, first_candidate) = (self.batches.len(), self.candidates.len() as u32);
        self.template.0.clear();
        self.template.1 = 0;
        for group in casters.groups().filter(|group| !group.withheld) {
            let touching = group
                .members
                .iter()
                .filter(|member| member.caster.layers & layers != 0 && region.may_touch(member.bounds));
            self.instances.clear();
            self.instances.extend(touching.map(|member| member.key.slot));
            if !self.instances.is_empty() {
                self.add_group(group);
            }
        }
        Selection {
            batches: first_batch..self.batches.len(),
            candidates: first_candidate..self.candidates.len() as u32,
        }
    }

    fn add_group(&mut self, group: &Group) {
        let geometry = &group.geometry;
        if !geometry.clusters.is_empty()
            && geometry.clusters.len() * self.instances.len() <= MAX_CLUSTER_TESTS
        {
            self.add_batch(
                geometry,
                false,
                geometry.clusters.iter().map(|cluster| (cluster.indices.clone(), cluster.bounds)),
            );
        } else {
            self.add_batch(geometry, false, std::iter::once((geometry.indices.range.clone(), group.bounds)));
        }
        if let Some(silhouette) = &geometry.silhouette {
            self.add_batch(geometry, true, std::iter::once((0..3 * silhouette.faces, group.bounds)));
        }
    }

    fn add_batch(
        &mut self,
        geometry: &Arc<Geometry>,
        silhouette: bool,
        parts: impl Iterator<Item = (Range<u32>, Bounds)>,
    ) {
        let (draws, listed) = &mut self.template;
        let first_draw = draws.len() as u32;
        let (instances, each) = match self.instances[..] {
            [only] => (Instances::One(only), 0),
            ref all => (Instances::Listed { first: *listed, each: all.len() as u32 }, all.len() as u32),
        };
        for (indices, bounds) in parts {
            let (center, half_size) = (bounds.center(), bounds.half_size());
            let (draw, list) = (draws.len() as u32, if each == 0 { UNLISTED } else { *listed });
            self.candidates.extend(self.instances.iter().map(|&instance| Candidate {
                center,
                half_size,
                instance,
                draw,
                list,
            }));
            draws.push([indices.len() as u32, 0, indices.start, 0, 0]);
            *listed += each;
        }
        self.batches.push(Batch {
            geometry: geometry.clone(),
            silhouette,
            draws: first_draw..draws.len() as u32,
            instances,
        });
    }

    /// Draws a map from the latest selection.
    pub fn add_map(&mut self, job: Job, selection: &Selection) {
        let (first_draw, first_listed) = (self.draws.len() as u32, self.listed as u32);
        self.draws.extend(&self.template.0);
        self.listed += self.template.1 as usize;
        let Range { start, end } = selection.candidates;
        let firsts = (start..end).step_by(WORKGROUP as usize);
        self.workgroups.extend(
            firsts.map(|first| [job.slot, first, WORKGROUP.min(end - first), first_draw, first_listed]),
        );
        self.maps.push(MapDraws { job, batches: selection.batches.clone(), first_draw, first_listed });
    }
}
