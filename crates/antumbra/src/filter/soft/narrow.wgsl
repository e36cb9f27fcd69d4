// The lowest layer, whose penumbras are a few texels wide, from the texels themselves.

#import filter/soft/wide filter/soft/spiral

// By trial against the ray tracer.
const ANTUMBRA_NARROW_SEARCH_TAPS = 18.0;

struct AntumbraNearby {
    radius: f32,      // the mean of the blockers that hide some of the light; 0 if none is found
    is_hidden: bool,  // whether a wide layer hides texels that a hard filter would read
    is_under: bool,   // whether the receiver's own texel holds a blocker
}

fn antumbra_nearby(site: AntumbraSite, disc: AntumbraDisc, widest: f32) -> AntumbraNearby {
    var direction = vec2(1.0, 0.0);
    var sum = vec2(0.0);
    var is_hidden = false;
    var is_under = false;
    let reach = 1.5 * min(disc.widest, ANTUMBRA_WIDE_RADIUS);
    var share = 0.0;
    // Most blockers are far lower than the highest that there could be, so the taps crowd the middle.
    for (var aside = 0.0; aside <= 2.0 * widest + 2.0 && share < 1.001; aside = reach * share * share) {
        share += 1.0 / (ANTUMBRA_NARROW_SEARCH_TAPS - 1.0);
        let quad = antumbra_quad(site, disc.texels_from_round * direction * aside);
        let depths = antumbra_depths(site, quad.corner);
        let radii = antumbra_radii(site, disc, depths);
        // A blocker counts out to two of its radii, since the few taps must also find it from its penumbra's rim.
        let in_cone = saturate(2.0 * (radii + 1.0) / (aside + 1.0) - 1.0);
        let hides = antumbra_at_least(radii, vec4(ANTUMBRA_WIDE_RADIUS));
        let blocks = vec4f(depths > antumbra_thresholds(site, quad.corner));
        is_hidden |= aside <= ANTUMBRA_REACH && dot(blocks, hides) > 0.0;
        is_under |= aside == 0.0 && dot(blocks, quad.weights) > 0.5;
        // Low blockers weigh more, so that a high one does not wash out a shadow at its contact.
        let weights = quad.weights * in_cone / (abs(radii) + 1.0) * blocks * (1.0 - hides);
        sum += vec2(dot(weights, radii), dot(weights, vec4(1.0)));
        direction = antumbra_golden_turn(direction);
    }
    return AntumbraNearby(sum.x / max(sum.y, 1e-6), is_hidden, is_under);
}

// `least` is the least radius on each axis of the map.
fn antumbra_narrow(
    site: AntumbraSite,
    disc: AntumbraDisc,
    rest: AntumbraRest,
    nearby: AntumbraNearby,
    least: f32,
) -> f32 {
    var spiral = antumbra_spiral(site, disc.texels_from_round * nearby.radius, least);
    // What is far too low for its own penumbra to reach a tap is a neighbour, and no blocker. But where the map hides
    // the receiver's own ray, whatever stands higher than it is far aside may go on over the receiver, as a wall does.
    let reach = nearby.radius * select(0.1, min(0.1, site.spread), nearby.is_under);
    var sums = vec2(0.0);
    for (; spiral.pair < spiral.pairs; spiral = antumbra_next_pair(spiral)) {
        let pair = antumbra_pair(spiral);
        let low = pair.aside * reach;
        sums += pair.weight
            * (antumbra_narrow_tap(site, disc, pair.step, low) + antumbra_narrow_tap(site, disc, -pair.step, low));
    }
    let unseen = max(0.1 * spiral.pairs - sums.y, 0.0);
    return antumbra_sharpened(site, (sums.x + unseen * (1.0 - rest.behind)) / (sums.y + unseen), 2.0 * spiral.radius);
}

// The weight of a tap's texels that are open, and of all that no wide layer hides. A radius under `low` blocks nothing.
fn antumbra_narrow_tap(site: AntumbraSite, disc: AntumbraDisc, step: vec2f, low: f32) -> vec2f {
    let quad = antumbra_quad(site, step);
    let depths = antumbra_depths(site, quad.corner);
    let radii = antumbra_radii(site, disc, depths);
    let blocks = vec4f(depths > antumbra_thresholds(site, quad.corner)) * vec4f(radii >= vec4(low));
    let hides = blocks * antumbra_at_least(radii, vec4(ANTUMBRA_WIDE_RADIUS));
    return vec2(dot(quad.weights, 1.0 - blocks), dot(quad.weights, 1.0 - hides));
}
