// How a light's disc, or its rectangle, looks in a map. A blocker's *radius* is that of its penumbra, in texels of the mean size.

#import filter/site maps/pyramid/node

// A level's layer has radii of this many nodes, up to twice as many. Fewer would show the nodes in a slanted edge.
const ANTUMBRA_LAYER_NODES = 2.0;
// The radius in texels from which level 0 takes over from the narrow filter.
const ANTUMBRA_WIDE_RADIUS = ANTUMBRA_LAYER_NODES * f32(ANTUMBRA_NODE_TEXELS);
// Neighbouring layers fade into each other within this share of the radius that parts them; by trial.
const ANTUMBRA_LAYER_FADE = 0.1;
// The top level's layer ends here: where its disc spans the three by three nodes that are searched for it.
const ANTUMBRA_WIDEST_RADIUS = 1600.0;

struct AntumbraDisc {
    texels_from_round: mat2x2f,  // from a step across the light, in texels of the mean size, to one in the map
    round_from_texels: mat2x2f,
    extent: vec2f,               // of a unit disc in the map
    elongation: f32,             // of a rectangle: its mean radius over its least
    texels_per_depth: f32,
    radius_per_depth: f32,
    widest: f32,                 // the radius up to which the map holds blockers
}

fn antumbra_disc(site: AntumbraSite) -> AntumbraDisc {
    let from_world = antumbra_texels_from_world(site);
    let density = sqrt(max(abs(determinant(from_world)), 1e-30));
    let shape = from_world * (1.0 / density);
    var extent = vec2(shape[0].x, length(vec2(shape[0].y, shape[1].y)));
    var elongation = 1.0;
    if site.emitter.is_rect {
        extent = abs(shape[0]) + abs(shape[1]);
        elongation = max(length(shape[0]), length(shape[1]));
    }
    return AntumbraDisc(
        shape,
        mat2x2(shape[1].y, -shape[0].y, -shape[1].x, shape[0].x) * select(1.0, sign(determinant(shape)), site.emitter.is_rect),
        extent,
        elongation,
        density / site.per_unit,
        site.emitter.spread * density / site.per_unit,
        min(site.search * density, ANTUMBRA_WIDEST_RADIUS),
    );
}

// A blocker's radius is the light's spread times its height, which holds exactly for 1 / distance too.
fn antumbra_radii(site: AntumbraSite, disc: AntumbraDisc, depths: vec4f) -> vec4f {
    return min((depths - site.depth) * disc.radius_per_depth, vec4(disc.widest));
}

// 0 up to the first of `ends`, and 1 from the second on.
fn antumbra_ramp(ends: vec2f, values: vec4f) -> vec4f {
    return saturate((values - ends.x) * (1.0 / (ends.y - ends.x)));
}

// Fades in around `least`, as one layer does into the next.
fn antumbra_at_least(radii: vec4f, least: vec4f) -> vec4f {
    return saturate(radii * (0.5 / ANTUMBRA_LAYER_FADE / least) + (0.5 - 0.5 / ANTUMBRA_LAYER_FADE));
}
