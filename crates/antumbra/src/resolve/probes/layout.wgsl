// Where a page's probes lie. `mod.rs` says what they are for.

#import resolve/pages
#const PATCH ANTUMBRA_MAY_BE_SOFT

const TILE_PATCHES = ANTUMBRA_TILE / PATCH;
// On a side of a page.
const PROBES = TILE_PATCHES + u32(ANTUMBRA_MAY_BE_SOFT);

// A probe holds this, or else 1 more than its visibility in steps of one part in `PROBE_STEPS`.
const UNSETTLED = 0u;
const PROBE_STEPS = 254.0;

// The soft lights' probes lie to the right of the hard ones'.
fn first_probe() -> vec2u {
    return vec2(select(0u, TILE_PATCHES << result.row_bits, ANTUMBRA_MAY_BE_SOFT), 0u);
}
