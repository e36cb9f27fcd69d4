// Shadow edges rebuilt from the distance to the casters' silhouettes.
//
// Valient and Bujnak, "GPU friendly, anti-aliased, soft shadow mapping", SCCG 2005, section 2.

#import filter/site
#const ANTUMBRA_FIELD_WIDTH

@group(ANTUMBRA_GROUP) @binding(#second_texture) var antumbra_field: texture_2d_array<f32>;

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
    let place = quad.corner * site.atlas_texel;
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

// For pictures of the maps: the distance field, warm inside casters and cool outside.
fn antumbra_second_picture(grey: f32, texel: vec2u, layer: u32) -> vec3f {
    let field = textureLoad(antumbra_field, texel, layer, 0);
    let tint = select(vec3(0.1, 0.5, 1.0), vec3(1.0, 0.45, 0.1), field.x > 0.0);
    return mix(vec3(grey), tint, select(0.0, 1.0 - 0.8 * abs(field.x) / ANTUMBRA_FIELD_WIDTH, field.y >= 0.0));
}
