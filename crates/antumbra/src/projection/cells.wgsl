// The grid of square cells over each map, and the pyramid of nodes over that. Level 0 has a node for each cell, and
// each further level one for every 2×2 below it. So a few nodes cover any rectangle, and no thread walks many cells.

#const CELL_LEVELS

// What a frame learns of the cells under a node. It starts as zeros.
struct CellNode {
    wanted: atomic<u32>,      // the key of the farthest receiver that was marked at this very node
    is_stale: atomic<u32>,    // whether a caster changed, likewise
    deepest: atomic<u32>,     // of the cells below that lack casters: the deepest key that one needs...
    shallowest: atomic<u32>,  // ...and the complement of the shallowest that one holds
}

struct CellGrid {
    first_node: u32,
    side: u32,  // in cells
}

// A rectangle of one level's nodes.
struct NodeRect {
    first: u32,
    stride: u32,
    size: vec2u,
}

const LOWER_LEVELS = vec4(0u, 1u, 2u, 3u);
const_assert CELL_LEVELS == 5u;

// Grows with distance from the light, and is never 0 or 1.
fn depth_key(depth: f32) -> u32 {
    return ~bitcast<u32>(select(0.0, depth, depth > 0.0));
}

fn cell_level_width(side: u32, level: u32) -> u32 {
    return ((side - 1u) >> level) + 1u;
}

fn cell_node(grid: CellGrid, level: u32, at: vec2u) -> u32 {
    let widths = (vec4(grid.side - 1u) >> LOWER_LEVELS) + 1u;
    let below = dot(widths * widths, vec4u(LOWER_LEVELS < vec4(level)));
    return grid.first_node + below + at.y * cell_level_width(grid.side, level) + at.x;
}

// The grid of a light's map `number`. Its grids follow one another from `first_node` on.
fn cell_grid(first_node: u32, number: u32, map_size: f32, cell: f32) -> CellGrid {
    let side = (u32(map_size) + u32(cell) - 1u) / u32(cell);
    let top = CELL_LEVELS - 1u;
    let nodes = cell_node(CellGrid(0u, side), top, vec2(0u, cell_level_width(side, top)));
    return CellGrid(first_node + number * nodes, side);
}

// The cells under a rectangle of a map's normalised device coordinates: the first, and the last.
fn cells_under(rect: vec4f, map_size: f32, cell: f32) -> vec4u {
    let texels = (vec4(rect.x, -rect.w, rect.z, -rect.y) + 1.0) * (map_size / 2.0);
    return vec4u(clamp(texels, vec4(0.0), vec4(map_size - 0.5)) / cell);
}

// The finest nodes of which at most `most` cover `cells`; or else the top level's, which has at most 8×8.
fn nodes_over(grid: CellGrid, cells: vec4u, most: u32) -> NodeRect {
    let across = (cells.zzzz >> LOWER_LEVELS) - (cells.xxxx >> LOWER_LEVELS) + 1u;
    let down = (cells.wwww >> LOWER_LEVELS) - (cells.yyyy >> LOWER_LEVELS) + 1u;
    let level = dot(vec4u(across * down > vec4(most)), vec4(1u));
    let nodes = cells >> vec4(level);
    return NodeRect(cell_node(grid, level, nodes.xy), cell_level_width(grid.side, level), nodes.zw - nodes.xy + 1u);
}

fn node_count(rect: NodeRect) -> u32 {
    return rect.size.x * rect.size.y;
}

// The nodes are numbered row by row.
fn nth_node(rect: NodeRect, number: u32) -> u32 {
    let row = number / rect.size.x;
    return rect.first + row * (rect.stride - rect.size.x) + number;
}
