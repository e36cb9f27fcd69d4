// Appended to Bevy's volumetric fog, whose lookups are its own. `SHADOWS` stands for the path of the other files' module.

fn antumbra_sun_in_fog(sun: u32, position: vec3f, uv: vec2f, depth: f32, layer: i32) -> f32 {
    let name = SHADOWS::antumbra_sun_name(sun);
    if SHADOWS::antumbra_is_bevys(name) {
        return sample_shadow_map_hardware(uv, depth, layer);
    }
    return SHADOWS::antumbra_in_fog(name, position, vec3(0.0));
}

fn antumbra_point_in_fog(lamp: u32, position: vec4f, pixel: vec2f) -> f32 {
    let name = SHADOWS::antumbra_lamp_name(lamp);
    if SHADOWS::antumbra_is_bevys(name) {
        return fetch_point_shadow_without_normal(lamp, position, pixel);
    }
    return SHADOWS::antumbra_in_fog(name, position.xyz, vec3(0.0));
}

fn antumbra_spot_in_fog(lamp: u32, position: vec4f, pixel: vec2f) -> f32 {
    let name = SHADOWS::antumbra_lamp_name(lamp);
    if SHADOWS::antumbra_is_bevys(name) {
        return fetch_spot_shadow_without_normal(lamp, position, pixel);
    }
    return SHADOWS::antumbra_in_fog(name, position.xyz, vec3(0.0));
}
