// Notes, in each cell of each map, the depth of the farthest receiver there.

#import projection/fitted/blocks projection/cells

// A region over more cells than this marks whole plots of them, which bounds the atomics of a wide penumbra's margin.
// By trial: at 64, a soft sun drew 15% more triangles.
const MOST_CELLS_MARKED = 160u;

@group(0) @binding(4) var<storage> maps: array<AntumbraMaps>;
// Two keys for each cell: its own, and that of the plot which starts at it.
@group(0) @binding(5) var<storage, read_write> wanted: array<atomic<u32>>;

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
    let rect = region.rect * scale.xyxy + shift.xyxy + vec4(-border, -border, border, border);
    let cells = cells_under(rect, light.map_size, light.cell);

    let in_sun = dot(light.depth, vec4(light.axis * region.farthest, 1.0));
    let in_lamp = light.depth.w / max(region.farthest, light.depth.w);
    let key = depth_key(select(in_lamp, in_sun, light.kind == ANTUMBRA_SUN));
    let side = cells_on_a_side(light.map_size, light.cell);
    let first = light.first_cell + number * side * side;
    let is_wide = (cells.z - cells.x) * (cells.w - cells.y) > MOST_CELLS_MARKED;
    let step = select(1u, PLOT_CELLS, is_wide);
    let start = select(cells.xy, plot_of(cells.xy), is_wide);
    for (var y = start.y; y < cells.w; y += step) {
        for (var x = start.x; x < cells.z; x += step) {
            atomicMax(&wanted[2u * (first + y * side + x) + u32(is_wide)], key);
        }
    }
}
