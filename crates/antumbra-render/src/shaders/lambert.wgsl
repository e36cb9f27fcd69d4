// White Lambert surfaces: the least shading that uses the shadows.

struct Surface {
    receiver: AntumbraReceiver,
}

fn reflectance(surface: Surface, to_light: vec3f) -> vec3f {
    return vec3(max(dot(surface.receiver.normal, to_light), 0.0));
}

fn shade(receiver: AntumbraReceiver) -> vec3f {
    return direct_light(Surface(receiver));
}
