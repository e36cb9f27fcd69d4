// Makes level 0 from the texels, with a thread for each node.

#import maps/pyramid/build maps/work/cell
#const PYRAMID_THREADS

@group(0) @binding(3) var<storage> cells: array<Cell>;
@group(0) @binding(4) var atlas: texture_depth_2d_array;

// The texels around a corner. A gather would need a sampler, which an automatic layout does not allow on depth.
fn four_texels(map: AntumbraPass, corner: vec2f) -> vec4f {
    let last = vec2i(map.tile.xy + min(corner, map.tile.zz - 1.0));
    let layer = u32(map.tile.w);
    return vec4(
        textureLoad(atlas, last - vec2(1, 1), layer, 0),
        textureLoad(atlas, last - vec2(0, 1), layer, 0),
        textureLoad(atlas, last - vec2(1, 0), layer, 0),
        textureLoad(atlas, last, layer, 0),
    );
}

fn sixteen_texels(map: AntumbraPass, first: vec2f) -> AntumbraNode {
    let a = four_texels(map, first + vec2(1.0, 1.0));
    let b = four_texels(map, first + vec2(3.0, 1.0));
    let c = four_texels(map, first + vec2(1.0, 3.0));
    let d = four_texels(map, first + vec2(3.0, 3.0));
    let ends = vec2(greatest(max(max(a, b), max(c, d))), -greatest(-min(min(a, b), min(c, d))));
    let middle = vec4((ends.x + ends.y) / 2.0);
    let near = vec4f(a >= middle) + vec4f(b >= middle) + vec4f(c >= middle) + vec4f(d >= middle);
    return AntumbraNode(ends.x, ends.y, dot(near, vec4(1.0 / 16.0)));
}

// All zeros where nothing is drawn. It is a loop, so that a driver which runs both sides of a branch still skips most.
fn node_of_texels(map: AntumbraPass, first: vec2f, is_drawn: bool) -> AntumbraNode {
    var nearest = vec4(0.0);
    var farthest = vec4(0.0);
    var share = vec4(0.0);
    for (var quarter = select(4, 0, is_drawn); quarter < 4; quarter++) {
        let part = sixteen_texels(map, first + 4.0 * vec2f(vec2(quarter & 1, quarter >> 1u)));
        nearest = vec4(nearest.yzw, part.nearest);
        farthest = vec4(farthest.yzw, part.farthest);
        share = vec4(share.yzw, part.share);
    }
    return merged(nearest, farthest, share);
}

@compute @workgroup_size(PYRAMID_THREADS)
fn base(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) groups: vec3u) {
    let map = passes[id.z * ANTUMBRA_MAPS_PER_LIGHT + id.y];
    let side = antumbra_node_side(map.tile.z);
    let rect = outdated(map);
    let first = rect.xy / ANTUMBRA_NODE_TEXELS;
    let end = vec2(antumbra_node_side(f32(rect.z)), antumbra_node_side(f32(rect.w)));
    let size = max(min(end, vec2(side)), first) - first;
    for (var index = id.x; index < size.x * size.y; index += groups.x * PYRAMID_THREADS) {
        let at = first + vec2(index % size.x, index / size.x);
        let cell = at * ANTUMBRA_NODE_TEXELS / u32(map.cell);
        let is_drawn = cells[map.first_cell + cell.y * map.cells + cell.x].complete > EMPTY;
        let node = node_of_texels(map, vec2f(at * ANTUMBRA_NODE_TEXELS), is_drawn);
        store.nodes[place_of(map, 0u, at)] = antumbra_packed_node(node);
    }
}
