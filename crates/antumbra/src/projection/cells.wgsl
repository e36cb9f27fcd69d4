// The grid of square cells over each map. A cell holds the key of a depth.

// Grows with distance from the light, and is never 0 or 1.
fn depth_key(depth: f32) -> u32 {
    return ~bitcast<u32>(select(0.0, depth, depth > 0.0));
}

// Cells on a side of a *plot*.
const PLOT_CELLS = 4u;

// The first cell of the plot that holds `cell`.
fn plot_of(cell: vec2u) -> vec2u {
    return cell / PLOT_CELLS * PLOT_CELLS;
}

fn cells_on_a_side(map_size: f32, cell: f32) -> u32 {
    return (u32(map_size) + u32(cell) - 1u) / u32(cell);
}

// The cells under a rectangle of a map's normalised device coordinates: the first, and one past the last.
fn cells_under(rect: vec4f, map_size: f32, cell: f32) -> vec4u {
    let texels = (vec4(rect.x, -rect.w, rect.z, -rect.y) + 1.0) * (map_size / 2.0);
    return vec4u(clamp(texels, vec4(0.0), vec4(map_size - 0.5)) / cell) + vec4(0u, 0u, 1u, 1u);
}
