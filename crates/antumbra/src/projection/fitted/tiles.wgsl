// Reduces each tile of the depth buffer to the bins that it occupies.

#import projection/fitted/screen
#choose depth_buffer

@group(0) @binding(3) var<storage, read_write> tiles: array<Tile>;

// The bits from one bin to another. The first and the last bin are open-ended.
fn bits(first: f32, last: f32) -> vec2u {
    let low = u32(clamp(first, 0.0, 63.0));
    let high = u32(clamp(last, 0.0, 63.0));
    let from_low = select(vec2(0u, ~0u << (low & 31u)), vec2(~0u << (low & 31u), ~0u), low < 32u);
    let to_high = select(vec2(~0u, ~0u >> (31u - (high & 31u))), vec2(~0u >> (31u - (high & 31u)), 0u), high < 32u);
    return from_low & to_high;
}

// A shader's own position and the one rebuilt from depth can fall on different sides of a bin's edge.
const BIN_SLACK = 0.02;

fn grown(tile: Tile, near: f32, far: f32) -> Tile {
    return Tile(
        tile.bins | bits(bin_of(near) - BIN_SLACK, bin_of(far) + BIN_SLACK),
        min(tile.near, near),
        max(tile.far, far),
    );
}

@compute @workgroup_size(BLOCK, BLOCK)
fn reduce(@builtin(global_invocation_id) id: vec3u) {
    if any(id.xy >= screen.tiles) {
        return;
    }
    let first = id.xy * TILE;
    let last = vec2u(antumbra_frame.viewport.zw) - 1u;
    let origin = vec2u(antumbra_frame.viewport.xy);
    var tile = Tile(vec2(0u), ANTUMBRA_HUGE, -ANTUMBRA_HUGE);
    for (var index = 0u; index < TILE * TILE * antumbra_depth_samples(); index++) {
        let pixel = min(first + vec2(index % TILE, index / TILE % TILE), last);
        let depth = antumbra_load_depth(origin + pixel, index / (TILE * TILE));
        if depth != antumbra_frame.far_depth {
            let distance = antumbra_distance(antumbra_ndc(vec2f(pixel) + 0.5), depth);
            tile = grown(tile, distance, distance);
        }
    }

    let top_left = antumbra_ndc(vec2f(first));
    let bottom_right = antumbra_ndc(vec2f(first + TILE));
    for (var index = 0u; index < screen.volume_count; index++) {
        let volume = screen.volumes[index];
        if all(volume.rect.xy <= vec2(bottom_right.x, top_left.y))
            && all(volume.rect.zw >= vec2(top_left.x, bottom_right.y)) {
            tile = grown(tile, volume.distances.x, volume.distances.y);
        }
    }
    tiles[id.y * screen.tiles.x + id.x] = tile;
}
