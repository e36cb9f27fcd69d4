//! Chooses the draws of their own that a light's maps need. The GPU then culls their casters one by one.

use crate::{
    casters::{Casters, DrawNumber, Kind, OwnDraw, PartSource},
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
    /// Whether the filter draws outlines. They may be kept for a later one.
    pub takes_outlines: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Chosen {
    pub number: DrawNumber,
    pub kind: Kind,
    pub draw: OwnDraw,
    /// The most of its casters that the GPU can find in one map.
    pub room: u32,
    /// A bit for each map that may hold it.
    pub maps: u32,
}

/// In the order of their numbers.
pub(crate) fn select(casters: &Casters, search: &Search) -> Vec<Chosen> {
    let (tree, Search { layers, region, maps: regions, .. }) = (&casters.parts.tree, *search);
    if tree.summary().counts.unpooled == 0 {
        return Vec::new();
    }
    let choose = |number: DrawNumber, maps, found: usize| {
        let (draw, shape) = casters.own_draw(number)?;
        let room = shape.members.len().min(if search.is_whole_reach { found } else { usize::MAX }) as u32;
        let is_wanted = room > 0 && maps != 0 && (search.takes_outlines || !number.is_outline());
        is_wanted.then(|| Chosen { number, kind: shape.kind(), draw, room, maps })
    };
    let count = tree.count(region, COUNT_GRAIN).unpooled as usize;
    if count > MOST_CASTERS_VISITED + casters.own_draws.len() {
        return casters.own_draws.iter().filter_map(|&number| choose(number, !0, count)).collect();
    }
    // A draw's number and maps, for each caster.
    let mut found = Vec::new();
    tree.walk(&mut |summary, part| {
        if summary.counts.unpooled == 0 || !region.may_touch(summary.bounds) {
            return false;
        }
        if let Some(record) = part.map(|part| &casters.parts.records[part as usize])
            && let PartSource::OwnDraw(number) = record.source()
            && record.layers & layers != 0
        {
            let holding = regions.iter().zip(0..).filter(|(map, _)| map.may_touch(summary.bounds));
            let maps = holding.fold(0u32, |bits, (_, map)| bits | 1 << map);
            found.push((number, if regions.is_empty() { !0 } else { maps }));
        }
        true
    });
    found.sort_unstable();
    let of_draw = |found: &[(DrawNumber, u32)]| {
        choose(found[0].0, found.iter().fold(0, |bits, (_, maps)| bits | maps), found.len())
    };
    found.chunk_by(|a, b| a.0 == b.0).filter_map(of_draw).collect()
}
