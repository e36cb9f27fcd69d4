// A light's visibility, from its maps.

#import filter/fade
#choose access sublights sky

// A rectangle's other parts may face what its first does not.
fn antumbra_may_face(incidence: AntumbraIncidence) -> bool {
    return incidence.faces || incidence.emitter.is_rect;
}

// For a receiver that is in the light's range.
fn antumbra_in_range(
    index: u32,
    light: AntumbraLight,
    receiver: AntumbraReceiver,
    incidence: AntumbraIncidence,
) -> AntumbraVisibility {
    let fade = antumbra_fade(light, incidence.ahead);
    if !antumbra_may_face(incidence) || fade == 1.0 {
        return AntumbraVisibility(fade);
    }
    return fade + (1.0 - fade) * antumbra_of_light(index, light, receiver, incidence);
}

fn antumbra_look_up(index: u32, receiver: AntumbraReceiver) -> AntumbraVisibility {
    let light = antumbra_light(index);
    let incidence = antumbra_incidence(light, receiver);
    if ANTUMBRA_MAY_BE_SKY && light.is_sky {
        return AntumbraVisibility(mix(antumbra_of_sky(index, light, receiver), 1.0, antumbra_fade(light, incidence.ahead)));
    }
    if light.kind == 0u || !(antumbra_may_face(incidence) && incidence.is_in_range) {
        return AntumbraVisibility(f32(light.kind == 0u));
    }
    return antumbra_in_range(index, light, receiver, incidence);
}
