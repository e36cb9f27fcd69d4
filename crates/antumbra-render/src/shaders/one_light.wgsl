// The pass's own light. It needs `Surface` and `reflectance`.

fn direct_light(surface: Surface) -> vec3f {
    let light = frame.lights[this_pass.light];
    let arrives = arrival(light, surface.receiver.position);
    return light.color * arrives.w * reflectance(surface, arrives.xyz)
        * antumbra_visibility_rgb(this_pass.light, surface.receiver);
}
