// Bevy's lookups, once some light or camera keeps Bevy's shadows. A camera that has no records shows those.

fn antumbra_is_served() -> bool {
    return antumbra_has_records() && (antumbra_head().x & 1u) == 0u;
}

fn antumbra_is_bevys(name: u32) -> bool {
    return select(name != ANTUMBRA_OFF, name == ANTUMBRA_BEVY && antumbra_is_served(), antumbra_has_records());
}

fn antumbra_host_texel(texel: vec2u, layer: u32) -> f32 {
    let head = antumbra_head();
    if head.y == 0u {
        return antumbra_bound_texel(texel, layer);
    }
    let word = head.y + (layer * head.w + texel.y) * head.z + texel.x;
    return bitcast<f32>(antumbra_list_row(word / 4u)[word % 4u]);
}

fn fetch_point_shadow(lamp: u32, position: vec4f, normal: vec3f, pixel: vec2f) -> f32 {
    if antumbra_is_bevys(antumbra_lamp_name(lamp)) {
        return bevys_point_shadow(lamp, position, normal, pixel);
    }
    return antumbra_fetch(antumbra_lamp_name(lamp), position.xyz, normal, pixel);
}

fn fetch_spot_shadow(lamp: u32, position: vec4f, normal: vec3f, near: f32, pixel: vec2f) -> f32 {
    if antumbra_is_bevys(antumbra_lamp_name(lamp)) {
        return bevys_spot_shadow(lamp, position, normal, near, pixel);
    }
    return antumbra_fetch(antumbra_lamp_name(lamp), position.xyz, normal, pixel);
}

fn fetch_directional_shadow(sun: u32, position: vec4f, normal: vec3f, view_z: f32, pixel: vec2f) -> f32 {
    if antumbra_is_bevys(antumbra_sun_name(sun)) {
        return bevys_directional_shadow(sun, position, normal, view_z, pixel);
    }
    return antumbra_fetch(antumbra_sun_name(sun), position.xyz, normal, pixel);
}

fn antumbra_sun_in_haze(sun: u32, position: vec4f, to_eye: vec3f, view_z: f32, pixel: vec2f) -> f32 {
    if antumbra_is_bevys(antumbra_sun_name(sun)) {
        return bevys_directional_shadow(sun, position, to_eye, view_z, pixel);
    }
    return antumbra_in_haze(sun, position.xyz, to_eye, view_z);
}
