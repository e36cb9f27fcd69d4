// Reduces each tile of the depth buffer to the bins that it occupies. A thread takes a patch of 4×4 pixels, and a
// workgroup 2×2 tiles.

#import projection/fitted/screen projection/fitted/regions
#choose depth_buffer
#const GROUP_TILES

@group(0) @binding(#tiles) var<storage, read_write> tiles: array<Tile>;

const PATCH = 4u;
const TILE_PATCHES = TILE / PATCH;
const SIDE = GROUP_TILES * TILE_PATCHES;

// For each tile: the two words of its bins, and the keys of its nearest and farthest distance.
var<workgroup> sums: array<atomic<u32>, 4u * GROUP_TILES * GROUP_TILES>;

fn united(a: Tile, b: Tile) -> Tile {
    return Tile(a.bins | b.bins, min(a.near, b.near), max(a.far, b.far));
}

fn depth_at(pixel: vec2u, sample: u32) -> f32 {
    let last = vec2u(antumbra_frame.viewport.zw) - 1u;
    return antumbra_load_depth(vec2u(antumbra_frame.viewport.xy) + min(pixel, last), sample);
}

fn pixel_by_pixel(first: vec2u, count: u32) -> Tile {
    var tile = no_tile();
    for (var index = 0u; index < count; index++) {
        let pixel = first + vec2(index % PATCH, index / PATCH % PATCH);
        let depth = depth_at(pixel, index / (PATCH * PATCH));
        if depth != antumbra_frame.far_depth {
            let distance = antumbra_distance(antumbra_ndc(vec2f(pixel) + 0.5), depth);
            tile = united(tile, between(distance, distance));
        }
    }
    return tile;
}

// Most patches show one surface, whose least and greatest depth say all.
fn reduce_patch(first: vec2u) -> Tile {
    var least = vec4(2.0);
    var most = vec4(-1.0);
    for (var row = 0u; row < PATCH * antumbra_depth_samples(); row++) {
        let start = first + vec2(0u, row % PATCH);
        let sample = row / PATCH;
        let depths = vec4(
            depth_at(start, sample),
            depth_at(start + vec2(1u, 0u), sample),
            depth_at(start + vec2(2u, 0u), sample),
            depth_at(start + vec2(3u, 0u), sample),
        );
        let is_drawn = depths != vec4(antumbra_frame.far_depth);
        least = select(least, min(least, depths), is_drawn);
        most = select(most, max(most, depths), is_drawn);
    }
    let depths = vec2(min(min(least.x, least.y), min(least.z, least.w)), max(max(most.x, most.y), max(most.z, most.w)));
    if depths.x > depths.y {
        return no_tile();
    }
    let ndc = antumbra_ndc(vec2f(first));
    let ends = vec2(antumbra_distance(ndc, depths.x), antumbra_distance(ndc, depths.y));
    let whole = between(min(ends.x, ends.y), max(ends.x, ends.y));
    if countOneBits(whole.bins.x) + countOneBits(whole.bins.y) <= 2u && screen.is_oblique == 0u {
        return whole;
    }
    return pixel_by_pixel(first, PATCH * PATCH * antumbra_depth_samples());
}

fn with_volumes(seen: Tile, at: vec2u) -> Tile {
    var tile = seen;
    let top_left = antumbra_ndc(vec2f(at * TILE));
    let bottom_right = antumbra_ndc(vec2f((at + 1u) * TILE));
    for (var index = 0u; index < screen.volume_count; index++) {
        let volume = screen.volumes[index];
        if all(volume.rect.xy <= vec2(bottom_right.x, top_left.y))
            && all(volume.rect.zw >= vec2(top_left.x, bottom_right.y)) {
            tile = united(tile, between(volume.near, volume.far));
        }
    }
    return tile;
}

@compute @workgroup_size(SIDE, SIDE)
fn reduce(@builtin(global_invocation_id) id: vec3u, @builtin(local_invocation_id) local: vec3u) {
    let first = 4u * (local.y / TILE_PATCHES * GROUP_TILES + local.x / TILE_PATCHES);
    atomicStore(&sums[first + local.x % 4u], 0u);
    workgroupBarrier();

    let seen = reduce_patch(id.xy * PATCH);
    let keys = rect_keys(vec4(seen.near, seen.near, seen.far, seen.far));
    atomicOr(&sums[first], seen.bins.x);
    atomicOr(&sums[first + 1u], seen.bins.y);
    atomicMax(&sums[first + 2u], keys.x);
    atomicMax(&sums[first + 3u], keys.z);
    workgroupBarrier();

    let at = id.xy / TILE_PATCHES;
    if all(local.xy % TILE_PATCHES == vec2(0u)) && all(at < screen.tiles) {
        let bins = vec2(atomicLoad(&sums[first]), atomicLoad(&sums[first + 1u]));
        let ends = keys_rect(vec2(atomicLoad(&sums[first + 2u]), atomicLoad(&sums[first + 3u])).xxyy);
        let tile = with_volumes(Tile(bins, ends.x, ends.z), at);
        tiles[at.y * screen.tiles.x + at.x] = up_to(tile, antumbra_frame.shadow_distance);
    }
}
