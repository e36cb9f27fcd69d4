// Walks the occupied regions of one block of screen tiles, as one light sees them, and calls `visit` on each.
// A thread takes every few bins of one tile, so that a tile with many is no slower than the rest.

#import projection/fitted/screen projection/fitted/regions projection/search
#const MOST_GROUPS ANTUMBRA_SEARCH_ROOM BIN_STRIDE

struct Block {
    job: u32,
    place: u32,  // x in the low 16 bits, and y in the high
}

@group(0) @binding(#tiles) var<storage> tiles: array<Tile>;
@group(0) @binding(#blocks) var<storage> blocks: array<Block>;

// One bin of one tile, behind one face.
struct Region {
    light: u32,
    job: u32,       // the light's place among those fitted in this frame
    face: u32,
    bin: u32,
    ahead: f32,     // of the camera: the middle of the bin, or more in the last, which is open-ended
    rect: vec4f,    // least and greatest, in the face's coordinates
    farthest: f32,  // along the face's direction
    weight: f32,    // about how many of the tile's pixels it holds, as a fraction
}

// A box in the light's frame, measured from its origin.
struct Box {
    least: vec3f,
    most: vec3f,
}

// In pixels.
fn tile_side(light: AntumbraLight) -> u32 {
    return TILE * select(1u, screen.coarse_span, light.is_sky);
}

// How far a light's penumbra can reach along each of its axes, for each unit of the search's radius.
fn search_shape(light: AntumbraLight) -> vec3f {
    if light.is_rect {
        // Across a thin one, the filter still reads whole nodes.
        return vec3(max(light.half_sides / light.size, vec2(0.75)), 0.0);
    }
    return vec3(select(1.0, ANTUMBRA_SEARCH_ROOM, light.kind == ANTUMBRA_SUN));
}

// The box around a tile's cross-section at one distance, with room for the penumbra.
fn section(light: AntumbraLight, ndc: vec2f, distance: f32) -> Box {
    let axes = mat3x3(light.right, light.up, light.axis);
    let offset = antumbra_difference(antumbra_frame.eye, light.origin) + antumbra_seen(ndc, distance);
    let half_tile = f32(tile_side(light) + 2u) / antumbra_frame.viewport.zw;
    let across = (antumbra_frame.ray_origin[1] + antumbra_frame.ray_direction[1] * distance).xyz * half_tile.x;
    let down = (antumbra_frame.ray_origin[2] + antumbra_frame.ray_direction[2] * distance).xyz * half_tile.y;
    let rounding = 5e-7 * length(antumbra_frame.eye);
    let margin = antumbra_search_radius(light, offset, distance) * search_shape(light);
    let half_size = abs(across * axes) + abs(down * axes) + rounding + margin;
    return Box(offset * axes - half_size, offset * axes + half_size);
}

// A bit for each face that the box may lie behind.
fn faces_touched(light: AntumbraLight, box: Box) -> u32 {
    let nearest = abs(clamp(vec3(0.0), box.least, box.most));
    let others = max(nearest.yzx, nearest.zxy) / max(light.limit, 1e-9);
    let ahead = vec3u(box.most > others);
    let behind = vec3u(-box.least > others);
    let faces = dot(ahead, vec3(4u, 16u, 1u)) + dot(behind, vec3(8u, 32u, 2u));
    let center = (box.least + box.most) / 2.0;
    let in_cone = center.z - light.cos_cone * length(center) >= -distance(box.least, box.most);
    let lit = in_cone && length(nearest) <= light.range;
    return select(select(0u, faces & ((1u << light.faces) - 1u), lit), 1u, light.kind == ANTUMBRA_SUN);
}

fn face_rect(light: AntumbraLight, least: vec3f, most: vec3f) -> vec4f {
    let sides = vec4(least.xy, most.xy);
    let at_near = sides / max(least.z, light.depth.w);
    let at_far = sides / max(most.z, light.depth.w);
    let tangents = vec4(min(at_near.xy, at_far.xy), max(at_near.zw, at_far.zw));
    return select(clamp(tangents, vec4(-light.limit), vec4(light.limit)), sides, light.kind == ANTUMBRA_SUN);
}

@compute @workgroup_size(BLOCK, BLOCK)
fn walk(
    @builtin(workgroup_id) group: vec3u,
    @builtin(local_invocation_id) local: vec3u,
) {
    let number = group.y * MOST_GROUPS + group.x;
    let block = blocks[number];
    let at = vec2(block.place & 0xffffu, block.place >> 16u) * BLOCK + local.xy;
    let index = screen.jobs[min(block.job, MAX_JOBS - 1u)].light;
    let light = antumbra_unpacked_light(antumbra_frame.lights[index]);
    if number >= screen.block_count || any(at >= select(screen.tiles, screen.coarse_tiles, light.is_sky)) {
        return;
    }
    let tile = up_to(tiles[select(at.y * screen.tiles.x + at.x, coarse_index(at), light.is_sky)], light.shadow_distance);
    let ndc = antumbra_ndc((vec2f(at) + 0.5) * f32(tile_side(light)));
    let weight = 1.0 / f32(max(dot(countOneBits(tile.bins), vec2(1u)), 1u));

    const EVERY_FEW_BITS = 0xffffffffu / ((1u << BIN_STRIDE) - 1u);
    var left = tile.bins & vec2(EVERY_FEW_BITS << group.z);
    while any(left != vec2(0u)) {
        let bin = select(firstTrailingBit(left.x), 32u + firstTrailingBit(left.y), left.x == 0u);
        left &= select(vec2(left.x - 1u, ~0u), vec2(0u, left.y - 1u), left.x == 0u);
        let near = select(clamp(distance_of(f32(bin)), tile.near, tile.far), tile.near, bin == 0u);
        let far = select(clamp(distance_of(f32(bin + 1u)), tile.near, tile.far), tile.far, bin == BINS - 1u);
        let ahead = max(distance_of(f32(bin) + 0.5), select(0.0, far, bin == BINS - 1u));
        let front = section(light, ndc, near - antumbra_distance_error(near));
        let back = section(light, ndc, far + antumbra_distance_error(far));
        let box = Box(min(front.least, back.least), max(front.most, back.most));

        var faces = faces_touched(light, box);
        while faces != 0u {
            let face = firstTrailingBit(faces);
            faces &= faces - 1u;
            var least = to_face(face, box.least);
            var most = to_face(face, box.most);
            let along = select(vec2(least.z, most.z), -vec2(most.z, least.z), (face & 1u) == 1u);
            least.z = along.x;
            most.z = along.y;
            visit(
                light,
                Region(index, block.job, face, bin, ahead, face_rect(light, least, most), most.z, weight),
            );
        }
    }
}
