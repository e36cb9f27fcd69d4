// Decides, for each cell of a map, whether it is cleared and how deep it must be filled.
//
// Drawing a caster twice changes nothing. So a cell is cleared only if it is stale, and it needs just the casters
// between the depth that it holds and the depth of its farthest receiver.

#import maps/work/work maps/refresh/run projection/cells

@group(0) @binding(1) var<storage> wanted: array<u32>;
@group(0) @binding(2) var<storage, read_write> passes: array<AntumbraPass>;
@group(0) @binding(3) var<storage, read_write> cells: array<Cell>;
@group(0) @binding(4) var<storage, read_write> draws: Draws;
@group(0) @binding(5) var<storage, read_write> runs: array<Run>;

const THREADS = 32u;

// What each thread found in its rows.
struct Found {
    needy: vec4u,
    cells: u32,  // those that are drawn from nothing
}

var<workgroup> found: array<Found, THREADS>;

fn held_before(map: AntumbraPass, cell: vec2u) -> u32 {
    let last = vec2i(cell) + map.scroll;
    // A cell that the map's edge cut short cannot fill a whole one.
    let whole = select(vec2(i32(map.cells)), vec2(i32(map.tile.z / map.cell)), map.scroll != vec2(0));
    if map.is_kept == 0u || any(last < vec2(0)) || any(last >= whole) {
        return STALE;
    }
    return cells[map.first_cell + u32(last.y) * map.cells + u32(last.x)].complete;
}

// As `fitted/mark.wgsl` left it.
fn wanted_at(map: AntumbraPass, cell: vec2u) -> u32 {
    let row = vec2(1u, map.cells);
    let places = 2u * (map.first_cell + vec2(dot(cell, row), dot(plot_of(cell), row)));
    return max(wanted[places.x], wanted[places.y + 1u]);
}

fn clear_later(map: AntumbraPass, y: u32, first_x: u32, end_x: u32) {
    let texels = vec4u(map.tile.xyxy + min(vec4f(vec4(first_x, y, end_x, y + 1u)) * map.cell, map.tile.zzzz));
    let corners = texels.xz | (texels.yw << vec2(16u));
    runs[atomicAdd(&draws.vertex_count, 6u) / 6u] = Run(corners.x, corners.y, u32(map.tile.w));
    atomicStore(&draws.instance_count, 1u);
}

fn settle_row(map: AntumbraPass, y: u32, so_far: Found) -> Found {
    var row = so_far;
    var run_start = 0u;
    for (var x = 0u; x < map.cells; x++) {
        let at = map.first_cell + y * map.cells + x;
        let held = cells[at].held;
        let complete = max(max(held, EMPTY), select(~0u, wanted_at(map, vec2(x, y)), work.is_fitted != 0u));
        cells[at].complete = complete;
        if complete > max(held, EMPTY) {
            row = Found(vec4(min(row.needy.xy, vec2(x, y)), max(row.needy.zw, vec2(x, y) + 1u)), row.cells);
            row.cells += u32(held <= EMPTY);
        }
        let run_end = x + u32(held == STALE);
        if work.clears_cells != 0u && run_start < run_end && (held != STALE || run_end == map.cells) {
            clear_later(map, y, run_start, run_end);
        }
        run_start = select(x + 1u, run_start, held == STALE);
    }
    return row;
}

@compute @workgroup_size(THREADS)
fn settle(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) thread: u32) {
    let job = work.jobs[group.z];
    let map = passes[slot_of(job, group.y)];
    let side = select(0u, map.cells, has_bit(job.maps, group.y));
    for (var cell = thread; cell < side * side; cell += THREADS) {
        cells[map.first_cell + cell].held = held_before(map, vec2(cell % side, cell / side));
    }
    storageBarrier();

    var own = Found(vec4(side, side, 0u, 0u), 0u);
    for (var y = thread; y < side; y += THREADS) {
        own = settle_row(map, y, own);
    }
    found[thread] = own;
    workgroupBarrier();

    if thread == 0u && side > 0u {
        for (var other = 1u; other < THREADS; other++) {
            let more = found[other];
            let needy = vec4(min(own.needy.xy, more.needy.xy), max(own.needy.zw, more.needy.zw));
            own = Found(needy, own.cells + more.cells);
        }
        passes[slot_of(job, group.y)].needy = own.needy;
        let texels = min(f32(own.cells) * map.cell * map.cell, map.tile.z * map.tile.z);
        draws.maps[draw_of(group.z, group.y)].texels = u32(texels);
    }
}
