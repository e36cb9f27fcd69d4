// Decides which parts of each map must be drawn, by comparing it with what its texels already hold.
//
// Drawing a caster twice changes nothing. So a part is cleared only where a caster changed or the map moved,
// and casters are drawn over cleared parts and over cells whose receivers now lie deeper than before.

#import maps/pass maps/grid maps/footprint
#const MAX_CHANGES

struct Change {
    center: vec3f,
    half_size: vec3f,
}

struct Changes {
    count: u32,
    boxes: array<Change, MAX_CHANGES>,
}

@group(0) @binding(0) var<uniform> antumbra_frame: AntumbraFrame;
@group(0) @binding(1) var<uniform> changes: Changes;
@group(0) @binding(2) var<storage> jobs: array<vec2u>;  // a map's slot, and whether its texels are lost
@group(0) @binding(3) var<storage> maps: array<AntumbraMaps>;
@group(0) @binding(4) var<storage, read_write> passes: array<AntumbraPass>;
@group(0) @binding(5) var<storage, read_write> wanted: array<u32>;
@group(0) @binding(6) var<storage, read_write> complete: array<u32>;
@group(0) @binding(7) var<storage, read_write> counters: array<atomic<u32>>;

const NOWHERE = vec4(2.0, 2.0, -2.0, -2.0);
const THREADS = 8u;

var<workgroup> stale: array<vec4f, ANTUMBRA_STALE_RECTS>;
var<workgroup> cells_drawn: atomic<u32>;

fn same_rows(a: mat4x4f, b: mat4x4f) -> bool {
    return all(a[0] == b[0]) && all(a[1] == b[1]) && all(a[2] == b[2]) && all(a[3] == b[3]);
}

// The union of every eighth change, from `first` on. In a fitted map it holds whole cells.
fn changed_rect(light: AntumbraLight, rows: mat4x4f, first: u32) -> vec4f {
    var rect = NOWHERE;
    for (var index = first; index < changes.count; index += ANTUMBRA_STALE_RECTS) {
        let size = changes.boxes[index].half_size;
        let box = mat3x3(size.x, 0.0, 0.0, 0.0, size.y, 0.0, 0.0, 0.0, size.z);
        var place = footprint(rows, light.map_size, changes.boxes[index].center - light.origin, box);
        if light.cells > 0u {
            place.rect = vec4f(cells_under(place.rect, light.cells) + vec4(0u, 0u, 1u, 1u)) / f32(light.cells)
                * 2.0 - 1.0;
        }
        rect = select(rect, vec4(min(rect.xy, place.rect.xy), max(rect.zw, place.rect.zw)), place.inside);
    }
    return rect;
}

@compute @workgroup_size(THREADS)
fn refresh(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) thread: u32) {
    let slot = jobs[group.x].x;
    let light = antumbra_frame.lights[slot / ANTUMBRA_MAPS_PER_LIGHT];
    let map = maps[slot / ANTUMBRA_MAPS_PER_LIGHT].maps[slot % ANTUMBRA_MAPS_PER_LIGHT];
    let rows = mat4x4(map.x, map.y, light.depth, map.w);
    let in_use = any(map.w != vec4(0.0));
    let kept = jobs[group.x].y == 0u && same_rows(rows, passes[slot].rows);
    let rect = select(select(NOWHERE, WHOLE_MAP, thread == 0u), changed_rect(light, rows, thread), kept);
    stale[thread] = select(NOWHERE, rect, in_use);
    storageBarrier();
    workgroupBarrier();

    let rects = stale;
    var drawn = 0u;
    for (var cell = thread; cell < select(0u, light.cells * light.cells, in_use); cell += THREADS) {
        let center = (vec2f(vec2(cell % light.cells, cell / light.cells)) + 0.5) / f32(light.cells) * 2.0 - 1.0;
        let at = slot * CELLS_PER_MAP + cell;
        var have = select(0u, complete[at], kept);
        for (var index = 0u; index < min(changes.count, ANTUMBRA_STALE_RECTS); index++) {
            have = select(have, 0u, overlap(rects[index], center.xyxy));
        }
        let want = wanted[at];
        complete[at] = max(have, want);
        wanted[at] = select(0u, want, want > have);
        drawn += u32(want > have);
    }
    atomicAdd(&cells_drawn, drawn);
    workgroupBarrier();

    if thread == 0u {
        var share = 0.0;
        for (var index = 0u; index < ANTUMBRA_STALE_RECTS; index++) {
            let size = max(rects[index].zw - rects[index].xy, vec2(0.0));
            share += size.x * size.y / 4.0;
        }
        share = max(min(share, 1.0), f32(atomicLoad(&cells_drawn)) / f32(max(light.cells * light.cells, 1u)));
        passes[slot] = AntumbraPass(
            rows,
            light.origin,
            light.kind,
            light.axis,
            light.span,
            map.tile,
            light.cells,
            u32(share > 0.0),
            rects,
        );
        atomicAdd(&counters[MAPS], u32(share > 0.0));
        atomicAdd(&counters[TEXELS], u32(share * light.map_size * light.map_size));
    }
}
