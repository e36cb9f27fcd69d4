// The coarse grid over a fitted map. A cell holds the key of a depth, or 0 for nothing.

#const CELLS_PER_MAP

// Grows with distance from the light, and is never 0.
fn depth_key(depth: f32) -> u32 {
    return ~bitcast<u32>(select(0.0, depth, depth > 0.0));
}

// The first and last cell under a rectangle of a map's normalised device coordinates.
fn cells_under(rect: vec4f, cells: u32) -> vec4u {
    return vec4u(clamp((rect + 1.0) / 2.0 * f32(cells), vec4(0.0), vec4(f32(cells - 1u))));
}
