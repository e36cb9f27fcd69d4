// What a high blocker hides from the map. A receiver in the inner half of its penumbra sees the light past its edge,
// unless something lower is in the way. The best guess is that whatever shows at that edge goes on behind it.

#import filter/soft/disc

// These are choices, tried against the ray tracer on overlapping blockers.
//
// A texel belongs to the high blocker if its radius is at least this fraction of that at the receiver: just over a
// half, which would be the next layer down.
const ANTUMBRA_SAME_BLOCKER = 0.6;
// It counts fully as a lower surface below the first of these fractions of that least radius, and not at all above the
// second. A surface that slopes down from the blocker is part of it, and has no edge there.
const ANTUMBRA_LOWER_SURFACE = vec2(0.6, 0.8);
// What rises from the receiver's plane at a slope between these fades from its own neighbourhood into a blocker.
const ANTUMBRA_BLOCKER_SLOPES = vec2(1.5, 2.5);
// The edge is found to within this many texels: the width of a bilinear tap.
const ANTUMBRA_EDGE_TEXELS = 2.0;
// A lower blocker hardly shows past the edge, so its slope is reckoned over only this fraction of the way there.
const ANTUMBRA_EDGE_NEARNESS = 0.25;
// The weight of the pyramid's guess, beside a tap's 1. It decides only where the tap finds no lower surface.
const ANTUMBRA_GUESS_WEIGHT = 0.01;

// 1 for each of `heights` above the receiver's plane, in depth, that is too steep `tap_radius` texels away to be the
// receiver's own neighbourhood.
fn antumbra_is_over(disc: AntumbraDisc, heights: vec4f, tap_radius: f32) -> vec4f {
    return antumbra_ramp(ANTUMBRA_BLOCKER_SLOPES, heights * (disc.texels_per_depth / tap_radius));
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
        along = select(ends.y + ANTUMBRA_EDGE_TEXELS, (ends.x + ends.y) / 2.0, ends.y - ends.x > ANTUMBRA_EDGE_TEXELS);
    }
    let is_lower = 1.0 - antumbra_ramp(ANTUMBRA_LOWER_SURFACE, antumbra_radii(site, disc, depths) / max(least, 1.0));
    let weights = quad.weights * is_lower * f32(along > 0.0);
    let heights = depths - antumbra_thresholds(site, quad.corner);
    let is_over = antumbra_is_over(disc, heights, ANTUMBRA_EDGE_NEARNESS * along + ANTUMBRA_EDGE_TEXELS);
    return (dot(weights, is_over) + ANTUMBRA_GUESS_WEIGHT * otherwise) / (dot(weights, vec4(1.0)) + ANTUMBRA_GUESS_WEIGHT);
}
