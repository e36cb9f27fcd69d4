// Marks as stale the cells under each place where a caster changed.

#import maps/work/work maps/footprint
#const TOUCH_THREADS

// A box in world space.
struct Change {
    center: vec3f,
    layers: u32,
    half_size: vec3f,
}

@group(0) @binding(1) var<storage> changes: array<Change>;
@group(0) @binding(2) var<storage> passes: array<AntumbraPass>;
@group(0) @binding(3) var<storage, read_write> cells: array<Cell>;

@compute @workgroup_size(TOUCH_THREADS)
fn touch(@builtin(global_invocation_id) id: vec3u) {
    let job = work.jobs[id.z];
    let map = passes[slot_of(job, id.y)];
    if id.x >= work.change_count || !has_bit(job.maps, id.y) || map.is_kept == 0u {
        return;
    }
    let change = changes[id.x];
    let place = world_footprint(map, change.center, change.half_size);
    if !place.inside || (change.layers & job.layers) == 0u {
        return;
    }
    // The cells have yet to scroll.
    let last = vec4u(clamp(vec4i(place.cells) + map.scroll.xyxy, vec4(0), vec4(i32(map.cells))));
    for (var y = last.y; y < last.w; y++) {
        for (var x = last.x; x < last.z; x++) {
            cells[map.first_cell + y * map.cells + x].complete = STALE;
        }
    }
}
