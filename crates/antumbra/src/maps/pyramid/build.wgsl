// What the steps of building the pyramids share. They run with a map's number in y and a light's in z.

#import maps/pass maps/pyramid/node maps/pyramid/store

@group(0) @binding(0) var<uniform> antumbra_frame: AntumbraFrame;
@group(0) @binding(1) var<storage> passes: array<AntumbraPass>;
@group(0) @binding(2) var<storage, read_write> store: AntumbraStore;

// The texels of a map whose nodes are out of date: the least and one past the greatest.
fn outdated(map: AntumbraPass) -> vec4u {
    let is_in_place = map.is_kept != 0u && all(map.scroll == vec2(0));
    let rect = select(vec4u(0u, 0u, vec2u(map.tile.zz)), map.needy * u32(map.cell), is_in_place);
    return select(vec4(0u), rect, map.serial == antumbra_frame.serial && map.first_node != 0u && map.cells > 0u);
}

fn is_outdated(rect: vec4u, at: vec2u, texels: u32) -> bool {
    return all(at * texels < rect.zw) && all((at + 1u) * texels > rect.xy);
}

fn place_of(map: AntumbraPass, level: u32, at: vec2u) -> u32 {
    let side = antumbra_node_side(map.tile.z);
    return map.first_node + antumbra_level_start(side, level) + at.y * side + at.x;
}

// Past the level's end, the last node serves.
fn node_at(map: AntumbraPass, level: u32, at: vec2u) -> AntumbraNode {
    let last = antumbra_level_width(antumbra_node_side(map.tile.z), level) - 1u;
    return antumbra_unpacked_node(store.nodes[place_of(map, level, min(at, vec2(last)))]);
}

fn greatest(four: vec4f) -> f32 {
    return max(max(four.x, four.y), max(four.z, four.w));
}

// One node from four, given field by field.
fn merged(nearest: vec4f, farthest: vec4f, share: vec4f) -> AntumbraNode {
    let ends = vec2(greatest(nearest), -greatest(-farthest));
    let middle = vec4((ends.x + ends.y) / 2.0);
    let near = share * vec4f(nearest >= middle) + (1.0 - share) * vec4f(farthest >= middle);
    return AntumbraNode(ends.x, ends.y, dot(near, vec4(0.25)));
}
