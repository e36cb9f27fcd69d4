// Searches the texels around a site for the blockers of the lowest layer.

#import filter/soft/disc

// All three were found by trial against the ray tracer.
const ANTUMBRA_NARROW_SEARCH_TAPS = 18.0;
// The taps reach this many times as far as the layer's widest penumbra.
const ANTUMBRA_NARROW_SEARCH_REACH = 1.5;
// A blocker counts out to this many of its radii, since the few taps must also find it from its penumbra's rim. Each
// radius is taken one texel wider, for the tap's own width.
const ANTUMBRA_NARROW_SEARCH_CONE = 2.0;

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
    let reach = ANTUMBRA_NARROW_SEARCH_REACH * min(disc.widest, ANTUMBRA_WIDE_RADIUS);
    var progress = 0.0;
    // Most blockers are far lower than the highest that there could be, so the taps crowd the middle.
    let farthest = min(ANTUMBRA_NARROW_SEARCH_CONE * (widest + 1.0), 1.002 * reach);
    for (var tap_radius = 0.0; tap_radius <= farthest; tap_radius = reach * progress * progress) {
        progress += 1.0 / (ANTUMBRA_NARROW_SEARCH_TAPS - 1.0);
        let quad = antumbra_quad(site, disc.texels_from_round * direction * tap_radius);
        let depths = antumbra_depths(site, quad.corner);
        let radii = antumbra_radii(site, disc, depths);
        let in_cone = saturate((radii + 1.0) * (ANTUMBRA_NARROW_SEARCH_CONE / (tap_radius + 1.0)) - 1.0);
        let hides = antumbra_at_least(radii, vec4(ANTUMBRA_WIDE_RADIUS));
        let blocks = vec4f(depths > antumbra_thresholds(site, quad.corner));
        is_hidden |= tap_radius <= ANTUMBRA_REACH && dot(blocks, hides) > 0.0;
        is_under |= tap_radius == 0.0 && dot(blocks, quad.weights) > 0.5;
        // Low blockers weigh more, so that a high one does not wash out a shadow at its contact.
        let weights = quad.weights * in_cone / (abs(radii) + 1.0) * blocks * (1.0 - hides);
        sum += vec2(dot(weights, radii), dot(weights, vec4(1.0)));
        direction = antumbra_golden_turn(direction);
    }
    return AntumbraNearby(sum.x / max(sum.y, 1e-6), is_hidden, is_under);
}
