// Whether a map lacks what lies in a box.

#import maps/work/work maps/footprint casters/part

@group(0) @binding(#cell_nodes) var<storage, read_write> cell_nodes: array<CellNode>;

// More nodes would cull a little better, and take a thread longer.
const MOST_NODES_READ = 16u;

// Whether the box lies before a receiver in a cell that lacks casters. A group of things may reach deeper than its
// nearest corner says; one thing has been drawn already wherever that corner is within what the cell held.
fn is_needed(map: AntumbraPass, place: Footprint, is_group: bool) -> bool {
    if !place.inside || map.cells == 0u {
        return false;
    }
    let nodes = nodes_over(grid_of(map), place.cells, MOST_NODES_READ);
    for (var number = 0u; number < node_count(nodes); number++) {
        let node = &cell_nodes[nth_node(nodes, number)];
        if place.key <= atomicLoad(&node.deepest) && (is_group || ~atomicLoad(&node.shallowest) < place.key) {
            return true;
        }
    }
    return false;
}

// For a box in a part's object space.
fn placed_footprint(map: AntumbraPass, rows: mat3x4f, center: vec3f, half_size: vec3f) -> Footprint {
    let axes = transpose(rows);
    let sides = mat3x3(axes[0] * half_size.x, axes[1] * half_size.y, axes[2] * half_size.z);
    return footprint(map, antumbra_placed(rows, center, map.origin), sides);
}
