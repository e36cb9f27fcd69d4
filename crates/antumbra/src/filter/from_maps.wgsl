// The answer of the maps alone.

#import filter/site filter/find_map
#choose kernel tint

fn antumbra_unblocked(
    index: u32,
    light: AntumbraLight,
    receiver: AntumbraReceiver,
    incidence: AntumbraIncidence,
) -> AntumbraShare {
    let route = antumbra_find_map(index, light, receiver, incidence);
    var shadow = AntumbraShare(0.0);
    var weight = 1.0 - route.y;
    for (var map = route.x; map >= 0.0; map = select(-1.0, map + 1.0, map == route.x && route.y > 0.0)) {
        let site = antumbra_site(light, index, u32(map), receiver, incidence);
        if site.inside {
            shadow += weight * (1.0 - antumbra_tinted(antumbra_filter(site, receiver), site, light, receiver));
        }
        weight = route.y;
    }
    return saturate(1.0 - shadow);
}

fn antumbra_tests_triangles(index: u32, receiver: AntumbraReceiver) -> bool {
    return false;
}
