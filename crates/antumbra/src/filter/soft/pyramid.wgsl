// Finds the nodes around a site.

#import filter/site maps/pyramid/node

// A map's pyramid.
struct AntumbraPyramid {
    start: u32,
    side: u32,
    texel: vec2f,  // the receiver's, from the map's corner
}

// The nodes of one level.
struct AntumbraLevel {
    start: u32,
    side: u32,
    width: u32,
    texels: f32,
    place: vec2f,  // the receiver's, in nodes
}

fn antumbra_pyramid(site: AntumbraSite) -> AntumbraPyramid {
    let side = antumbra_node_side(site.limits.z - site.limits.x + 1.5);
    let start = site.first_node + site.map * antumbra_nodes_per_map(side);
    return AntumbraPyramid(start, side, site.texel - site.limits.xy + 0.501);
}

fn antumbra_level(pyramid: AntumbraPyramid, number: u32) -> AntumbraLevel {
    let start = pyramid.start + antumbra_level_start(pyramid.side, number);
    let texels = f32(i32(ANTUMBRA_NODE_TEXELS << number));
    let width = antumbra_level_width(pyramid.side, number);
    return AntumbraLevel(start, pyramid.side, width, texels, pyramid.texel / texels);
}

fn antumbra_node_index(level: AntumbraLevel, at: vec2f) -> u32 {
    let inside = vec2u(clamp(vec2i(at), vec2(0), vec2(i32(level.width) - 1)));
    return level.start + inside.y * level.side + inside.x;
}

fn antumbra_node_at(level: AntumbraLevel, at: vec2f) -> AntumbraNode {
    return antumbra_unpacked_node(antumbra_node_words(antumbra_node_index(level, at)));
}

// The greatest and the least depth in the three by three nodes around the receiver. Level 0 does not have them.
fn antumbra_depths_around(level: AntumbraLevel) -> vec2f {
    return bitcast<vec2f>(antumbra_node_words(antumbra_node_index(level, level.place) + level.width));
}
