// A square of a map's texels, summed up as two layers. Level 0 has squares of ANTUMBRA_NODE_TEXELS, and each
// further level twice that.

#const ANTUMBRA_NODE_TEXELS ANTUMBRA_LEVELS

struct AntumbraNode {
    nearest: f32,        // the greatest depth
    farthest: f32,       // the least
    near_fraction: f32,  // of the texels, which are closer to the first
}

// The fraction takes the low bits of the least depth, which is thereby rounded away from the light.
fn antumbra_packed_node(node: AntumbraNode) -> vec2u {
    let fraction = u32(node.near_fraction * 255.0 + 0.5);
    return vec2(bitcast<u32>(node.nearest), (bitcast<u32>(node.farthest) & ~255u) | fraction);
}

fn antumbra_unpacked_node(words: vec2u) -> AntumbraNode {
    return AntumbraNode(bitcast<f32>(words.x), bitcast<f32>(words.y & ~255u), f32(words.y & 255u) / 255.0);
}

// Nodes on a side of level 0: an even number, so that two rows of any other level fit in one of its own.
fn antumbra_node_side(map_size: f32) -> u32 {
    return 2u * ((u32(map_size) + 2u * ANTUMBRA_NODE_TEXELS - 1u) / (2u * ANTUMBRA_NODE_TEXELS));
}

fn antumbra_level_width(side: u32, level: u32) -> u32 {
    return ((side - 1u) >> level) + 1u;
}

// A map's levels lie one below the other, in rows as long as level 0's. Above level 0, a row's nodes are followed by
// as many pairs of depths: the greatest and the least in the three by three around each.
fn antumbra_level_start(side: u32, level: u32) -> u32 {
    return side * (2u * side - ((2u * side) >> level) + level);
}

fn antumbra_nodes_per_map(side: u32) -> u32 {
    return side * (2u * side + ANTUMBRA_LEVELS);
}
