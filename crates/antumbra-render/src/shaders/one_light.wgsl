// The pass's own light. It needs `Surface` and `reflectance`.

fn direct_light(surface: Surface) -> Direct {
    let light = frame.lights[this_pass.light];
    // Looked up first, so that the lookup's registers are free again for a rectangle's edges.
    let visibility = antumbra_visibility_rgb(this_pass.light, surface.receiver);
    let arrives = arrival(light, surface.receiver.position, surface.receiver.normal);
    let unshadowed = light.color * arrives.irradiance * reflectance(surface, arrives);
    return Direct(unshadowed * visibility, unshadowed);
}
