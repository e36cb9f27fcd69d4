// The filter takes twice the registers of all the rest, so it is left out of every pipeline that can do without.
// `depth_pipelines.rs` sets `ANTUMBRA_IN_DEPTH` and `ANTUMBRA_DEPTH_ONLY`, and `conditions.wesl` says the same for Bevy 0.20.

// The answer is below 0 for a point that the library has resolved.
fn antumbra_outside_depth(index: u32, position: vec3f, normal: vec3f, pixel: vec2f) -> f32 {
#ifdef DEFERRED_LIGHTING_PIPELINE
    return -1.0;
#else ifndef ANTUMBRA_IN_DEPTH
    return antumbra_filtered(index, position, normal, pixel);
#else ifdef STANDARD_MATERIAL_DIFFUSE_TRANSMISSION
    return antumbra_filtered_if_behind(index, position, normal, pixel);
#else
    return -1.0;
#endif
}

fn antumbra_is_depth_only() -> bool {
#ifdef ANTUMBRA_DEPTH_ONLY
    return true;
#else
    return false;
#endif
}
