// The calls that a host makes.

#choose method

fn antumbra_share(index: u32, receiver: AntumbraReceiver) -> AntumbraShare {
    let light = antumbra_light(index);
    let incidence = antumbra_incidence(light, receiver);
    if light.kind == 0u || !incidence.reached {
        return AntumbraShare(f32(light.kind == 0u));
    }
    return antumbra_unblocked(index, light, receiver, incidence);
}

// The share of a light that reaches a receiver, from 0 to 1, with no cosine or falloff. It is 0 where the
// surface faces away or is outside the light's range or cone, and 1 where no map covers it.
fn antumbra_visibility(index: u32, receiver: AntumbraReceiver) -> f32 {
    return antumbra_mean(antumbra_share(index, receiver));
}

// The same for red, green and blue, which differ only behind glass, and only if the settings ask for colour.
fn antumbra_visibility_rgb(index: u32, receiver: AntumbraReceiver) -> vec3f {
    return vec3(antumbra_share(index, receiver));
}
