// Notes, over the cells of each map, the depth of the farthest receiver there.

#import projection/fitted/blocks projection/cells

// Bounds a thread's time. A region that takes coarser nodes asks for casters in some cells that need none.
const MOST_NODES_MARKED = 25u;

@group(0) @binding(#store) var<storage> maps: array<AntumbraMaps>;
@group(0) @binding(#cell_nodes) var<storage, read_write> cell_nodes: array<CellNode>;

fn visit(light: AntumbraLight, region: Region) {
    let route = maps[region.light].routes[region.face];
    let passed = vec3(distance_of(f32(region.bin) + 0.5)) > route.xyz;
    let number = u32(route.w + dot(vec3f(passed), vec3(1.0)));
    let map = maps[region.light].maps[number];

    // The face's rows are orthonormal, so dot products recover how the map frames them.
    let face = face_rows(light, region.face);
    let scale = vec2(dot(map.x, face[0]), dot(map.y, face[1]));
    let shift = vec2(dot(map.x, face[2]), dot(map.y, face[2]));
    let border = 1.0 - antumbra_inside_border(light.map_size);
    let corners = region.rect * scale.xyxy + shift.xyxy;
    let rect = vec4(min(corners.xy, corners.zw) - border, max(corners.xy, corners.zw) + border);
    let cells = cells_under(rect, light.map_size, light.cell);

    let in_sun = dot(antumbra_depth_row(light, map), vec4(light.axis * region.farthest, 1.0));
    let in_lamp = light.depth.w / max(region.farthest, light.depth.w);
    let key = depth_key(select(in_lamp, in_sun, light.kind == ANTUMBRA_SUN));
    let grid = cell_grid(light.first_cell_node, number, light.map_size, light.cell);
    let nodes = nodes_over(grid, cells, MOST_NODES_MARKED);
    for (var node = 0u; node < node_count(nodes); node++) {
        atomicMax(&cell_nodes[nth_node(nodes, node)].wanted, key);
    }
}
