// Deals the pages out among the lights. If there are too few, it coarsens the lights, in the order of their ranks.
//
// Each thread tries one *pressure*. A light's coarsening grows with the pressure and its rank, and the least pressure at
// which all fit is taken. At the greatest, every block is a single texel, for which the CPU has left room.

#import resolve/layout resolve/tallies
#const PRESSURES RANKS_PER_STEP LAST_RANK MOST_COARSENING

@group(0) @binding(#own_result) var<storage, read_write> result: AntumbraResult;
@group(0) @binding(#tallies) var<storage, read_write> tallies: Tallies;

var<workgroup> least_pressure: atomic<u32>;
var<workgroup> next_page: atomic<u32>;

const_assert PRESSURES > LAST_RANK + MOST_COARSENING * RANKS_PER_STEP;

fn coarsening_of(light: u32, pressure: u32) -> u32 {
    let excess = max(pressure + result.lights[light].rank, LAST_RANK) - LAST_RANK;
    return min((excess + RANKS_PER_STEP - 1u) / RANKS_PER_STEP, MOST_COARSENING);
}

fn pages_of(light: u32, pressure: u32) -> u32 {
    let bits = 2u * coarsening_of(light, pressure);
    return (atomicLoad(&tallies.blocks[light]) + (1u << bits) - 1u) >> bits;
}

@compute @workgroup_size(PRESSURES)
fn deal_pages(@builtin(local_invocation_index) thread: u32) {
    if thread == 0u {
        atomicStore(&least_pressure, PRESSURES - 1u);
        atomicStore(&next_page, 0u);
    }
    workgroupBarrier();

    let is_shared = result.takes_turns == 0u;
    var pages = 0u;
    for (var light = 0u; light < result.light_count; light++) {
        pages = select(max(pages, pages_of(light, thread)), pages + pages_of(light, thread), is_shared);
    }
    if pages <= result.pages {
        atomicMin(&least_pressure, thread);
    }
    workgroupBarrier();

    let pressure = atomicLoad(&least_pressure);
    for (var light = thread; light < result.light_count; light += PRESSURES) {
        result.lights[light].first_page = atomicAdd(&next_page, select(0u, pages_of(light, pressure), is_shared));
        result.lights[light].coarsening = coarsening_of(light, pressure);
        result.lights[light].blocks = atomicLoad(&tallies.blocks[light]);
    }
}
