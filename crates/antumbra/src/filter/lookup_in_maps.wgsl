// A light's visibility, from its maps.

#import filter/fade
#choose access method

// For a receiver that is in the light's range.
fn antumbra_in_range(
    index: u32,
    light: AntumbraLight,
    receiver: AntumbraReceiver,
    incidence: AntumbraIncidence,
) -> AntumbraVisibility {
    let fade = antumbra_fade(light, incidence.ahead);
    if !incidence.faces || fade == 1.0 {
        return AntumbraVisibility(fade);
    }
    return fade + (1.0 - fade) * antumbra_unblocked(index, light, receiver, incidence);
}

fn antumbra_look_up(index: u32, receiver: AntumbraReceiver) -> AntumbraVisibility {
    let light = antumbra_light(index);
    let incidence = antumbra_incidence(light, receiver);
    if light.kind == 0u || !(incidence.faces && incidence.is_in_range) {
        return AntumbraVisibility(f32(light.kind == 0u));
    }
    return antumbra_in_range(index, light, receiver, incidence);
}
