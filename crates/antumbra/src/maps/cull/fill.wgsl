// Writes what was found of each candidate into its map's range of the list.

#import maps/cull/candidate maps/cull/entry maps/cull/level
#const CULL_THREADS CLUSTER_TRIANGLES

// The indirect draw of one mesh's casters into one map. It is indexed or not.
struct OwnDraw {
    index_count: u32,
    instance_count: atomic<u32>,
    first_index: u32,
    base_vertex: u32,
    first_instance: u32,
    number: u32,
    first_entry: u32,
    room: u32,
}

@group(0) @binding(#own_draws) var<storage, read_write> own_draws: array<OwnDraw>;
@group(0) @binding(#list) var<storage, read_write> list: array<Entry>;

fn list_for_own_draw(draw: u32, number: u32, part: AntumbraPart) {
    let job = job_of(draw);
    var first = 0u;
    var count = job.batches;
    while count > 1u {
        let half = count / 2u;
        first += select(0u, half, own_draws[job.first_own_draw + (first + half) * job.map_count].number <= part.first);
        count -= half;
    }
    let at = job.first_own_draw + first * job.map_count + draw % ANTUMBRA_MAPS_PER_LIGHT;
    if count == 0u || own_draws[at].number != part.first {
        return;
    }
    // The CPU left room for all in the light's reach. Only what its finer test ruled out can find none.
    let place = atomicAdd(&own_draws[at].instance_count, 1u);
    if place < own_draws[at].room {
        list[own_draws[at].first_entry + place] = Entry(number, 0u, 0u);
    } else {
        atomicSub(&own_draws[at].instance_count, 1u);
    }
}

// For a map whose clusters found no room: the whole part, in a few long entries.
fn list_coarsely(draw: u32, number: u32, part: AntumbraPart, level: vec2u) {
    let count = coarse_entries_of(level);
    let first = list_of(draw, part).first + atomicAdd(&counters.maps[draw].pool[side_of(part)].listed, count);
    for (var entry = 0u; entry < count; entry++) {
        list[first + entry] = Entry(number, level.x + (entry << work.coarse_shift), level.x + level.y);
    }
    atomicAdd(&counters.maps[draw].pool[side_of(part)].triangles, level.y * CLUSTER_TRIANGLES);
}

fn list_clusters(draw: u32, number: u32, part: AntumbraPart, level: vec2u, bits: u32) {
    var count = 0u;
    for (var left = bits; left != 0u; left &= left - 1u) {
        let range = clusters_of(level, firstTrailingBit(left));
        count += range.y - range.x;
    }
    var at = list_of(draw, part).first + atomicAdd(&counters.maps[draw].pool[side_of(part)].listed, count);
    for (var left = bits; left != 0u; left &= left - 1u) {
        let range = clusters_of(level, firstTrailingBit(left));
        for (var cluster = range.x; cluster < range.y; cluster++) {
            list[at] = Entry(number, cluster, cluster + 1u);
            at++;
        }
    }
}

fn list_short(draw: u32, number: u32, part: AntumbraPart, cluster: u32) {
    let own = list_of(draw, part);
    let place = atomicAdd(&counters.maps[draw].pool[side_of(part)].short_listed, 1u);
    list[own.first + own.long_entries + place] = Entry(number, cluster, cluster + 1u);
}

fn list_bits(candidate: u32, first_bit: u32) {
    let bits = atomicLoad(&candidates[candidate].needed) & (((1u << BITS_PER_THREAD) - 1u) << first_bit);
    if bits == 0u && first_bit > 0u {
        return;
    }
    let draw = draw_of_candidate(candidate);
    let number = candidates[candidate].part;
    let part = parts[number];
    let level = clusters_at_rank(part, atomicLoad(&candidates[candidate].draw) >> LEVEL_SHIFT);
    if !is_pooled(part) {
        list_for_own_draw(draw, number, part);
    } else if list_of(draw, part).shift > 0u {
        if first_bit == 0u {
            list_coarsely(draw, number, part, level);
        }
    } else if (atomicLoad(&candidates[candidate].draw) & IS_SHORT) != 0u {
        list_short(draw, number, part, level.x);
    } else {
        list_clusters(draw, number, part, level, bits);
    }
}

@compute @workgroup_size(CULL_THREADS)
fn fill(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) groups: vec3u) {
    let stride = groups.x * CULL_THREADS / CANDIDATE_THREADS;
    let count = candidate_count();
    for (var number = id.x / CANDIDATE_THREADS; number < count; number += stride) {
        list_bits(number, id.x % CANDIDATE_THREADS * BITS_PER_THREAD);
    }
}
