// The call that a host makes.

#import filter/site
#choose route kernel

// The map that serves a receiver, negative if there is none; and how far it has faded into the next.
fn antumbra_find_map(
    index: u32,
    light: AntumbraLight,
    receiver: AntumbraReceiver,
    incidence: AntumbraIncidence,
) -> vec2f {
    let distance = dot(antumbra_difference(receiver.position, antumbra_scene().eye), antumbra_scene().forward);
    return select(vec2(-1.0, 0.0), antumbra_route(index, light, incidence.offset, distance), light.map_count > 0u);
}

// The share of a light that reaches a receiver, from 0 to 1, with no cosine or falloff. It is 0 where the
// surface faces away or is outside the light's range or cone, and 1 where no map covers it.
fn antumbra_visibility(index: u32, receiver: AntumbraReceiver) -> f32 {
    let light = antumbra_light(index);
    if light.kind == 0u {
        return 1.0;
    }
    let incidence = antumbra_incidence(light, receiver);
    if !incidence.reached {
        return 0.0;
    }
    let route = antumbra_find_map(index, light, receiver, incidence);
    var shadow = 0.0;
    var weight = 1.0 - route.y;
    for (var map = route.x; map >= 0.0; map = select(-1.0, map + 1.0, map == route.x && route.y > 0.0)) {
        let site = antumbra_site(light, index, u32(map), receiver, incidence);
        if site.inside {
            shadow += weight * (1.0 - antumbra_filter(site, receiver));
        }
        weight = route.y;
    }
    return saturate(1.0 - shadow);
}
