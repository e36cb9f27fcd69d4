// A light that is its own sublight.

#choose method

fn antumbra_of_light(index: u32, light: AntumbraLight, receiver: AntumbraReceiver, incidence: AntumbraIncidence) -> AntumbraVisibility {
    return antumbra_unblocked(index, light, receiver, incidence);
}
