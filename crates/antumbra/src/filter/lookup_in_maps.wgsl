// A light's visibility, from its maps.

#choose method

fn antumbra_look_up(index: u32, receiver: AntumbraReceiver) -> AntumbraVisibility {
    let light = antumbra_light(index);
    let incidence = antumbra_incidence(light, receiver);
    if light.kind == 0u || !(incidence.faces && incidence.is_in_range) {
        return AntumbraVisibility(f32(light.kind == 0u));
    }
    return antumbra_unblocked(index, light, receiver, incidence);
}
