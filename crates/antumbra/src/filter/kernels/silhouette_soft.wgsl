// A penumbra from the distance to the silhouette and the light's size.

#import filter/edge
#const ANTUMBRA_SAMPLES

// The share of a unit disc that lies beyond a straight edge at `distance` from its centre.
fn antumbra_disc_beyond(distance: f32) -> f32 {
    let x = clamp(distance, -1.0, 1.0);
    return (acos(x) - x * sqrt(1.0 - x * x)) / 3.14159265;
}

// The penumbra's radius, in texels, in a unit direction of the map.
fn antumbra_edge_penumbra(site: AntumbraSite, edge: AntumbraEdge) -> f32 {
    let world = site.emitter.spread * max(edge.depth - site.depth, 0.0) / site.per_unit;
    return select(0.0, world * length(site.du * edge.inward.x + site.dv * edge.inward.y), edge.known);
}

// The first sample is at the receiver. The others spread over part of the disc and each covers the rest, with
// shares whose squares add up to 1, so that the whole keeps the disc's width.
fn antumbra_filter(site: AntumbraSite, receiver: AntumbraReceiver) -> f32 {
    let shares = select(vec2(0.6, 0.8), vec2(0.0, 1.0), ANTUMBRA_SAMPLES < 2.0);
    let widest = ANTUMBRA_FIELD_WIDTH - 1.0;
    var reach = 0.0;
    var direction = vec2(1.0, 0.0);
    var sum = 0.0;
    for (var sample = 0.0; sample < ANTUMBRA_SAMPLES; sample += 1.0) {
        let step = direction * reach * sqrt((sample + 0.5) / ANTUMBRA_SAMPLES);
        let edge = antumbra_edge(site, step);
        let penumbra = antumbra_edge_penumbra(site, edge);
        let pixel = length(edge.inward * mat2x2(site.across, site.down));
        let radius = clamp(shares.y * penumbra, min(0.6 * pixel, 1.0) + 1e-3, widest);
        sum += antumbra_decide(site, step, edge, antumbra_disc_beyond(edge.distance / radius));
        reach = select(reach, min(shares.x * penumbra, widest), sample == 0.0);
        direction = antumbra_golden_turn(direction);
    }
    return sum / ANTUMBRA_SAMPLES;
}
