// Makes level 0 from the texels, with a thread for each node, and the next few levels from that.

#import maps/pyramid/merge

@group(0) @binding(#cells) var<storage> cells: array<u32>;
@group(0) @binding(#cell_nodes) var<storage, read_write> cell_nodes: array<CellNode>;
@group(0) @binding(#atlas) var atlas: texture_depth_2d_array;

// They are loaded and not gathered: under an automatic layout, a gather's sampler would count as a filtering one.
fn four_texels(map: AntumbraPass, first: vec2u) -> vec4f {
    let at = vec2u(map.tile.xy) + min(first, vec2u(map.tile.zz) - 2u);
    let layer = u32(map.tile.w);
    return vec4(
        textureLoad(atlas, at, layer, 0),
        textureLoad(atlas, at + vec2(1u, 0u), layer, 0),
        textureLoad(atlas, at + vec2(0u, 1u), layer, 0),
        textureLoad(atlas, at + vec2(1u, 1u), layer, 0),
    );
}

fn sixteen_texels(map: AntumbraPass, first: vec2u) -> AntumbraNode {
    let a = four_texels(map, first);
    let b = four_texels(map, first + vec2(2u, 0u));
    let c = four_texels(map, first + vec2(0u, 2u));
    let d = four_texels(map, first + vec2(2u, 2u));
    let ends = vec2(greatest(max(max(a, b), max(c, d))), -greatest(-min(min(a, b), min(c, d))));
    let middle = vec4((ends.x + ends.y) / 2.0);
    let near = vec4f(a >= middle) + vec4f(b >= middle) + vec4f(c >= middle) + vec4f(d >= middle);
    return AntumbraNode(ends.x, ends.y, dot(near, vec4(1.0 / 16.0)));
}

// All zeros in a cell that is not drawn.
fn node_of_texels(map: AntumbraPass, first: vec2u) -> AntumbraNode {
    let cell = first / u32(map.cell);
    if any(cell >= vec2(map.cells)) || cells[key_place(map, cell, map.parity)] <= EMPTY {
        return AntumbraNode();
    }
    return merged(
        sixteen_texels(map, first),
        sixteen_texels(map, first + vec2(4u, 0u)),
        sixteen_texels(map, first + vec2(0u, 4u)),
        sixteen_texels(map, first + vec2(4u, 4u)),
    );
}

// Whether any of a workgroup's texels changed. One of the cells' nodes covers them all.
fn has_changed(map: AntumbraPass, group: vec2u) -> bool {
    const TEXELS = GROUP_SIDE * ANTUMBRA_NODE_TEXELS;
    let cell = group * TEXELS / u32(map.cell);
    if any(cell >= vec2(map.cells)) {
        return false;
    }
    let level = firstLeadingBit(max(TEXELS / u32(map.cell), 1u));
    let node = &cell_nodes[cell_node(grid_of(map), level, cell >> vec2(level))];
    return !is_in_place(map) || atomicLoad(&node.deepest) != 0u;
}

@compute @workgroup_size(GROUP_SIDE, GROUP_SIDE)
fn base(
    @builtin(workgroup_id) group: vec3u,
    @builtin(num_workgroups) groups: vec3u,
    @builtin(local_invocation_id) local: vec3u,
) {
    let map = map_at(group);
    let place = group_place(group, groups);
    let is_wanted = is_outdated(group) && has_changed(map, place);
    var node = AntumbraNode();
    if is_wanted {
        node = node_of_texels(map, (place * GROUP_SIDE + local.xy) * ANTUMBRA_NODE_TEXELS);
    }
    store_levels(map, 0u, place, local.xy, node, is_wanted);
}
