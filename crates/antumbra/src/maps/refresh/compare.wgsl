// Starts each map's pass, and finds whether it lies where it lay in the last frame, or whole cells beside that.

#import maps/work/work maps/refresh/scroll maps/pyramid/node

@group(0) @binding(#frame) var<uniform> antumbra_frame: AntumbraFrame;
@group(0) @binding(#store) var<storage> maps: array<AntumbraMaps>;
@group(0) @binding(#passes) var<storage, read_write> passes: array<AntumbraPass>;
@group(0) @binding(#saved) var<storage, read_write> saved: Saved;

// The rounding of a map's rows, in texels, that still counts as a move by whole cells.
const SCROLL_TOLERANCE = 0.05;

@compute @workgroup_size(1, ANTUMBRA_MAPS_PER_LIGHT)
fn compare(@builtin(global_invocation_id) id: vec3u) {
    let job = work.jobs[id.z];
    if !has_bit(job.maps, id.y) {
        return;
    }
    let light = antumbra_unpacked_light(antumbra_frame.lights[job.light]);
    let map = maps[job.light].maps[id.y];
    let depth = antumbra_depth_row(light, map);
    let last = passes[slot_of(job, id.y)].rows;
    let grid = cell_grid(light.first_cell_node, id.y, light.map_size, light.cell);
    let cells = grid.side;

    let is_parallel = all(map.x.xyz == last[0].xyz) && all(map.y.xyz == last[1].xyz)
        && all(depth == last[2]) && all(map.w == last[3]);
    let moved = vec2(last[0].w - map.x.w, map.y.w - last[1].w) * (light.map_size / 2.0 / light.cell);
    let scroll = round(clamp(moved, vec2(-f32(cells)), vec2(f32(cells))));
    var is_kept = !has_bit(job.redrawn, id.y) && is_parallel;
    if is_kept && any(moved != vec2(0.0)) {
        is_kept = job.may_scroll != 0u && all(map.w.xyz == vec3(0.0))
            && all(abs(moved - scroll) * light.cell < vec2(SCROLL_TOLERANCE));
        if is_kept {
            let slot = atomicAdd(&counters.scrolls, 1u);
            is_kept = slot < work.scroll_slots;
            if is_kept {
                let room = arrayLength(&saved.texels) / work.scroll_slots;
                saved.scrolls[slot] = Scroll(map.tile, vec2i(scroll * light.cell), slot * room);
            }
        }
    }

    if passes[slot_of(job, id.y)].serial == antumbra_frame.serial {
        atomicStore(&counters.is_repeated, 1u);
    }
    passes[slot_of(job, id.y)] = AntumbraPass(
        mat4x4(map.x, map.y, depth, map.w),
        light.origin,
        light.kind,
        light.axis,
        light.span,
        map.tile,
        vec2i(scroll),
        antumbra_frame.atlas_texel,
        light.cell,
        select(0u, cells, any(map.w != vec4(0.0))),
        grid.first_node,
        1u - passes[slot_of(job, id.y)].parity,
        u32(is_kept),
        light.range,
        antumbra_frame.serial,
        (light.first_node + id.y * antumbra_nodes_per_map(antumbra_node_side(light.map_size)))
            * u32(light.first_node != 0u),
        array<AntumbraList, 2>(),
    );
}
