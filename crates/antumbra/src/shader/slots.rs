//! The binding numbers. A WGSL file writes `@binding(#atlas)`, and Rust binds to [`Slot::Atlas`].

/// Each list is numbered from 0, and each bind group takes its slots from one list.
macro_rules! slots {
    ($([$($slot:ident = $name:literal,)*])*) => {
        /// What a binding is for.
        #[derive(Clone, Copy, Debug, PartialEq)]
        pub(crate) enum Slot { $($($slot,)*)* }

        const LISTS: &[&[(Slot, &str)]] = &[$(&[$((Slot::$slot, $name),)*]),*];
    };
}

slots! {
    [
        // A host's lookup has these, and leaves twelve numbers free for them.
        Frame = "frame",
        Store = "store",
        Sampler = "sampler",
        Rows = "rows",
        Atlas = "atlas",
        SecondTexture = "second_texture",
        CasterTree = "caster_tree",
        MeshTrees = "mesh_trees",
        Pool = "pool",
        Corners = "corners",
        Stencils = "stencils",
        // The fit.
        HostDepth = "host_depth",
        Screen = "screen",
        Tiles = "tiles",
        Blocks = "blocks",
        Bins = "bins",
        Windows = "windows",
        // The cache.
        Work = "work",
        Turn = "turn",
        Passes = "passes",
        Counters = "counters",
        Changes = "changes",
        Cells = "cells",
        CellNodes = "cell_nodes",
        ClearRects = "clear_rects",
        Saved = "saved",
        // Culling.
        Leaves = "leaves",
        Parts = "parts",
        Clusters = "clusters",
        Levels = "levels",
        Candidates = "candidates",
        OwnDraws = "own_draws",
        List = "list",
        // Drawing and copying meshes.
        Cutout = "cutout",
        CutoutTexture = "cutout_texture",
        HostVertices = "host_vertices",
        Topology = "topology",
        Ramp = "ramp",
        Targets = "targets",
        Survey = "survey",
        // The resolve.
        OwnResult = "own_result",
        OwnDirectory = "own_directory",
        OwnSplits = "own_splits",
        Tallies = "tallies",
        Items = "items",
        Probes = "probes",
        SkySamples = "sky_samples",
        SkyBlurred = "sky_blurred",
        SkyRefined = "sky_refined",
    ]
    [
        // A host reads the resolve's result through these.
        Result = "result",
        Directory = "directory",
        Splits = "splits",
        Pages = "pages",
    ]
}

impl Slot {
    pub fn number(self) -> u32 {
        find(|slot, _| slot == self).unwrap_or_default()
    }
}

/// The number of the slot that WGSL calls `name`.
pub(super) fn number_of(name: &str) -> Option<u32> {
    find(|_, other| other == name)
}

fn find(is_wanted: impl Fn(Slot, &str) -> bool) -> Option<u32> {
    let mut numbers = LISTS.iter().map(|list| list.iter().position(|&(slot, name)| is_wanted(slot, name)));
    numbers.find_map(|number| Some(number? as u32))
}
