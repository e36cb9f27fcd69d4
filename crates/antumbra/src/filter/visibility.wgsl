// The calls that a host makes.

#import filter/lookup_in_maps

// The share of a light that reaches a receiver, from 0 to 1, with no cosine or falloff. It is 0 where the
// surface faces away or is outside the light's range or cone, and 1 where no map covers it.
fn antumbra_visibility(index: u32, receiver: AntumbraReceiver) -> f32 {
    return antumbra_mean(antumbra_look_up(index, receiver));
}

// The same for red, green and blue, which differ only behind glass, and only if the settings ask for colour.
fn antumbra_visibility_rgb(index: u32, receiver: AntumbraReceiver) -> vec3f {
    return vec3(antumbra_look_up(index, receiver));
}
