// A square of a map's texels, summed up as two layers. Level 0 has squares of ANTUMBRA_NODE_TEXELS, and each
// further level twice that.

#const ANTUMBRA_NODE_TEXELS ANTUMBRA_LEVELS

struct AntumbraNode {
    nearest: f32,   // the greatest depth
    farthest: f32,  // the least
    share: f32,     // of the texels, which are closer to the first
}

// The share takes the low bits of the least depth, which is thereby rounded away from the light.
fn antumbra_packed_node(node: AntumbraNode) -> vec2u {
    return vec2(bitcast<u32>(node.nearest), (bitcast<u32>(node.farthest) & ~255u) | u32(node.share * 255.0 + 0.5));
}

fn antumbra_unpacked_node(words: vec2u) -> AntumbraNode {
    return AntumbraNode(bitcast<f32>(words.x), bitcast<f32>(words.y & ~255u), f32(words.y & 255u) / 255.0);
}

// Nodes on a side of level 0.
fn antumbra_node_side(map_size: f32) -> u32 {
    return (u32(map_size) + ANTUMBRA_NODE_TEXELS - 1u) / ANTUMBRA_NODE_TEXELS;
}

// A map's levels lie one below the other, in rows as long as level 0's.
fn antumbra_level_start(side: u32, level: u32) -> u32 {
    return side * (2u * side - ((2u * side) >> level) + level);
}

fn antumbra_nodes_per_map(side: u32) -> u32 {
    return side * (2u * side + ANTUMBRA_LEVELS);
}
