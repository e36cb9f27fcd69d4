// All lights. It needs `Surface` and `reflectance`.
//
// Each pixel first lists the lights that reach it, 32 at a time, and then walks its own list. So neighbours
// under different lamps look up their shadows together, not in turn.

fn reaching(first: u32, receiver: AntumbraReceiver) -> u32 {
    var bits = 0u;
    for (var index = first; index < min(first + 32u, frame.light_count); index++) {
        let to_lamp = frame.lights[index].position - receiver.position;
        let range = frame.lights[index].range;
        let reaches = range == 0.0 || (dot(to_lamp, to_lamp) < range * range && dot(to_lamp, receiver.normal) > 0.0);
        bits |= u32(reaches) << (index - first);
    }
    return bits;
}

fn direct_light(surface: Surface) -> vec3f {
    var sum = vec3(0.0);
    var first = 0u;
    loop {
        var left = reaching(first, surface.receiver);
        loop {
            if left != 0u {
                let index = first + firstTrailingBit(left);
                let light = frame.lights[index];
                let arrives = arrival(light, surface.receiver.position);
                sum += light.color * arrives.w * reflectance(surface, arrives.xyz)
                    * antumbra_visibility_rgb(index, surface.receiver);
            }
            continuing {
                left &= left - 1u;
                break if left == 0u;
            }
        }
        continuing {
            first += 32u;
            break if first >= frame.light_count;
        }
    }
    return sum;
}
