// Decides whether a cell is cleared and how deep it must be filled, with a thread for each.
//
// Drawing a caster twice changes nothing. So a cell is cleared only if it is stale, and it needs just the casters
// between the depth that it holds and the depth of its farthest receiver.

#import maps/work/work maps/refresh/rect
#const SETTLE_SIDE

@group(0) @binding(#passes) var<storage> passes: array<AntumbraPass>;
@group(0) @binding(#cells) var<storage, read_write> cells: array<u32>;
@group(0) @binding(#cell_nodes) var<storage, read_write> cell_nodes: array<CellNode>;
@group(0) @binding(#clear_rects) var<storage, read_write> clear_rects: array<ClearRect>;

// For each of the workgroup's rows: a bit for each stale cell, and the texels that are drawn from nothing.
var<workgroup> stale_cells: array<atomic<u32>, SETTLE_SIDE>;
var<workgroup> new_texels: array<atomic<u32>, SETTLE_SIDE>;

fn last_frames_key(map: AntumbraPass, cell: vec2u) -> u32 {
    let last = vec2i(cell) + map.scroll;
    // A cell that the map's edge cut short cannot fill a whole one.
    let whole = select(vec2(i32(map.cells)), vec2(i32(map.tile.z / map.cell)), map.scroll != vec2(0));
    if map.is_kept == 0u || any(last < vec2(0)) || any(last >= whole) {
        return STALE;
    }
    return cells[key_place(map, vec2u(last), 1u - map.parity)];
}

// Returns the keys that the cell holds before and after this frame's draws.
fn settle_cell(map: AntumbraPass, cell: vec2u) -> vec2u {
    var before = last_frames_key(map, cell);
    var wanted = select(~0u, EMPTY, work.is_fitted != 0u);
    for (var level = 0u; level < CELL_LEVELS; level++) {
        let node = &cell_nodes[cell_node(grid_of(map), level, cell >> vec2(level))];
        wanted = max(wanted, atomicLoad(&node.wanted));
        before = select(before, STALE, atomicLoad(&node.is_stale) != 0u);
    }
    let after = max(before, wanted);
    cells[key_place(map, cell, map.parity)] = after;
    // A cell that is only cleared leaves EMPTY, which asks for no caster but shows that it changed.
    for (var level = 0u; level < select(0u, CELL_LEVELS, after != before); level++) {
        let node = &cell_nodes[cell_node(grid_of(map), level, cell >> vec2(level))];
        atomicMax(&node.deepest, after);
        atomicMax(&node.shallowest, select(0u, ~before, after > EMPTY));
    }
    return vec2(before, after);
}

fn texels_of(map: AntumbraPass, first: vec2u, count: u32) -> vec4u {
    return vec4u(map.tile.xyxy + min(vec4f(vec4(first, first + vec2(count, 1u))) * map.cell, map.tile.zzzz));
}

fn clear_later(map: AntumbraPass, first: vec2u, count: u32) {
    let texels = texels_of(map, first, count);
    let corners = texels.xz | (texels.yw << vec2(16u));
    clear_rects[atomicAdd(&counters.vertex_count, 6u) / 6u] = ClearRect(corners.x, corners.y, u32(map.tile.w));
    atomicStore(&counters.instance_count, 1u);
}

@compute @workgroup_size(SETTLE_SIDE, SETTLE_SIDE)
fn settle(
    @builtin(workgroup_id) group: vec3u,
    @builtin(num_workgroups) groups: vec3u,
    @builtin(local_invocation_id) local: vec3u,
) {
    if local.x == 0u {
        atomicStore(&stale_cells[local.y], 0u);
        atomicStore(&new_texels[local.y], 0u);
    }
    workgroupBarrier();

    let job = work.jobs[group.z];
    let map = passes[slot_of(job, group.y)];
    let tallies = &counters.maps[draw_of(group.z, group.y)];
    let across = u32(sqrt(f32(groups.x)) + 0.5);
    let cell = vec2(group.x % across, group.x / across) * SETTLE_SIDE + local.xy;
    if has_bit(job.maps, group.y) && all(cell < vec2(map.cells)) {
        let keys = settle_cell(map, cell);
        let texels = texels_of(map, cell, 1u);
        let is_new = keys.x <= EMPTY && keys.y > EMPTY;
        atomicAdd(&new_texels[local.y], (texels.z - texels.x) * (texels.w - texels.y) * u32(is_new));
        atomicOr(&stale_cells[local.y], u32(keys.x == STALE) << local.x);
        if keys.x != keys.y {
            atomicStore(&tallies.is_changed, 1u);
        }
    }
    workgroupBarrier();

    // Stale neighbours in a row are cleared as one rectangle, which the first of them lists.
    let stale = atomicLoad(&stale_cells[local.y]);
    if work.clears_cells != 0u && has_bit(stale & ~(stale << 1u), local.x) {
        clear_later(map, cell, firstTrailingBit(~(stale >> local.x)));
    }
    let texels = atomicLoad(&new_texels[local.y]);
    if local.x == 0u && texels > 0u {
        atomicAdd(&tallies.texels, texels);
    }
}
