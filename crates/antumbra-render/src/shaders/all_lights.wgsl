// All lights. It needs `Surface` and `reflectance`.

fn direct_light(surface: Surface) -> Direct {
    var sum = Direct();
    for (var index = 0u; index < frame.light_count; index++) {
        let light = frame.lights[index];
        let to_lamp = light.position - surface.receiver.position;
        if light.range == 0.0 || dot(to_lamp, to_lamp) < light.range * light.range {
            let visibility = antumbra_visibility_rgb(index, surface.receiver);
            let arrives = arrival(light, surface.receiver.position, surface.receiver.normal);
            let unshadowed = light.color * arrives.irradiance * reflectance(surface, arrives);
            sum.shadowed += unshadowed * visibility;
            sum.unshadowed += unshadowed;
        }
    }
    return sum;
}
