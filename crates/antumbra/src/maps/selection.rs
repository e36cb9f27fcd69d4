//! Chooses the draws of their own that a light's maps need. The GPU then culls their casters one by one.

use std::sync::Arc;

use super::draw::{OwnDraw, OwnDraws};
use crate::{
    MeshId,
    casters::{Casters, Kind},
    geometry::Region,
};

/// Up to this many casters more than there are meshes are looked at one by one. Past it, every mesh is taken.
const MOST_CASTERS_VISITED: usize = 256;
/// A count need not look inside a subtree of up to this many parts.
const COUNT_GRAIN: u32 = 64;

/// The meshes wanted are those with a caster on `layers` in `region`.
#[derive(Clone, Copy)]
pub(crate) struct Search<'a> {
    pub layers: u32,
    pub region: &'a Region,
    /// Whether the GPU can find no caster outside the region.
    pub is_whole_reach: bool,
    /// What each map sees, if the CPU knows.
    pub maps: &'a [Region],
}

#[derive(Clone, Debug)]
pub(crate) struct Chosen {
    pub number: u32,
    pub mesh: MeshId,
    pub kind: Kind,
    pub draw: Arc<OwnDraw>,
    /// The most of its casters that the GPU can find in one map.
    pub room: u32,
    /// A bit for each map that may hold it.
    pub maps: u32,
}

/// Room that is kept from one light to the next.
#[derive(Debug, Default)]
pub(crate) struct Selector {
    /// A draw's number and maps, for each caster found.
    found: Vec<(u32, u32)>,
    /// In the order of their numbers.
    pub chosen: Vec<Chosen>,
}

impl Selector {
    pub fn select(&mut self, casters: &Casters, own: &OwnDraws, search: &Search) {
        self.found.clear();
        self.chosen.clear();
        let (tree, Search { layers, region, is_whole_reach, maps: regions }) = (&casters.parts.tree, *search);
        if tree.summary().counts.unpooled == 0 {
            return;
        }
        let choose = |number, maps, found: usize| {
            let (draw, mesh) = own.ready(number)?;
            let room =
                casters.members(mesh).len().min(if is_whole_reach { found } else { usize::MAX }) as u32;
            (room > 0 && maps != 0).then(|| Chosen {
                number,
                mesh,
                kind: casters.kind(mesh),
                draw: draw.clone(),
                room,
                maps,
            })
        };
        let count = tree.count(region, COUNT_GRAIN).unpooled as usize;
        if count > MOST_CASTERS_VISITED + own.len() {
            return self.chosen.extend(own.numbers().filter_map(|number| choose(number, !0, count)));
        }
        tree.walk(&mut |summary, part| {
            let matters = summary.counts.unpooled > 0 && region.may_touch(summary.bounds);
            let record = part.filter(|_| matters).map(|part| &casters.parts.records[part as usize]);
            if let Some(record) = record.filter(|record| record.layers & layers != 0) {
                let holding = regions.iter().zip(0..).filter(|(map, _)| map.may_touch(summary.bounds));
                let maps = holding.fold(0, |bits, (_, map)| bits | 1 << map);
                self.found.push((record.first, if regions.is_empty() { !0 } else { maps }));
            }
            matters
        });
        self.found.sort_unstable();
        self.chosen.extend(self.found.chunk_by(|a, b| a.0 == b.0).filter_map(|found| {
            choose(found[0].0, found.iter().fold(0, |bits, (_, maps)| bits | maps), found.len())
        }));
    }
}
