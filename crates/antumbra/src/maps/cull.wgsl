// Tests each candidate against one map, and adds those that matter to their indirect draws.

#import maps/pass maps/grid maps/footprint

struct Instance {
    rows: mat3x4f,
    extra: vec4u,
}

// One instance of a mesh or of a cluster, by its object-space box.
struct Candidate {
    center: array<f32, 3>,
    half_size: array<f32, 3>,
    instance: u32,
    draw: u32,
    list: u32,  // where its draw's instances start; UNLISTED if the draw reads the instance where it is
}

// Up to 64 candidates, and where the draws and lists of one map start.
struct Job {
    slot: u32,
    first: u32,
    count: u32,
    draws: u32,
    lists: u32,
}

@group(0) @binding(0) var<storage> jobs: array<Job>;
@group(0) @binding(1) var<storage> candidates: array<Candidate>;
@group(0) @binding(2) var<storage> instances: array<Instance>;
@group(0) @binding(3) var<storage> passes: array<AntumbraPass>;
@group(0) @binding(4) var<storage> wanted: array<u32>;
@group(0) @binding(5) var<storage, read_write> draws: array<atomic<u32>>;
@group(0) @binding(6) var<storage, read_write> lists: array<Instance>;

const UNLISTED = 0xffffffffu;
const DRAW_WORDS = 5u;

// Whether a receiver that still needs its casters lies behind the footprint.
fn shadows_a_receiver(slot: u32, side: u32, place: Footprint) -> bool {
    let cells = cells_under(place.rect, side);
    let key = depth_key(place.nearest);
    var cell = cells.xy;
    while cell.y <= cells.w {
        if wanted[slot * CELLS_PER_MAP + cell.y * side + cell.x] >= key {
            return true;
        }
        cell = select(vec2(cell.x + 1u, cell.y), vec2(cells.x, cell.y + 1u), cell.x == cells.z);
    }
    return false;
}

fn covers_a_stale_part(slot: u32, place: Footprint) -> bool {
    var covers = false;
    for (var index = 0u; index < ANTUMBRA_STALE_RECTS; index++) {
        covers |= overlap(passes[slot].stale[index], place.rect);
    }
    return covers;
}

@compute @workgroup_size(64)
fn cull(
    @builtin(workgroup_id) group: vec3u,
    @builtin(num_workgroups) groups: vec3u,
    @builtin(local_invocation_index) thread: u32,
) {
    let job = jobs[group.y * groups.x + group.x];
    let map = &passes[job.slot];
    if thread >= job.count || map.drawn == 0u {
        return;
    }
    let candidate = candidates[job.first + thread];
    let instance = instances[candidate.instance];
    let transform = transpose(instance.rows);
    let center = vec4(candidate.center[0], candidate.center[1], candidate.center[2], 0.0) * instance.rows;
    let half_size = mat3x3(
        transform[0] * candidate.half_size[0],
        transform[1] * candidate.half_size[1],
        transform[2] * candidate.half_size[2],
    );
    let place = footprint(map.rows, map.tile.z, center + antumbra_difference(transform[3], map.origin), half_size);
    if !place.inside {
        return;
    }
    if map.cells > 0u {
        if !shadows_a_receiver(job.slot, map.cells, place) {
            return;
        }
    } else if !covers_a_stale_part(job.slot, place) {
        return;
    }

    let draw = (job.draws + candidate.draw) * DRAW_WORDS;
    let place_in_list = atomicAdd(&draws[draw + 1u], 1u);
    if candidate.list != UNLISTED {
        lists[job.lists + candidate.list + place_in_list] = instance;
    }
    atomicAdd(&draws[TRIANGLES], atomicLoad(&draws[draw]) / 3u);
    atomicAdd(&draws[DRAWS], u32(place_in_list == 0u));
}
