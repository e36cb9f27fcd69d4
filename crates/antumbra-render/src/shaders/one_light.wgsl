// The pass's own light. It needs `Surface` and `reflectance`.

fn direct_light(surface: Surface) -> Direct {
    let light = frame.lights[this_pass.light];
    let arrives = arrival(light, surface.receiver.position, surface.receiver.normal);
    let unshadowed = light.color * arrives.irradiance * reflectance(surface, arrives);
    return Direct(unshadowed * antumbra_visibility_rgb(this_pass.light, surface.receiver), unshadowed);
}
