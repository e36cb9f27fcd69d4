// Marks as stale the cells under each place where a caster changed, with a thread for each place.

#import maps/work/work maps/footprint
#const TOUCH_THREADS

// A box in world space.
struct Change {
    center: vec3f,
    layers: u32,
    half_size: vec3f,
}

@group(0) @binding(#changes) var<storage> changes: array<Change>;
@group(0) @binding(#passes) var<storage> passes: array<AntumbraPass>;
@group(0) @binding(#cell_nodes) var<storage, read_write> cell_nodes: array<CellNode>;

// Bounds a thread's time. A box that takes coarser nodes makes at most about half as many cells again stale.
const MOST_NODES_TOUCHED = 48u;

@compute @workgroup_size(TOUCH_THREADS)
fn touch(@builtin(global_invocation_id) id: vec3u) {
    let job = work.jobs[id.z];
    let map = passes[slot_of(job, id.y)];
    if id.x >= work.change_count || !has_bit(job.maps, id.y) || map.is_kept == 0u || map.cells == 0u {
        return;
    }
    let change = changes[id.x];
    let place = world_footprint(map, change.center, change.half_size);
    if !place.inside || (change.layers & job.layers) == 0u {
        return;
    }
    let nodes = nodes_over(grid_of(map), place.cells, MOST_NODES_TOUCHED);
    for (var number = 0u; number < node_count(nodes); number++) {
        atomicStore(&cell_nodes[nth_node(nodes, number)].is_stale, 1u);
    }
}
