// Percentage-closer soft shadows, after Fernando, 2005: one disc, as wide as the mean blocker's penumbra.

#import filter/soft/blockers filter/soft/spiral filter/see_through

fn antumbra_pcss(site: AntumbraSite, receiver: AntumbraReceiver) -> f32 {
    let texels_from_world = antumbra_texels_from_world(site);
    let radius = antumbra_penumbra(site, texels_from_world);
    var spiral = antumbra_spiral(site, texels_from_world * radius, antumbra_least_radius(site, receiver));
    var sum = 0.0;
    for (; spiral.pair < spiral.pairs; spiral = antumbra_next_pair(spiral)) {
        let pair = antumbra_pair(spiral);
        var raised = site;
        raised.depth += ANTUMBRA_NEIGHBOUR_RADIUS * pair.tap_radius * radius / max(site.emitter.spread, 1e-9) * site.per_unit;
        sum += pair.weight * (antumbra_tap(raised, pair.step) + antumbra_tap(raised, -pair.step));
    }
    return antumbra_sharpened(site, sum / (2.0 * spiral.pairs), 2.0 * spiral.radius);
}
