// Answers for Bevy's shadow lookups. It is appended to Bevy's module of those, and relies on that module's import of
// `view_bindings`. `bindings.rs` and `clusters.rs` fill what is read here.

// A light's name is its index in the library, or else one of these.
const ANTUMBRA_NAME_MASK = 511u;
const ANTUMBRA_OFF = 256u;
const ANTUMBRA_BEVY = 257u;

// The entries of Bevy's cluster list, after which the records lie. An empty list still has one.
fn antumbra_clusters() -> u32 {
    return max(view_bindings::lights.cluster_dimensions.w, 1u);
}

fn antumbra_list_row(row: u32) -> vec4u {
    return view_bindings::cluster_offsets_and_counts.data[row / 2u][row % 2u];
}

// The row between the clusters and the records. In x, bit 0 says that the camera's shadows are off; the next nine bits
// name its sky, and the high half is the share of the light that the sky's shadows can take. Then, if Bevy's maps have the
// atlas's binding: the word of the list at which a copy of the atlas starts, and its width and height.
fn antumbra_head() -> vec4u {
    return antumbra_list_row(2u * antumbra_clusters());
}

fn antumbra_host_record(index: u32) -> vec4u {
    return antumbra_list_row(2u * antumbra_clusters() + 1u + index);
}

fn antumbra_bound_texel(texel: vec2u, layer: u32) -> f32 {
    return textureLoad(view_bindings::directional_shadow_textures, texel, layer, 0);
}

// A camera that the library does not serve has none.
fn antumbra_has_records() -> bool {
    return arrayLength(&view_bindings::cluster_offsets_and_counts.data) > antumbra_clusters();
}

fn antumbra_lamp_name(lamp: u32) -> u32 {
    return bitcast<u32>(view_bindings::clustered_lights.data[lamp].shadow_normal_bias) & ANTUMBRA_NAME_MASK;
}

fn antumbra_sun_name(sun: u32) -> u32 {
    return bitcast<u32>(view_bindings::lights.directional_lights[sun].shadow_normal_bias) & ANTUMBRA_NAME_MASK;
}

// Bevy's lookups return one number. This holds the last one's colour, over that number, for its own lighting.
var<private> antumbra_last_tint: vec3f = vec3(1.0);

fn antumbra_take_tint() -> vec3f {
    let tint = antumbra_last_tint;
    antumbra_last_tint = vec3(1.0);
    return tint;
}

fn antumbra_fetch(index: u32, position: vec3f, normal: vec3f, pixel: vec2f) -> f32 {
    if !antumbra_is_served() {
        return 1.0;
    }
    let filtered = antumbra_outside_depth(index, position, normal, pixel);
    if filtered >= 0.0 {
        return filtered;
    }
    let receiver = antumbra_receiver_with_derivatives(position, vec3(0.0), vec3(0.0), normal, pixel);
    let color = antumbra_visibility_rgb(index, receiver);
    let most = max(color.r, max(color.g, color.b));
    antumbra_last_tint = select(vec3(1.0), color / most, most > 0.0);
    return most;
}

// Fog takes many steps, which smooth each other, so one tap serves each. `outward` leads off a surface, if there is one.
fn antumbra_in_fog(index: u32, position: vec3f, outward: vec3f) -> f32 {
    if !antumbra_is_served() {
        return 1.0;
    }
    return antumbra_visibility_at(index, position, outward);
}

// Distance fog asks at a surface whose normal it does not know. One that is seen and lit faces about halfway between.
//
// That surface's shadow stands for all the air before it, and far away it would cut holes in the glow. So, as in Bevy, it
// counts only as far as Bevy's cascades reach.
fn antumbra_in_haze(sun: u32, position: vec3f, to_eye: vec3f, view_z: f32) -> f32 {
    if get_cascade_index(sun, view_z) >= view_bindings::lights.directional_lights[sun].num_cascades {
        return 1.0;
    }
    let to_sun = view_bindings::lights.directional_lights[sun].direction_to_light;
    return antumbra_in_fog(antumbra_sun_name(sun), position, antumbra_unit(to_eye + to_sun));
}
