// What the resolve's kernels count. It starts each frame as zeros.

#const ANTUMBRA_MAX_LIGHTS

struct Tallies {
    unfinished: atomic<u32>,  // answers for which the exact filter gave up
    blocks: array<atomic<u32>, ANTUMBRA_MAX_LIGHTS>,
    is_split: array<atomic<u32>>,  // for each tile: whether some pixel shows two surfaces
}

// A block's item in its light's list says which surface of which tile it is for.
fn packed_item(tile: vec2u, surface: u32) -> u32 {
    return tile.x | (tile.y << 15u) | (surface << 30u);
}

fn unpacked_item(item: u32) -> vec3u {
    return (vec3(item) >> vec3(0u, 15u, 30u)) & vec3(0x7fffu);
}
