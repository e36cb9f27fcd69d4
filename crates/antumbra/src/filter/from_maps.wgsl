// The answer of the maps alone.

#import filter/site filter/find_map
#choose kernel tint
#const ANTUMBRA_MAY_BLEND

fn antumbra_in_map(
    index: u32,
    number: f32,
    light: AntumbraLight,
    receiver: AntumbraReceiver,
    incidence: AntumbraIncidence,
) -> AntumbraVisibility {
    let site = antumbra_site(light, index, u32(max(number, 0.0)), receiver, incidence);
    if number < 0.0 || !site.inside || site.is_self_shadowed {
        return AntumbraVisibility(f32(number < 0.0 || !site.inside));
    }
    return antumbra_tinted(antumbra_filter(site, receiver), site, light, receiver);
}

fn antumbra_unblocked(
    index: u32,
    light: AntumbraLight,
    receiver: AntumbraReceiver,
    incidence: AntumbraIncidence,
) -> AntumbraVisibility {
    let route = antumbra_find_map(index, light, incidence);
    // Only cascades fade into each other, and a loop keeps far more registers alive than one lookup does.
    if !ANTUMBRA_MAY_BLEND {
        return saturate(antumbra_in_map(index, route.x, light, receiver, incidence));
    }
    var shadow = AntumbraVisibility(0.0);
    var weight = 1.0 - route.y;
    for (var map = route.x; map >= 0.0; map = select(-1.0, map + 1.0, map == route.x && route.y > 0.0)) {
        shadow += weight * (1.0 - antumbra_in_map(index, map, light, receiver, incidence));
        weight = route.y;
    }
    return saturate(1.0 - shadow);
}

fn antumbra_has_given_up() -> bool {
    return false;
}

fn antumbra_tests_triangles(index: u32, receiver: AntumbraReceiver) -> bool {
    return false;
}
