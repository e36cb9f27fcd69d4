// What a high blocker hides from the map. A receiver in the inner half of its penumbra sees the light past its edge,
// unless something lower is in the way. The best guess is that whatever shows at that edge goes on behind it.

#import filter/soft/disc

const ANTUMBRA_EDGE_HALVINGS = 7u;
// A texel belongs to the high blocker if its radius is at least this share of that at the receiver.
const ANTUMBRA_SAME_BLOCKER = 0.6;

fn antumbra_radius_at(site: AntumbraSite, disc: AntumbraDisc, step: vec2f) -> f32 {
    return antumbra_radii(site, disc, antumbra_gather(antumbra_quad(site, step).corner, site.layer)).x;
}

// 1 for each of `heights` above the receiver's plane, in depth, that is too steep `aside` texels away to be the
// receiver's own neighbourhood.
fn antumbra_is_over(disc: AntumbraDisc, heights: vec4f, aside: f32) -> vec4f {
    return saturate(heights * disc.texels_per_depth / aside - 1.5);
}

// The share of lower blockers at the edge that lies toward `to_open`, in texels; `otherwise` if there is no such edge.
fn antumbra_behind(site: AntumbraSite, disc: AntumbraDisc, to_open: vec2f, otherwise: f32) -> f32 {
    let least = ANTUMBRA_SAME_BLOCKER * antumbra_radius_at(site, disc, vec2(0.0));
    var ends = vec2(0.0, 1.0);
    for (var halving = 0u; halving < ANTUMBRA_EDGE_HALVINGS; halving++) {
        let middle = (ends.x + ends.y) / 2.0;
        ends = select(vec2(ends.x, middle), vec2(middle, ends.y), antumbra_radius_at(site, disc, to_open * middle) >= least);
    }
    // Taps fan out along the edge, the more the farther it is, so that small things leave no streaks.
    let edge = to_open * ends.y + 2.0 * normalize(to_open);
    var sums = vec2(otherwise, 1.0) * 0.05;
    for (var tap = -2.0; tap <= 2.0; tap += 1.0) {
        let quad = antumbra_quad(site, edge + K_FAN * tap * vec2(-edge.y, edge.x));
        let depths = antumbra_gather(quad.corner, site.layer);
        // A surface that slopes down from the blocker is part of it, and has no edge there.
        let weights = quad.weights * saturate(4.0 - 5.0 * antumbra_radii(site, disc, depths) / least);
        let is_over = antumbra_is_over(disc, depths - antumbra_thresholds(site, quad.corner), K_ASIDE * length(edge) + 2.0);
        sums += vec2(dot(weights, is_over), dot(weights, vec4(1.0)));
    }
    return sums.x / sums.y;
}
const K_FAN = 0.015;
const K_ASIDE = 0.25;
