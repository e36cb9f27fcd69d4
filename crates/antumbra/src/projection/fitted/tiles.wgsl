// Reduces each tile of the depth buffer to the bins that it occupies, and finds where it is flat. A thread takes a patch
// of 4×4 pixels, and a workgroup 2×2 tiles.

#import projection/fitted/screen projection/fitted/regions depth_buffer/pixels
#const GROUP_TILES PATCH

@group(0) @binding(#tiles) var<storage, read_write> tiles: array<Tile>;

const TILE_PATCHES = TILE / PATCH;
const SIDE = GROUP_TILES * TILE_PATCHES;

// For each tile: the two words of its bins, the keys of its nearest and farthest distance, and its flat patches.
const TILE_SUMS = 5u;
var<workgroup> sums: array<atomic<u32>, TILE_SUMS * GROUP_TILES * GROUP_TILES>;

// Past the viewport, its last pixel serves.
fn clamped_depth(pixel: vec2u, sample: u32) -> f32 {
    let last = vec2u(antumbra_frame.viewport.zw) - 1u;
    return antumbra_load_depth(vec2u(antumbra_frame.viewport.xy) + min(pixel, last), sample);
}

fn row_of_depths(first: vec2u, sample: u32) -> vec4f {
    return vec4(
        clamped_depth(first, sample),
        clamped_depth(first + vec2(1u, 0u), sample),
        clamped_depth(first + vec2(2u, 0u), sample),
        clamped_depth(first + vec2(3u, 0u), sample),
    );
}

fn pixel_by_pixel(first: vec2u, count: u32) -> Tile {
    var tile = no_tile();
    for (var index = 0u; index < count; index++) {
        let pixel = first + vec2(index % PATCH, index / PATCH % PATCH);
        let depth = clamped_depth(pixel, index / (PATCH * PATCH));
        if depth != antumbra_frame.far_depth {
            let distance = antumbra_distance(antumbra_ndc(vec2f(pixel) + 0.5), depth);
            tile = united(tile, between(distance, distance));
        }
    }
    return tile;
}

struct Patch {
    depths: vec2f,  // the least and the greatest of what is drawn
    miss: f32,      // the most that a depth strays from one plane
}

fn read_patch(first: vec2u) -> Patch {
    var least = vec4(2.0);
    var most = vec4(-1.0);
    var misses = vec4(0.0);
    var corner = 0.0;
    for (var sample = 0u; sample < antumbra_depth_samples(); sample++) {
        let a = row_of_depths(first, sample);
        let b = row_of_depths(first + vec2(0u, 1u), sample);
        let c = row_of_depths(first + vec2(0u, 2u), sample);
        let d = row_of_depths(first + vec2(0u, 3u), sample);
        least = min(min(least, min(drawn_or(2.0, a), drawn_or(2.0, b))), min(drawn_or(2.0, c), drawn_or(2.0, d)));
        most = max(max(most, max(drawn_or(-1.0, a), drawn_or(-1.0, b))), max(drawn_or(-1.0, c), drawn_or(-1.0, d)));

        // On a plane, depth is affine across the screen, and a pixel's samples lie within one rise of each other.
        let rise = vec2(a.w - a.x, d.x - a.x) / 3.0;
        let top = a.x + rise.x * vec4(0.0, 1.0, 2.0, 3.0);
        let upper = max(abs(a - top), abs(b - top - rise.y));
        let lower = max(abs(c - top - 2.0 * rise.y), abs(d - top - 3.0 * rise.y));
        corner = select(corner, a.x, sample == 0u);
        misses = max(max(misses, vec4(abs(a.x - corner) - abs(rise.x) - abs(rise.y))), max(upper, lower));
    }
    return Patch(vec2(-greatest(-least), greatest(most)), greatest(misses));
}

fn drawn_or(otherwise: f32, depths: vec4f) -> vec4f {
    return select(depths, vec4(otherwise), depths == vec4(antumbra_frame.far_depth));
}

fn greatest(four: vec4f) -> f32 {
    return max(max(four.x, four.y), max(four.z, four.w));
}

// Most patches show one surface, whose least and greatest depth say all. The tile's `flat_patches` is 1 or 0.
fn reduce_patch(first: vec2u) -> Tile {
    let seen = read_patch(first);
    var tile = no_tile();
    if seen.depths.x > seen.depths.y {
        tile.flat_patches = 1u;
        return tile;
    }
    let point = point_at(vec2f(first), seen.depths.x);
    let other_end = antumbra_distance(antumbra_ndc(vec2f(first)), seen.depths.y);
    tile = between(min(point.distance, other_end), max(point.distance, other_end));
    if countOneBits(tile.bins.x) + countOneBits(tile.bins.y) > 2u || screen.is_oblique != 0u {
        tile = pixel_by_pixel(first, PATCH * PATCH * antumbra_depth_samples());
    }
    tile.flat_patches = u32(seen.miss < FLAT_TOLERANCE * depth_per_pixel_of(point));
    return tile;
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
    let first = TILE_SUMS * (local.y / TILE_PATCHES * GROUP_TILES + local.x / TILE_PATCHES);
    let number = dot(local.xy % TILE_PATCHES, vec2(1u, TILE_PATCHES));
    if number < TILE_SUMS {
        atomicStore(&sums[first + number], 0u);
    }
    workgroupBarrier();

    let seen = reduce_patch(id.xy * PATCH);
    let keys = rect_keys(vec4(seen.near, seen.near, seen.far, seen.far));
    atomicOr(&sums[first], seen.bins.x);
    atomicOr(&sums[first + 1u], seen.bins.y);
    atomicMax(&sums[first + 2u], keys.x);
    atomicMax(&sums[first + 3u], keys.z);
    atomicOr(&sums[first + 4u], seen.flat_patches << number);
    workgroupBarrier();

    let at = id.xy / TILE_PATCHES;
    if number == 0u && all(at < screen.tiles) {
        let bins = vec2(atomicLoad(&sums[first]), atomicLoad(&sums[first + 1u]));
        let ends = keys_rect(vec2(atomicLoad(&sums[first + 2u]), atomicLoad(&sums[first + 3u])).xxyy);
        let tile = with_volumes(Tile(bins, ends.x, ends.z, atomicLoad(&sums[first + 4u])), at);
        tiles[at.y * screen.tiles.x + at.x] = up_to(tile, antumbra_frame.shadow_distance);
    }
}
