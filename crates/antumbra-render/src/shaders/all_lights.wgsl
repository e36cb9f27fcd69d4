// All lights. It needs `Surface` and `reflectance`.

fn direct_light(surface: Surface) -> vec3f {
    var sum = vec3(0.0);
    for (var index = 0u; index < frame.light_count; index++) {
        let light = frame.lights[index];
        let to_lamp = light.position - surface.receiver.position;
        if light.range == 0.0 || dot(to_lamp, to_lamp) < light.range * light.range {
            let arrives = arrival(light, surface.receiver.position);
            sum += light.color * arrives.w * reflectance(surface, arrives.xyz)
                * antumbra_visibility_rgb(index, surface.receiver);
        }
    }
    return sum;
}
