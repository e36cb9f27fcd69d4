// The screen's tiles, and the bins that distance from the camera is sorted into.

#import records depth_buffer/rays
#const TILE BLOCK BINS MAX_VOLUMES

struct Volume {
    rect: vec4f,       // least and greatest normalised device coordinates
    distances: vec4f,  // least and greatest, in x and y
}

struct Screen {
    bin_scale: f32,
    bin_offset: f32,
    linear: u32,       // bins are even in distance for an orthographic camera, else in its logarithm
    volume_count: u32,
    tiles: vec2u,
    block_count: u32,
    light_count: u32,
    volumes: array<Volume, MAX_VOLUMES>,
}

// A tile that shows a near pole against a far wall occupies two bins, and nothing between them.
struct Tile {
    bins: vec2u,       // a bit for each
    near: f32,
    far: f32,
}

@group(0) @binding(1) var<uniform> antumbra_frame: AntumbraFrame;
@group(0) @binding(2) var<uniform> screen: Screen;

fn bin_of(distance: f32) -> f32 {
    return select(log2(max(distance, 1e-30)), distance, screen.linear != 0u) * screen.bin_scale + screen.bin_offset;
}

fn distance_of(bin: f32) -> f32 {
    let along = (bin - screen.bin_offset) / screen.bin_scale;
    return select(exp2(min(along, 96.0)), along, screen.linear != 0u);
}

// The height of a pixel, in world units.
fn pixel_size(distance: f32) -> f32 {
    let half_height = antumbra_frame.ray_origin[2] + antumbra_frame.ray_direction[2] * distance;
    return 2.0 * length(half_height.xyz) / antumbra_frame.viewport.w;
}
