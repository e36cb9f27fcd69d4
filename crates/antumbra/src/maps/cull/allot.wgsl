// Gives each of a map's two draws of the pool its range of the frame's list, and writes that draw.
//
// A draw whose clusters do not fit takes coarse entries instead, for which the CPU has always left room.

#import maps/work/work
#const BLOCK_CLUSTERS CLUSTER_TRIANGLES CLUSTER_VERTICES

@group(0) @binding(#passes) var<storage, read_write> passes: array<AntumbraPass>;
@group(0) @binding(#store) var<storage, read_write> maps: array<AntumbraMaps>;

@compute @workgroup_size(2, ANTUMBRA_MAPS_PER_LIGHT)
fn allot(@builtin(global_invocation_id) id: vec3u) {
    let job = work.jobs[id.z];
    if !has_bit(job.maps, id.y) {
        return;
    }
    let map = &counters.maps[draw_of(id.z, id.y)];
    let draw = &map.pool[id.x];
    var entries = atomicLoad(&draw.fine_entries);
    // Counted in blocks, and each draw at most just past the room, the sum over all of them cannot wrap.
    let blocks = (min(entries, work.fine_room + 1u) + BLOCK_CLUSTERS - 1u) / BLOCK_CLUSTERS;
    let before = atomicAdd(&counters.fine_blocks, blocks);
    var first = work.first_fine + before * BLOCK_CLUSTERS;
    var shift = 0u;
    var short_entries = atomicLoad(&draw.short_entries);
    if blocks > 0u && before + blocks > work.fine_room / BLOCK_CLUSTERS {
        entries = atomicLoad(&draw.coarse_entries);
        first = work.first_fine + work.fine_room + atomicAdd(&counters.coarse_entries, entries);
        shift = work.coarse_shift;
        short_entries = 0u;
        atomicStore(&draw.triangles, 0u);
    }
    let own = AntumbraList(first, entries, entries - short_entries, shift, 4u * max(atomicLoad(&draw.short_quads), 1u));
    let clusters = (own.long_entries << shift) + (short_entries * own.short_vertices + CLUSTER_VERTICES - 1u) / CLUSTER_VERTICES;
    passes[slot_of(job, id.y)].lists[id.x] = own;
    draw.index_count = BLOCK_CLUSTERS * CLUSTER_TRIANGLES * 3u;
    draw.instance_count = (clusters + BLOCK_CLUSTERS - 1u) / BLOCK_CLUSTERS;

    // The two threads also pass on, between them, where dithered casters were found.
    maps[job.light].maps[id.y].dithered[id.x] = vec4(
        atomicLoad(&map.dithered[4u * id.x]),
        atomicLoad(&map.dithered[4u * id.x + 1u]),
        atomicLoad(&map.dithered[4u * id.x + 2u]),
        atomicLoad(&map.dithered[4u * id.x + 3u]),
    );
}
