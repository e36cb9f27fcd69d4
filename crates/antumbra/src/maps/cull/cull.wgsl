// Finds what each map's needy cells lack: from the tree's leaves, through their parts, to the parts' clusters.
//
// It runs twice. The first run counts; `allot.wgsl` gives each map its share of the list; the second fills it.
// Both are one pipeline, so that they round alike and agree.

#import maps/work/work maps/footprint maps/cull/entry casters/part
#const LEAF_PARTS CLUSTER_TRIANGLES UNCACHED_KINDS

struct Leaf {
    center: vec3f,
    count: u32,
    half_size: vec3f,
    @align(16) parts: array<u32, LEAF_PARTS>,
}

struct Cluster {
    center: vec3f,
    triangles: u32,
    half_size: vec3f,
}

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

@group(0) @binding(1) var<storage> leaves: array<Leaf>;
@group(0) @binding(2) var<storage> parts: array<AntumbraPart>;
@group(0) @binding(3) var<storage> clusters: array<Cluster>;
@group(0) @binding(4) var<storage> passes: array<AntumbraPass>;
@group(0) @binding(5) var<storage> cells: array<Cell>;
@group(0) @binding(6) var<storage, read_write> draws: Draws;
@group(0) @binding(7) var<storage, read_write> own_draws: array<OwnDraw>;
@group(0) @binding(8) var<storage, read_write> list: array<Entry>;

// A box over more cells than this is taken without looking, which bounds a thread's time.
const MOST_CELLS_READ = 256u;

var<workgroup> leaves_needed: atomic<u32>;

// Whether the box lies before a receiver in a needy cell. A `group` may reach deeper than its nearest corner says;
// anything else has been drawn already wherever that corner is within what the cell held.
fn is_needed(map: AntumbraPass, place: Footprint, is_group: bool) -> bool {
    let first = max(place.cells.xy, map.needy.xy);
    let size = select(vec2(0u), max(min(place.cells.zw, map.needy.zw), first) - first, place.inside);
    var needed = size.x * size.y > MOST_CELLS_READ;
    var at = vec2(0u);
    while !needed && at.y < size.y && size.x > 0u {
        let cell = cells[map.first_cell + (first.y + at.y) * map.cells + first.x + at.x];
        needed = place.key <= cell.complete && cell.held < select(place.key, cell.complete, is_group);
        at = select(vec2(at.x + 1u, at.y), vec2(0u, at.y + 1u), at.x + 1u == size.x);
    }
    return needed;
}

fn placed_footprint(map: AntumbraPass, rows: mat3x4f, center: vec3f, half_size: vec3f) -> Footprint {
    let axes = transpose(rows);
    let sides = mat3x3(axes[0] * half_size.x, axes[1] * half_size.y, axes[2] * half_size.z);
    return footprint(map, antumbra_placed(rows, center, map.origin), sides);
}

fn list_for_own_draw(job: Job, map_number: u32, number: u32, part: AntumbraPart) {
    var first = 0u;
    var count = job.batches;
    while count > 1u {
        let half = count / 2u;
        first += select(0u, half, own_draws[job.first_own_draw + (first + half) * job.map_count].number <= part.first);
        count -= half;
    }
    let at = job.first_own_draw + first * job.map_count + map_number;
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

fn pieces_of(part: AntumbraPart) -> u32 {
    return ((part.clusters - 1u) >> work.coarse_shift) + 1u;
}

// For a map whose clusters found no room: the whole part, in a few long entries.
fn list_pieces(map: AntumbraPass, draw: u32, number: u32, part: AntumbraPart) {
    let first = map.first_entry + atomicAdd(&draws.maps[draw].listed, pieces_of(part));
    for (var piece = 0u; piece < pieces_of(part); piece++) {
        list[first + piece] = Entry(number, part.first + (piece << work.coarse_shift), part.first + part.clusters);
    }
    atomicAdd(&draws.maps[draw].triangles, part.clusters * CLUSTER_TRIANGLES);
}

// Up to 32 clusters from `first` on, for one addition to the map's counter.
fn cull_clusters(map: AntumbraPass, draw: u32, number: u32, part: AntumbraPart, first: u32, fills: bool) {
    var needed = 0u;
    var triangles = 0u;
    for (var bit = 0u; bit < min(part.first + part.clusters - first, 32u); bit++) {
        let cluster = clusters[first + bit];
        if is_needed(map, placed_footprint(map, part.rows, cluster.center, cluster.half_size), false) {
            needed |= 1u << bit;
            triangles += cluster.triangles;
        }
    }
    if !fills {
        atomicAdd(&draws.maps[draw].clusters, countOneBits(needed));
        return;
    }
    atomicAdd(&draws.maps[draw].triangles, triangles);
    var at = map.first_entry + atomicAdd(&draws.maps[draw].listed, countOneBits(needed));
    while needed != 0u {
        let cluster = first + firstTrailingBit(needed);
        list[at] = Entry(number, cluster, cluster + 1u);
        needed &= needed - 1u;
        at++;
    }
}

fn cull_part(map: AntumbraPass, group: vec3u, number: u32, fills: bool) {
    let job = work.jobs[group.z];
    let part = parts[number];
    let place = placed_footprint(map, part.rows, part.center, part.half_size);
    let is_uncached = has_bit(UNCACHED_KINDS, part.kind) && place.inside && map.cells > 0u;
    if (part.layers & job.layers) == 0u || !(is_uncached || is_needed(map, place, part.clusters > 1u)) {
        return;
    }
    let draw = draw_of(group.z, group.y);
    if part.clusters == 0u {
        if fills {
            list_for_own_draw(job, group.y, number, part);
        }
    } else if map.entry_shift > 0u {
        list_pieces(map, draw, number, part);
    } else {
        atomicAdd(&draws.maps[draw].pieces, pieces_of(part));
        for (var first = part.first; first < part.first + part.clusters; first += 32u) {
            cull_clusters(map, draw, number, part, first, fills);
        }
    }
}

// Each thread first tests a leaf, and then one part of each leaf that passed.
@compute @workgroup_size(LEAF_PARTS)
fn cull(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) thread: u32) {
    let job = work.jobs[group.z];
    let map = passes[slot_of(job, group.y)];
    // Neighbouring leaves have like amounts of work, so they go to different workgroups.
    let stride = (work.leaf_count + work.leaves_per_group - 1u) / work.leaves_per_group;
    if thread == 0u {
        atomicStore(&leaves_needed, 0u);
    }
    workgroupBarrier();
    let own_leaf = group.x + thread * stride;
    if own_leaf < work.leaf_count && has_bit(job.maps, group.y) && leaves[own_leaf].count > 0u {
        let place = world_footprint(map, leaves[own_leaf].center, leaves[own_leaf].half_size);
        let is_needy = all(max(place.cells.xy, map.needy.xy) < min(place.cells.zw, map.needy.zw));
        if place.inside && (is_needy || UNCACHED_KINDS != 0u) {
            atomicOr(&leaves_needed, 1u << thread);
        }
    }
    workgroupBarrier();

    let fills = atomicLoad(&draws.is_allotted) != 0u;
    var left = atomicLoad(&leaves_needed);
    while left != 0u {
        let leaf = group.x + firstTrailingBit(left) * stride;
        left &= left - 1u;
        if thread < leaves[leaf].count {
            cull_part(map, group, leaves[leaf].parts[thread], fills);
        }
    }
}
