// One light's visibility in red, green and blue, as it is.

fn shade(receiver: AntumbraReceiver) -> vec3f {
    return antumbra_visibility_rgb(this_pass.light, receiver);
}
