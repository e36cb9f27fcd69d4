// Bevy's lookups, while every light and camera has the library's shadows or none.

fn antumbra_is_served() -> bool {
    return antumbra_has_records();
}

fn antumbra_is_bevys(name: u32) -> bool {
    return false;
}

fn antumbra_host_texel(texel: vec2u, layer: u32) -> f32 {
    return antumbra_bound_texel(texel, layer);
}

fn fetch_point_shadow(lamp: u32, position: vec4f, normal: vec3f, pixel: vec2f) -> f32 {
    return antumbra_fetch(antumbra_lamp_name(lamp), position.xyz, normal, pixel);
}

fn fetch_spot_shadow(lamp: u32, position: vec4f, normal: vec3f, near: f32, pixel: vec2f) -> f32 {
    return fetch_point_shadow(lamp, position, normal, pixel);
}

fn fetch_directional_shadow(sun: u32, position: vec4f, normal: vec3f, view_z: f32, pixel: vec2f) -> f32 {
    return antumbra_fetch(antumbra_sun_name(sun), position.xyz, normal, pixel);
}

fn antumbra_sun_in_haze(sun: u32, position: vec4f, to_eye: vec3f, view_z: f32, pixel: vec2f) -> f32 {
    return antumbra_in_haze(sun, position.xyz, to_eye, view_z);
}
