// Lists the parts that each map may need. Each thread first tests a leaf of the casters' tree, and then one part of
// each leaf that passed.

#import maps/cull/needs maps/cull/candidate
#const LEAF_PARTS UNCACHED_KINDS DITHERED_KINDS ANTUMBRA_DITHER_BLOCKS

struct Leaf {
    center: vec3f,
    count: u32,
    half_size: vec3f,
    kinds: u32,
    parts: array<u32, LEAF_PARTS>,
}

@group(0) @binding(#leaves) var<storage> leaves: array<Leaf>;

var<workgroup> leaves_needed: atomic<u32>;

// Some kinds are looked at in every frame, whatever the cells hold.
fn is_leaf_needed(map: AntumbraPass, leaf: u32) -> bool {
    let place = world_footprint(map, leaves[leaf].center, leaves[leaf].half_size);
    let is_always_needed = (leaves[leaf].kinds & (UNCACHED_KINDS | DITHERED_KINDS)) != 0u && place.inside;
    return leaves[leaf].count > 0u && (is_always_needed || is_needed(map, place, true));
}

// With a quarter of a cell to spare on each side, for the filter's width.
fn mark_dithered(map: AntumbraPass, draw: u32, cells: vec4u) {
    let texels = (vec4f(cells) + vec4(-0.25, -0.25, 1.25, 1.25)) * map.cell;
    let blocks = vec4u(clamp(texels / map.tile.z, vec4(0.0), vec4(0.999)) * f32(ANTUMBRA_DITHER_BLOCKS));
    let columns = (2u << blocks.z) - (1u << blocks.x);
    for (var word = blocks.y / 2u; word <= blocks.w / 2u; word++) {
        let rows = select(vec2(0u), vec2(columns, columns << 16u), vec2(2u * word >= blocks.y, 2u * word < blocks.w));
        atomicOr(&counters.maps[draw].dithered[word], rows.x | rows.y);
    }
}

fn is_part_needed(map: AntumbraPass, draw: u32, layers: u32, part: AntumbraPart) -> bool {
    if (part.layers & layers) == 0u {
        return false;
    }
    let place = placed_footprint(map, part.rows, part.center, part.half_size);
    if (part.flags & DITHERED_KINDS) != 0u && place.inside {
        mark_dithered(map, draw, place.cells);
    }
    if (part.flags & UNCACHED_KINDS) != 0u {
        return place.inside && map.cells > 0u;
    }
    return is_needed(map, place, part.clusters > 1u);
}

fn list_candidate(part: u32, draw: u32) {
    // The CPU left room for all in the light's reach.
    let number = atomicAdd(&counters.candidates, 1u);
    if number < work.candidate_room {
        candidates[number].part = part;
        atomicStore(&candidates[number].draw, draw);
        atomicStore(&candidates[number].needed, 0u);
    }
}

@compute @workgroup_size(LEAF_PARTS)
fn cull_parts(
    @builtin(workgroup_id) group: vec3u,
    @builtin(num_workgroups) groups: vec3u,
    @builtin(local_invocation_index) thread: u32,
) {
    let job = work.jobs[group.z];
    let map = passes[slot_of(job, group.y)];
    if thread == 0u {
        atomicStore(&leaves_needed, 0u);
    }
    workgroupBarrier();
    // Neighbouring leaves have like amounts of work, so they go to different workgroups.
    let own_leaf = group.x + thread * groups.x;
    if own_leaf < work.leaf_count && has_bit(job.maps, group.y) && is_leaf_needed(map, own_leaf) {
        atomicOr(&leaves_needed, 1u << thread);
    }
    workgroupBarrier();

    for (var left = atomicLoad(&leaves_needed); left != 0u; left &= left - 1u) {
        let leaf = group.x + firstTrailingBit(left) * groups.x;
        let part = leaves[leaf].parts[thread];
        if thread < leaves[leaf].count && is_part_needed(map, draw_of(group.z, group.y), job.layers, parts[part]) {
            list_candidate(part, draw_of(group.z, group.y));
        }
    }
}
