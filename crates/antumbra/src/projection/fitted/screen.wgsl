// The screen's tiles, and the bins that distance from the camera is sorted into.

#import records depth_buffer/rays projection/fitted/tile
#const TILE BLOCK BINS MAX_VOLUMES MAX_JOBS

struct Volume {
    rect: vec4f,  // least and greatest normalised device coordinates
    near: f32,
    far: f32,
}

// A light to fit.
struct FitJob {
    light: u32,
    follows_on: u32,  // whether its maps should stay where they lay, if that will do
    is_pinned: u32,   // whether each face must have just the map of its own number
    is_still: u32,    // whether only the jitter changed since the last frame
}

struct Screen {
    bin_scale: f32,
    bin_offset: f32,
    is_linear: u32,   // bins are even in distance for an orthographic camera, else in its logarithm
    is_oblique: u32,  // whether a depth means different distances across the screen
    tiles: vec2u,
    block_count: u32,
    volume_count: u32,
    coarse_tiles: vec2u,  // which follow the others, for a sky
    coarse_span: u32,     // tiles on a side of one
    volumes: array<Volume, MAX_VOLUMES>,
    jobs: array<FitJob, MAX_JOBS>,
}

@group(0) @binding(#frame) var<uniform> antumbra_frame: AntumbraFrame;
@group(0) @binding(#screen) var<uniform> screen: Screen;

fn bin_of(distance: f32) -> f32 {
    return select(log2(max(distance, 1e-30)), distance, screen.is_linear != 0u) * screen.bin_scale + screen.bin_offset;
}

fn distance_of(bin: f32) -> f32 {
    let along = (bin - screen.bin_offset) / screen.bin_scale;
    return select(exp2(min(along, 96.0)), along, screen.is_linear != 0u);
}

// A shader's own position and the one rebuilt from depth can fall on different sides of a bin's edge.
// In bins: about a thousandth of the distance or more, which is far above a float's rounding.
const BIN_SLACK = 0.02;

// All that lies between two distances. The first and the last bin are open-ended.
fn between(near: f32, far: f32) -> Tile {
    let low = u32(clamp(bin_of(near) - BIN_SLACK, 0.0, f32(BINS - 1u)));
    let high = u32(clamp(bin_of(far) + BIN_SLACK, 0.0, f32(BINS - 1u)));
    let from_low = select(vec2(0u, ~0u << (low & 31u)), vec2(~0u << (low & 31u), ~0u), low < 32u);
    let to_high = select(vec2(~0u, ~0u >> (31u - (high & 31u))), vec2(~0u >> (31u - (high & 31u)), 0u), high < 32u);
    return Tile(from_low & to_high, near, far, 0u);
}

fn no_tile() -> Tile {
    return Tile(vec2(0u), ANTUMBRA_HUGE, -ANTUMBRA_HUGE, 0u);
}

fn united(a: Tile, b: Tile) -> Tile {
    return Tile(a.bins | b.bins, min(a.near, b.near), max(a.far, b.far), a.flat_patches);
}

fn coarse_index(at: vec2u) -> u32 {
    return screen.tiles.x * screen.tiles.y + at.y * screen.coarse_tiles.x + at.x;
}

fn up_to(tile: Tile, distance: f32) -> Tile {
    let far = min(tile.far, distance);
    if tile.near > far {
        return no_tile();
    }
    return Tile(tile.bins & between(tile.near, far).bins, tile.near, far, tile.flat_patches);
}
