// The lowest layer, whose penumbras are a few texels wide, from the texels themselves. The taps lie in one pattern
// for all pixels and grow in number with the penumbra, so there is no noise.

#import filter/soft/wide filter/footprint

const ANTUMBRA_NARROW_SEARCH_TAPS = 18.0;
const ANTUMBRA_NARROW_PAIRS = 32.0;

// The mean radius of the blockers that hide some of the light; 0 if none is found.
fn antumbra_narrow_radius(site: AntumbraSite, disc: AntumbraDisc, widest: f32) -> f32 {
    var direction = vec2(1.0, 0.0);
    var sum = vec2(0.0);
    let reach = 1.5 * min(disc.widest, ANTUMBRA_WIDE_RADIUS);
    for (var tap = 0.0; tap < ANTUMBRA_NARROW_SEARCH_TAPS; tap += 1.0) {
        // Most blockers are far lower than the highest that there could be, so the taps crowd the middle.
        let aside = reach * pow(tap / (ANTUMBRA_NARROW_SEARCH_TAPS - 1.0) + 1e-6, 2.0);
        if aside > 3.0 * widest + 2.0 {
            break;
        }
        let quad = antumbra_quad(site, disc.texels_from_round * direction * aside);
        let depths = antumbra_gather(quad.corner, site.layer);
        let radii = antumbra_radii(site, disc, depths);
        // A blocker counts out to three of its radii, since the few taps must also find it from its penumbra's rim.
        let in_cone = saturate(3.0 * (radii + 1.0) / (aside + 1.0) - 1.0);
        // Low blockers weigh more, so that a high one does not wash out a shadow at its contact.
        let weights = quad.weights * in_cone / (abs(radii) + 1.0) * vec4f(depths > antumbra_thresholds(site, quad.corner))
            * (1.0 - antumbra_at_least(radii, vec4(ANTUMBRA_WIDE_RADIUS)));
        sum += vec2(dot(weights, radii), dot(weights, vec4(1.0)));
        direction = antumbra_golden_turn(direction);
    }
    return sum.x / max(sum.y, 1e-6);
}

// `least` is the least radius on each axis of the map.
fn antumbra_narrow(site: AntumbraSite, disc: AntumbraDisc, rest: AntumbraRest, radius: f32, least: f32) -> f32 {
    var shape = disc.texels_from_round * radius;
    shape[0].x = max(shape[0].x, least);
    shape[1].y = max(shape[1].y, least);
    let mean_radius = sqrt(determinant(shape));
    // The count is fractional, and the last pair fades in, so that no contour shows where it changes. A dither
    // needs more taps than an edge.
    let pairs = clamp(3.0 * (mean_radius + 2.0 * least), 2.0, ANTUMBRA_NARROW_PAIRS);
    var in_pixel = antumbra_footprint_steps(site);
    var direction = vec2(1.0, 0.0);
    var sums = vec2(0.0);
    for (var pair = 0.0; pair < pairs; pair += 1.0) {
        let weight = min(pairs - pair, 1.0);
        let aside = sqrt((pair + weight / 2.0) / pairs);
        let step = shape * direction * aside + in_pixel[0];
        sums += weight * (antumbra_narrow_tap(site, disc, step, aside * radius) + antumbra_narrow_tap(site, disc, -step, aside * radius));
        in_pixel = mat2x2(in_pixel[1], -in_pixel[0]);
        // Pairs fill the disc in half a turn, so they advance by half of the golden angle.
        direction = mat2x2(0.36237489, 0.93203242, -0.93203242, 0.36237489) * direction;
    }
    let unseen = max(0.1 * pairs - sums.y, 0.0);
    return antumbra_sharpened(site, (sums.x + unseen * (1.0 - rest.behind)) / (sums.y + unseen), 2.0 * mean_radius);
}

// The weight of a tap's texels that are open, and of all that no wide layer hides.
fn antumbra_narrow_tap(site: AntumbraSite, disc: AntumbraDisc, step: vec2f, aside: f32) -> vec2f {
    let quad = antumbra_quad(site, step);
    let depths = antumbra_gather(quad.corner, site.layer);
    let radii = antumbra_radii(site, disc, depths);
    // What is far too low for its own penumbra to reach this far aside is a neighbour, and no blocker.
    let blocks = vec4f(depths > antumbra_thresholds(site, quad.corner)) * vec4f(radii >= vec4(0.1 * aside));
    let hides = blocks * antumbra_at_least(radii, vec4(ANTUMBRA_WIDE_RADIUS));
    return vec2(dot(quad.weights, 1.0 - blocks), dot(quad.weights, 1.0 - hides));
}
