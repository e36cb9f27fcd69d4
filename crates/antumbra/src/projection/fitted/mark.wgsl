// Notes, in each cell of a coarse grid over each map, the depth of the farthest receiver there.

#import projection/fitted/blocks maps/grid

@group(0) @binding(4) var<storage> maps: array<AntumbraMaps>;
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
    let cells = cells_under(region.rect * scale.xyxy + shift.xyxy + vec4(-border, -border, border, border), light.cells);

    let in_sun = dot(light.depth, vec4(light.axis * region.farthest, 1.0));
    // A lamp's distance is rounded up by a few percent, or each step of the camera would find a cell too shallow.
    let key = select(
        depth_key(light.depth.w / region.farthest) | 0x7ffffu,
        depth_key(in_sun),
        light.kind == ANTUMBRA_SUN,
    );
    let first = (region.light * ANTUMBRA_MAPS_PER_LIGHT + number) * CELLS_PER_MAP;
    for (var y = cells.y; y <= cells.w; y++) {
        for (var x = cells.x; x <= cells.z; x++) {
            atomicMax(&wanted[first + y * light.cells + x], key);
        }
    }
}
