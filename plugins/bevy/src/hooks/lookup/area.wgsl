// Answers for the lights from which Bevy casts no shadow. `shaders.rs` puts the calls into its lighting.

// A rectangle's name is hidden in its range.
fn antumbra_rect_shadow(range: f32, receives: bool, position: vec4f, normal: vec3f, pixel: vec4f) -> vec3f {
    if !receives {
        return vec3(1.0);
    }
    let most = antumbra_fetch(bitcast<u32>(range) & ANTUMBRA_NAME_MASK, position.xyz, normal, pixel.xy);
    return most * antumbra_take_tint();
}

fn antumbra_sky_shadow(receives: bool, position: vec4f, normal: vec3f, pixel: vec4f) -> f32 {
    if !receives || !antumbra_is_served() {
        return 1.0;
    }
    let traits = antumbra_head().x;
    let strength = unpack2x16unorm(traits).y;
    if strength == 0.0 {
        return 1.0;
    }
    let most = antumbra_fetch((traits >> 1u) & ANTUMBRA_NAME_MASK, position.xyz, normal, pixel.xy);
    return mix(1.0, most * antumbra_take_tint().g, strength);
}
