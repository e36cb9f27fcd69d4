// What a high blocker hides from the map. A receiver in the inner half of its penumbra sees the light past its edge,
// unless something lower is in the way. The best guess is that whatever shows at that edge goes on behind it.

#import filter/soft/disc

// A texel belongs to the high blocker if its radius is at least this share of that at the receiver: just
// over a half, which would be the next layer down.
const ANTUMBRA_SAME_BLOCKER = 0.6;

// 1 for each of `heights` above the receiver's plane, in depth, that is too steep `aside` texels away to be the
// receiver's own neighbourhood.
fn antumbra_is_over(disc: AntumbraDisc, heights: vec4f, aside: f32) -> vec4f {
    return saturate(heights * (disc.texels_per_depth / aside) - 1.5);
}

// The share of lower blockers at the edge that lies within `to_open`, in texels; `otherwise` if there is no such edge.
fn antumbra_behind(site: AntumbraSite, disc: AntumbraDisc, to_open: vec2f, otherwise: f32) -> f32 {
    let direction = normalize(to_open);
    // The first tap is at the receiver. The next ones halve the way to the edge, and the last is just past it.
    var ends = vec2(0.0, length(to_open));
    var along = 0.0;
    var least = -1.0;
    var quad: AntumbraQuad;
    var depths: vec4f;
    loop {
        quad = antumbra_quad(site, along * direction);
        depths = antumbra_depths(site, quad.corner);
        let radius = antumbra_radii(site, disc, depths).x;
        least = select(least, ANTUMBRA_SAME_BLOCKER * radius, along == 0.0);
        if along > ends.y || !(least >= ANTUMBRA_SAME_BLOCKER * ANTUMBRA_WIDE_RADIUS) {
            break;
        }
        ends = select(vec2(ends.x, along), vec2(along, ends.y), radius >= least);
        along = select(ends.y + 2.0, (ends.x + ends.y) / 2.0, ends.y - ends.x > 2.0);
    }
    // A surface that slopes down from the blocker is part of it, and has no edge there.
    let is_lower = saturate(4.0 - antumbra_radii(site, disc, depths) * (5.0 / max(least, 1.0)));
    let weights = quad.weights * is_lower * f32(along > 0.0);
    let is_over = antumbra_is_over(disc, depths - antumbra_thresholds(site, quad.corner), 0.25 * along + 2.0);
    return (dot(weights, is_over) + 0.01 * otherwise) / (dot(weights, vec4(1.0)) + 0.01);
}
