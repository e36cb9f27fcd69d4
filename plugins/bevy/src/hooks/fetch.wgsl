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

// `name` is what a light holds in place of its normal bias. A view that the library refused has no records.
fn antumbra_fetch(name: f32, receiver: AntumbraReceiver) -> f32 {
    if arrayLength(&view_bindings::cluster_offsets_and_counts.data) <= antumbra_clusters() {
        return 1.0;
    }
    return antumbra_visibility(u32(name), receiver);
}

fn antumbra_lamp_name(lamp: u32) -> f32 {
    return view_bindings::clustered_lights.data[lamp].shadow_normal_bias;
}

fn antumbra_sun_name(sun: u32) -> f32 {
    return view_bindings::lights.directional_lights[sun].shadow_normal_bias;
}

fn fetch_point_shadow(lamp: u32, position: vec4f, normal: vec3f, pixel: vec2f) -> f32 {
    return antumbra_fetch(antumbra_lamp_name(lamp), antumbra_surface(position.xyz, normal, pixel));
}

fn fetch_spot_shadow(lamp: u32, position: vec4f, normal: vec3f, near: f32, pixel: vec2f) -> f32 {
    return fetch_point_shadow(lamp, position, normal, pixel);
}

fn fetch_directional_shadow(sun: u32, position: vec4f, normal: vec3f, view_z: f32, pixel: vec2f) -> f32 {
    return antumbra_fetch(antumbra_sun_name(sun), antumbra_surface(position.xyz, normal, pixel));
}

fn antumbra_lamp_in_fog(lamp: u32, position: vec4f, pixel: vec2f) -> f32 {
    return antumbra_fetch(antumbra_lamp_name(lamp), antumbra_receiver_in_volume(position.xyz, pixel));
}

fn antumbra_sun_in_fog(sun: u32, position: vec3f, pixel: vec2f) -> f32 {
    return antumbra_fetch(antumbra_sun_name(sun), antumbra_receiver_in_volume(position, pixel));
}
