// Gives each map its range of the frame's list, and writes its indirect draw.
//
// A map whose clusters do not fit takes coarse entries instead, for which the CPU has always left room.

#import maps/work/work
#const BLOCK_CLUSTERS CLUSTER_TRIANGLES

@group(0) @binding(#passes) var<storage, read_write> passes: array<AntumbraPass>;

@compute @workgroup_size(1, ANTUMBRA_MAPS_PER_LIGHT)
fn allot(@builtin(global_invocation_id) id: vec3u) {
    let job = work.jobs[id.z];
    if !has_bit(job.maps, id.y) {
        return;
    }
    let draw = draw_of(id.z, id.y);
    var entries = atomicLoad(&counters.maps[draw].fine_entries);
    // Counted in blocks, and each map at most just past the room, the sum over all maps cannot wrap.
    let blocks = (min(entries, work.fine_room + 1u) + BLOCK_CLUSTERS - 1u) / BLOCK_CLUSTERS;
    let before = atomicAdd(&counters.fine_blocks, blocks);
    var first = work.first_fine + before * BLOCK_CLUSTERS;
    var shift = 0u;
    if before + blocks > work.fine_room / BLOCK_CLUSTERS {
        entries = atomicLoad(&counters.maps[draw].coarse_entries);
        first = work.first_fine + work.fine_room + atomicAdd(&counters.coarse_entries, entries);
        shift = work.coarse_shift;
        atomicStore(&counters.maps[draw].triangles, 0u);
    }
    let slot = slot_of(job, id.y);
    passes[slot].first_entry = first;
    passes[slot].entries = entries;
    passes[slot].entry_shift = shift;
    counters.maps[draw].index_count = BLOCK_CLUSTERS * CLUSTER_TRIANGLES * 3u;
    counters.maps[draw].instance_count = ((entries << shift) + BLOCK_CLUSTERS - 1u) / BLOCK_CLUSTERS;
}
