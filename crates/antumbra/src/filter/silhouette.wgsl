// Shadow edges rebuilt from the distance to the casters' silhouettes.
//
// Valient and Bujnak, "GPU friendly, anti-aliased, soft shadow mapping", SCCG 2005, sections 2.1.2 and 2.2.

@group(ANTUMBRA_GROUP) @binding(4) var antumbra_field: texture_2d_array<f32>;

// What the four texels around a place say about the nearest silhouette.
struct AntumbraEdge {
    known: bool,      // whether a silhouette that shadows the receiver lies near all four
    filtered: f32,    // the depth test alone, blended
    distance: f32,    // in texels, positive in shadow
    inward: vec2f,    // the unit direction in which it grows
    depth: f32,       // of the silhouette
}

fn antumbra_edge(site: AntumbraSite, step: vec2f) -> AntumbraEdge {
    let quad = antumbra_quad(site, step);
    let place = quad.corner * antumbra_frame.atlas_texel;
    let lit = antumbra_compare(site, quad.corner);
    let stored = textureGather(0, antumbra_field, antumbra_sampler, place, site.layer);
    let depths = textureGather(1, antumbra_field, antumbra_sampler, place, site.layer);
    // The depth test gives the sign, so the field can move an edge within a texel but never invent one.
    let distances = abs(stored) * (1.0 - 2.0 * lit);
    let gradient = vec2(dot(distances, ANTUMBRA_QUAD_U), dot(distances, ANTUMBRA_QUAD_V));
    // The receiver's own outline is a silhouette too, but lies in its plane.
    let blocks = depths > antumbra_thresholds(site, quad.corner) + abs(stored) * length(site.slope);
    // Neighbours on two sides of a true edge are at most a diagonal apart. Else it is a cut-out's, or hidden.
    let spread = abs(distances - distances.yzwx);
    let known = all(blocks) && all(spread < vec4(1.5));
    let inward = gradient * inverseSqrt(max(dot(gradient, gradient), 1e-12));
    return AntumbraEdge(known, dot(lit, quad.weights), dot(distances, quad.weights), inward, dot(depths, quad.weights));
}

// Equation 4's four quarters: where no silhouette is known the depth test decides, and elsewhere `by_distance`
// does. It may brighten a shadow only if light passes beyond the edge, or casters that overlap would leak.
fn antumbra_decide(site: AntumbraSite, step: vec2f, edge: AntumbraEdge, by_distance: f32) -> f32 {
    let beyond = antumbra_tap(site, step - edge.inward * (max(edge.distance, 0.0) + 1.0));
    let open = select(saturate(2.0 * beyond), 1.0, edge.filtered > 0.0);
    return select(edge.filtered, by_distance * open, edge.known);
}

fn antumbra_silhouette(site: AntumbraSite, receiver: AntumbraReceiver) -> f32 {
    let edge = antumbra_edge(site, vec2(0.0));
    let pixel = min(length(edge.inward * site.footprint), 2.0);
    let ramp = max(max(ANTUMBRA_SOFTNESS, pixel), 1e-3);
    return antumbra_decide(site, vec2(0.0), edge, saturate(0.5 - (edge.distance + ANTUMBRA_OUTWARD) / ramp));
}

// The share of a unit disc that lies beyond a straight edge at `distance` from its centre.
fn antumbra_disc_beyond(distance: f32) -> f32 {
    let x = clamp(distance, -1.0, 1.0);
    return (acos(x) - x * sqrt(1.0 - x * x)) / 3.14159265;
}

// The penumbra's radius, in texels, in a unit direction of the map.
fn antumbra_edge_penumbra(site: AntumbraSite, edge: AntumbraEdge) -> f32 {
    let world = site.spread * max(edge.depth - site.depth, 0.0) / site.per_unit;
    return select(0.0, world * length(site.du * edge.inward.x + site.dv * edge.inward.y), edge.known);
}

// The first sample is at the receiver. The others spread over part of the disc and each covers the rest, with
// shares whose squares add up to 1, so that the whole keeps the disc's width.
fn antumbra_silhouette_soft(site: AntumbraSite, receiver: AntumbraReceiver) -> f32 {
    let shares = select(vec2(0.6, 0.8), vec2(0.0, 1.0), ANTUMBRA_SAMPLES < 2.0);
    let widest = ANTUMBRA_FIELD_WIDTH - 1.0;
    var reach = 0.0;
    var direction = vec2(1.0, 0.0);
    var sum = 0.0;
    for (var sample = 0.0; sample < ANTUMBRA_SAMPLES; sample += 1.0) {
        let step = direction * reach * sqrt((sample + 0.5) / ANTUMBRA_SAMPLES);
        let edge = antumbra_edge(site, step);
        let penumbra = antumbra_edge_penumbra(site, edge);
        let radius = clamp(shares.y * penumbra, min(0.6 * length(edge.inward * site.footprint), 1.0) + 1e-3, widest);
        sum += antumbra_decide(site, step, edge, antumbra_disc_beyond(edge.distance / radius));
        reach = select(reach, min(shares.x * penumbra, widest), sample == 0.0);
        direction = antumbra_golden_turn(direction);
    }
    return sum / ANTUMBRA_SAMPLES;
}

// For pictures of the maps: the distance field, warm inside casters and cool outside.
fn antumbra_second_picture(grey: f32, texel: vec2u, layer: u32) -> vec3f {
    let field = textureLoad(antumbra_field, texel, layer, 0);
    let tint = select(vec3(0.1, 0.5, 1.0), vec3(1.0, 0.45, 0.1), field.x > 0.0);
    return mix(vec3(grey), tint, select(0.0, 1.0 - 0.8 * abs(field.x) / ANTUMBRA_FIELD_WIDTH, field.y >= 0.0));
}
