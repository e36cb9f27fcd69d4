// Searches the texels around a site for the blockers of the lowest layer.

#import filter/soft/disc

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
        let in_cone = saturate((radii + 1.0) * (2.0 / (aside + 1.0)) - 1.0);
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
