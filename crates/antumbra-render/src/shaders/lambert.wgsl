// White Lambert surfaces: the least shading that uses the shadows.

struct Surface {
    receiver: AntumbraReceiver,
}

fn reflectance(surface: Surface, arrives: Arrival) -> vec3f {
    return vec3(1.0);
}

fn shade(receiver: AntumbraReceiver) -> vec3f {
    return direct_light(Surface(receiver)).shadowed;
}
