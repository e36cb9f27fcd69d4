// The host's depth buffer, with several samples a pixel.

#const DEPTH_GROUP

@group(DEPTH_GROUP) @binding(#host_depth) var antumbra_host_depth: texture_depth_multisampled_2d;

fn antumbra_depth_samples() -> u32 {
    return textureNumSamples(antumbra_host_depth);
}

fn antumbra_load_depth(pixel: vec2u, sample: u32) -> f32 {
    return textureLoad(antumbra_host_depth, pixel, sample);
}
