// One light's visibility, as it is.

fn shade(receiver: AntumbraReceiver) -> vec3f {
    return vec3(antumbra_visibility(this_pass.light, receiver));
}
