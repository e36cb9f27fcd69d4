// Gives a block to each surface of each tile that a light reaches. A thread takes an entry of the directory.

#import projection/fitted/screen resolve/layout resolve/tallies gpu/table
#const LIST_THREADS MOST_GROUPS

@group(0) @binding(#tiles) var<storage> tiles: array<Tile>;
@group(0) @binding(#own_result) var<storage, read_write> result: AntumbraResult;
@group(0) @binding(#tallies) var<storage, read_write> tallies: Tallies;
@group(0) @binding(#items) var<storage, read_write> items: array<u32>;
@group(0) @binding(#own_directory) var directory: texture_storage_2d<r32uint, write>;

// The last light whose entries start at or before `entry`.
fn light_of(entry: u32) -> u32 {
    var first = 0u;
    var count = result.light_count;
    while count > 1u {
        let half = count / 2u;
        first += select(0u, half, result.lights[first + half].first_entry <= entry);
        count -= half;
    }
    return first;
}

// Half of the diagonal of a tile's cross-section, with a pixel to spare.
fn tile_radius(distance: f32) -> f32 {
    let half_tile = f32(TILE + 2u) / antumbra_frame.viewport.zw;
    let across = (antumbra_frame.ray_origin[1] + antumbra_frame.ray_direction[1] * distance).xyz * half_tile.x;
    let down = (antumbra_frame.ray_origin[2] + antumbra_frame.ray_direction[2] * distance).xyz * half_tile.y;
    return length(abs(across) + abs(down)) + antumbra_distance_error(distance) + 5e-7 * length(antumbra_frame.eye);
}

fn reaches(reach: AntumbraReach, at: vec2u) -> bool {
    let tile = tiles[at.y * screen.tiles.x + at.x];
    if all(tile.bins == vec2(0u)) || reach.is_lamp == 0.0 {
        return any(tile.bins != vec2(0u));
    }
    // The stretch of the tile's middle ray that comes within range.
    let ndc = antumbra_ndc((vec2f(at) + 0.5) * f32(TILE));
    let start = antumbra_difference(antumbra_frame.eye, reach.position) + antumbra_seen(ndc, 0.0);
    let ray = antumbra_seen(ndc, 1.0) - antumbra_seen(ndc, 0.0);
    let closest = -dot(start, ray) / dot(ray, ray);
    let range = min(reach.range, 1e18);
    let radius = tile_radius(clamp(dot(-start, antumbra_frame.forward) + range, tile.near, tile.far));
    let gap = length(start + ray * closest);
    let half_length = sqrt(max((range + radius - gap) * (range + radius + gap), 0.0) / dot(ray, ray));
    let near = max(closest - half_length, tile.near);
    let far = min(closest + half_length, tile.far);
    if gap > range + radius || near > far || all((between(near, far).bins & tile.bins) == vec2(0u)) {
        return false;
    }
    let middle = start + ray * ((near + far) / 2.0);
    return dot(middle, reach.axis) - reach.cos_cone * length(middle) >= -(length(ray) * (far - near) + 2.0 * radius);
}

@compute @workgroup_size(LIST_THREADS)
fn list(@builtin(global_invocation_id) id: vec3u) {
    let entry = id.y * MOST_GROUPS * LIST_THREADS + id.x;
    if entry >= result.entries {
        return;
    }
    let light = light_of(entry);
    let reach = result.lights[light];
    let number = (entry - reach.first_entry) / result.surfaces;
    let surface = (entry - reach.first_entry) % result.surfaces;
    let across = antumbra_halves(reach.tiles).x;
    let tile = antumbra_halves(reach.first_tile) + vec2(number % across, number / across);

    var listed = 0u;
    if (surface == 0u || atomicLoad(&tallies.is_split[tile.y * screen.tiles.x + tile.x]) != 0u) && reaches(reach, tile) {
        let block = atomicAdd(&tallies.blocks[light], 1u);
        items[reach.first_entry + block] = packed_item(tile, surface);
        listed = block + 1u;
    }
    textureStore(directory, antumbra_table_texel(entry), vec4(listed));
}
