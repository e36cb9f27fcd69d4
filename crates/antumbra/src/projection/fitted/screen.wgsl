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

// The height of a pixel, in world units.
fn pixel_size(distance: f32) -> f32 {
    let half_height = antumbra_frame.ray_origin[2] + antumbra_frame.ray_direction[2] * distance;
    return 2.0 * length(half_height.xyz) / antumbra_frame.viewport.w;
}
