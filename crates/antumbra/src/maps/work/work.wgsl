// What the CPU asks of a frame, and the GPU's answers. Most kernels run with a map's number in y and a job's in z.

#import maps/pass projection/cells
#const MAX_JOBS

// A light some of whose maps may need drawing.
struct Job {
    light: u32,
    maps: u32,            // a bit for each of them
    redrawn: u32,         // a bit for each whose texels hold nothing of use
    layers: u32,
    map_count: u32,
    first_own_draw: u32,  // there is one for each map of each batch, in the order of the batches' meshes
    batches: u32,
    may_scroll: u32,      // a sky's small maps are redrawn instead, and leave the few copies to the suns
}

struct Work {
    is_fitted: u32,
    clears_cells: u32,    // 0 if every layer is cleared whole
    scroll_slots: u32,    // how many maps can scroll
    change_count: u32,
    leaf_count: u32,
    candidate_room: u32,
    coarse_shift: u32,
    first_fine: u32,      // the list holds the own draws' casters, then single clusters, then coarse entries
    fine_room: u32,
    @align(16) jobs: array<Job, MAX_JOBS>,
}

// An indirect draw of a map's pooled casters, and its counts.
struct PoolDraw {
    index_count: u32,
    instance_count: u32,
    first_index: u32,
    base_vertex: u32,
    first_instance: u32,
    fine_entries: atomic<u32>,    // what it needs of the list, in one form and the other
    coarse_entries: atomic<u32>,
    listed: atomic<u32>,
    short_entries: atomic<u32>,   // among the fine ones
    short_quads: atomic<u32>,     // the most that one of those has
    short_listed: atomic<u32>,
    triangles: atomic<u32>,
}

struct MapDraw {
    pool: array<PoolDraw, 2>,     // for two-sided meshes, and for one-sided ones
    texels: atomic<u32>,          // that are drawn from nothing
    is_changed: atomic<u32>,      // whether any cell is cleared or drawn
    dithered: array<atomic<u32>, 8>,  // on their way to the `AntumbraMap`
}

// It starts each frame as zeros. Its first four words are the indirect draw that clears cells.
struct Counters {
    vertex_count: atomic<u32>,
    instance_count: atomic<u32>,
    first_vertex: u32,
    first_instance: u32,
    scrolls: atomic<u32>,
    candidates: atomic<u32>,
    fine_blocks: atomic<u32>,
    coarse_entries: atomic<u32>,
    is_repeated: atomic<u32>,  // whether these records were run before: two frames went into one submit
    maps: array<MapDraw>,
}

@group(0) @binding(#work) var<uniform> work: Work;
@group(0) @binding(#counters) var<storage, read_write> counters: Counters;

// Each cell holds the key of the depth down to which its texels have every caster, or one of these.
const STALE = 0u;
const EMPTY = 1u;

fn has_bit(bits: u32, bit: u32) -> bool {
    return ((bits >> bit) & 1u) == 1u;
}

// A map's place among the passes, which it keeps from frame to frame.
fn slot_of(job: Job, map: u32) -> u32 {
    return job.light * ANTUMBRA_MAPS_PER_LIGHT + map;
}

// Its place among this frame's draws.
fn draw_of(job_number: u32, map: u32) -> u32 {
    return job_number * ANTUMBRA_MAPS_PER_LIGHT + map;
}

fn grid_of(map: AntumbraPass) -> CellGrid {
    return CellGrid(map.first_cell_node, map.cells);
}

// Where a cell's key is stored. Each cell has two places, which take turns, so that a frame can read the last one's.
fn key_place(map: AntumbraPass, cell: vec2u, parity: u32) -> u32 {
    return 2u * cell_node(grid_of(map), 0u, cell) + parity;
}
