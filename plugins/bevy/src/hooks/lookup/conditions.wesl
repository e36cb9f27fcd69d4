// `conditions.wgsl`, for Bevy 0.20.

fn antumbra_outside_depth(index: u32, position: vec3f, normal: vec3f, pixel: vec2f) -> f32 {
    @if(!DEFERRED_LIGHTING_PIPELINE && !ANTUMBRA_IN_DEPTH)
    return antumbra_filtered(index, position, normal, pixel);
    @elif(STANDARD_MATERIAL_DIFFUSE_TRANSMISSION)
    return antumbra_filtered_if_behind(index, position, normal, pixel);
    @else
    return -1.0;
}

fn antumbra_is_depth_only() -> bool {
    @if(ANTUMBRA_DEPTH_ONLY)
    return true;
    @else
    return false;
}
