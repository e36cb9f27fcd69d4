// Chooses each candidate's level, finds which of that level's clusters its map needs, and counts them.

#import maps/cull/needs maps/cull/candidate maps/cull/level
#const CULL_THREADS

// A level of one cluster with up to this many quads is *short*: it is not padded to a whole cluster when it is drawn.
const MOST_SHORT_QUADS = 8u;

// A box in object space.
struct Cluster {
    center: vec3f,
    counts: u32,  // its quads in the low byte, and its triangles above
    half_size: vec3f,
}

@group(0) @binding(#clusters) var<storage> clusters: array<Cluster>;

// The clusters from `range.x` up to `range.y`, as one.
fn united(range: vec2u) -> Cluster {
    var all = clusters[range.x];
    for (var number = range.x + 1u; number < range.y; number++) {
        let next = clusters[number];
        let least = min(all.center - all.half_size, next.center - next.half_size);
        let most = max(all.center + all.half_size, next.center + next.half_size);
        all = Cluster((least + most) / 2.0, all.counts + (next.counts & ~255u), (most - least) / 2.0);
    }
    return all;
}

fn cull_bits(number: u32, first_bit: u32) {
    let draw = draw_of_candidate(number);
    let part = parts[candidates[number].part];
    if !is_pooled(part) || first_bit >= part.clusters {
        return;
    }
    let map = pass_of(draw);
    let choice = choose_level(map, part);
    let level = choice.clusters;
    var needed = 0u;
    var entries = 0u;
    var triangles = 0u;
    for (var bit = first_bit; bit < first_bit + BITS_PER_THREAD; bit++) {
        let range = clusters_of(level, bit);
        if range.x == range.y {
            break;
        }
        let cluster = united(range);
        // A part of one cluster has passed this test already.
        if part.clusters == 1u
            || is_needed(map, placed_footprint(map, part.rows, cluster.center, cluster.half_size), false) {
            needed |= 1u << bit;
            entries += range.y - range.x;
            triangles += cluster.counts >> 8u;
        }
    }
    let tallies = &counters.maps[draw].pool[side_of(part)];
    if first_bit == 0u {
        let quads = clusters[level.x].counts & 255u;
        let is_short = level.y == 1u && quads <= MOST_SHORT_QUADS && needed != 0u;
        if is_short {
            atomicAdd(&tallies.short_entries, 1u);
            atomicMax(&tallies.short_quads, quads);
        }
        atomicOr(&candidates[number].draw, (choice.rank << LEVEL_SHIFT) | select(0u, IS_SHORT, is_short));
        atomicAdd(&tallies.coarse_entries, coarse_entries_of(level));
    }
    if needed != 0u {
        atomicOr(&candidates[number].needed, needed);
        atomicAdd(&tallies.fine_entries, entries);
        atomicAdd(&tallies.triangles, triangles);
    }
}

@compute @workgroup_size(CULL_THREADS)
fn cull_clusters(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) groups: vec3u) {
    let stride = groups.x * CULL_THREADS / CANDIDATE_THREADS;
    let count = candidate_count();
    for (var number = id.x / CANDIDATE_THREADS; number < count; number += stride) {
        cull_bits(number, id.x % CANDIDATE_THREADS * BITS_PER_THREAD);
    }
}
