// The samples of a sky's standing directions.

#import resolve/bindings

struct Sample {
    depth: f32,
    depth_per_pixel: f32,
    slope: vec2f,  // its surface's rise, in pixels' widths
    sums: vec2f,   // of the light that arrives, and of all; zeros where no surface is seen
}

// The most that a half holds.
const MOST_SLOPE = 6e4;

fn packed_sample(sample: Sample) -> vec4u {
    let slope = pack2x16float(clamp(sample.slope, vec2(-MOST_SLOPE), vec2(MOST_SLOPE)));
    return vec4(bitcast<vec2u>(vec2(sample.depth, sample.depth_per_pixel)), slope, pack2x16float(sample.sums));
}

fn sample_in(samples: texture_2d<u32>, at: vec2i) -> Sample {
    let words = textureLoad(samples, clamp(at, vec2(0), vec2i(textureDimensions(samples)) - 1), 0);
    return Sample(bitcast<f32>(words.x), bitcast<f32>(words.y), unpack2x16float(words.z), unpack2x16float(words.w));
}

// Its sample's pixel.
fn pixel_at(at: vec2i) -> vec2i {
    let stride = i32(result.lights[turn.first].sky_stride);
    return min(at * stride + stride / 2, vec2i(antumbra_frame.viewport.zw) - 1);
}

// In pixels' widths: how far a point misses a sample's plane. It lies `step` pixels from the sample.
fn miss_of(sample: Sample, step: vec2f, depth: f32) -> f32 {
    return abs((depth - sample.depth) / max(sample.depth_per_pixel, 1e-30) - dot(sample.slope, step));
}

// A sample that a point misses by this fraction of the way between samples counts half. By trial against the ray tracer.
const HALVING_MISS = 1.0;

fn agreement(miss: f32) -> f32 {
    let misses = min(miss / (HALVING_MISS * f32(result.lights[turn.first].sky_stride)), 1e3);
    return 1.0 / (1.0 + misses * misses * misses * misses);
}
