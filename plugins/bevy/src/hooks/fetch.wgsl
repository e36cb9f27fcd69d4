// Bevy's shadow lookups, answered by Antumbra. It is appended to `bevy_pbr::shadows`, and relies on that module's
// import of `view_bindings`. bindings.rs and clusters.rs fill what is read here.

// The entries of Bevy's cluster list, after which the records lie. An empty list still has one.
fn antumbra_clusters() -> u32 {
    return max(view_bindings::lights.cluster_dimensions.w, 1u);
}

fn antumbra_host_record(index: u32) -> vec4u {
    return view_bindings::cluster_offsets_and_counts.data[antumbra_clusters() + index / 2u][index % 2u];
}

fn antumbra_host_texel(texel: vec2u, layer: u32) -> f32 {
    return textureLoad(view_bindings::directional_shadow_textures, texel, layer, 0);
}

// A view that the library refused has none.
fn antumbra_has_records() -> bool {
    return arrayLength(&view_bindings::cluster_offsets_and_counts.data) > antumbra_clusters();
}

// A light holds its index in the library in place of its normal bias.
fn antumbra_lamp_index(lamp: u32) -> u32 {
    return u32(view_bindings::clustered_lights.data[lamp].shadow_normal_bias);
}

fn antumbra_sun_index(sun: u32) -> u32 {
    return u32(view_bindings::lights.directional_lights[sun].shadow_normal_bias);
}

// Bevy's lookups return one number. This holds the last one's colour, over that number, for its own lighting.
var<private> antumbra_last_tint: vec3f = vec3(1.0);

fn antumbra_take_tint() -> vec3f {
    let tint = antumbra_last_tint;
    antumbra_last_tint = vec3(1.0);
    return tint;
}

fn antumbra_fetch(index: u32, position: vec3f, normal: vec3f, pixel: vec2f) -> f32 {
    if !antumbra_has_records() {
        return 1.0;
    }
    let filtered = antumbra_outside_prepass(index, position, normal, pixel);
    if filtered >= 0.0 {
        return filtered;
    }
    let receiver = antumbra_receiver_with_derivatives(position, vec3(0.0), vec3(0.0), normal, pixel);
    let color = antumbra_visibility_rgb(index, receiver);
    let most = max(color.r, max(color.g, color.b));
    antumbra_last_tint = select(vec3(1.0), color / most, most > 0.0);
    return most;
}

fn fetch_point_shadow(lamp: u32, position: vec4f, normal: vec3f, pixel: vec2f) -> f32 {
    return antumbra_fetch(antumbra_lamp_index(lamp), position.xyz, normal, pixel);
}

fn fetch_spot_shadow(lamp: u32, position: vec4f, normal: vec3f, near: f32, pixel: vec2f) -> f32 {
    return fetch_point_shadow(lamp, position, normal, pixel);
}

fn fetch_directional_shadow(sun: u32, position: vec4f, normal: vec3f, view_z: f32, pixel: vec2f) -> f32 {
    return antumbra_fetch(antumbra_sun_index(sun), position.xyz, normal, pixel);
}

// Fog takes many steps, which smooth each other, so one tap serves each. `outward` leads off a surface, if there is one.
fn antumbra_in_fog(index: u32, position: vec3f, outward: vec3f) -> f32 {
    if !antumbra_has_records() {
        return 1.0;
    }
    return antumbra_visibility_at(index, position, outward);
}

fn antumbra_lamp_in_fog(lamp: u32, position: vec4f, pixel: vec2f) -> f32 {
    return antumbra_in_fog(antumbra_lamp_index(lamp), position.xyz, vec3(0.0));
}

fn antumbra_sun_in_fog(sun: u32, position: vec3f) -> f32 {
    return antumbra_in_fog(antumbra_sun_index(sun), position, vec3(0.0));
}

// Distance fog asks at a surface whose normal it does not know. One that is seen and lit faces about halfway between.
fn antumbra_sun_in_haze(sun: u32, position: vec3f, to_eye: vec3f) -> f32 {
    let to_sun = view_bindings::lights.directional_lights[sun].direction_to_light;
    return antumbra_in_fog(antumbra_sun_index(sun), position, antumbra_unit(to_eye + to_sun));
}
