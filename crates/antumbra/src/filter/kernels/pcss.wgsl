// Percentage-closer soft shadows, after Fernando, 2005.
//
// Every radius is in world units across the light, so a penumbra is the same in whichever map it falls. The
// taps lie in one pattern for all pixels and grow in number with the penumbra, so there is no noise.

#import filter/footprint filter/dither filter/one_texture

const ANTUMBRA_SEARCH_TAPS = 16.0;
const ANTUMBRA_MOST_PAIRS = 32.0;

// The radius of the penumbra of the blockers that hide some of the light; 0 if none is found.
fn antumbra_penumbra(site: AntumbraSite, texels_from_world: mat2x2f) -> f32 {
    // A blocker's penumbra is the light's spread times its height, which holds exactly for 1 / distance too.
    let radius_per_depth = site.spread / site.per_unit;
    let slack = antumbra_texel_size(site.du, site.dv);
    var direction = vec2(1.0, 0.0);
    var sum = vec2(0.0);
    for (var tap = 0.0; tap < select(0.0, ANTUMBRA_SEARCH_TAPS, site.search > 0.0); tap += 1.0) {
        // Most blockers are far lower than the highest that there could be, so the taps crowd the middle.
        let share = tap / (ANTUMBRA_SEARCH_TAPS - 1.0);
        let aside = site.search * share * share;
        let quad = antumbra_quad(site, texels_from_world * direction * aside);
        let depths = antumbra_gather(quad.corner, site.layer);
        let radii = (depths - site.depth) * radius_per_depth;
        // A blocker counts out to three of its radii, since the few taps must also find it from its penumbra's rim.
        let in_cone = saturate(3.0 * (radii + slack) / (aside + slack) - 1.0);
        // Low blockers weigh more, so that a high one does not wash out a shadow at its contact.
        let weights = quad.weights * in_cone * slack / (abs(radii) + slack)
            * vec4f(depths > antumbra_thresholds(site, quad.corner));
        sum += vec2(dot(weights, min(radii, vec4(site.search))), dot(weights, vec4(1.0)));
        direction = antumbra_golden_turn(direction);
    }
    return sum.x / max(sum.y, 1e-6);
}

fn antumbra_filter(site: AntumbraSite, receiver: AntumbraReceiver) -> f32 {
    let texels_from_world = antumbra_texels_from_world(site);
    let radius = antumbra_penumbra(site, texels_from_world);
    var disc = texels_from_world * radius;
    let margin = ANTUMBRA_DITHER_RADIUS * antumbra_texel_size(site.du, site.dv);
    let least = select(0.0, ANTUMBRA_DITHER_RADIUS, antumbra_under_dither(receiver.position, site.to_light, margin));
    disc[0].x = max(disc[0].x, least);
    disc[1].y = max(disc[1].y, least);
    // The count is fractional, and the last pair fades in, so that no contour shows where it changes. A dither
    // needs more taps than an edge.
    let pairs = clamp(3.0 * (sqrt(determinant(disc)) + 2.0 * least), 2.0, ANTUMBRA_MOST_PAIRS);
    var in_pixel = antumbra_footprint_steps(site);
    var direction = vec2(1.0, 0.0);
    var sum = 0.0;
    for (var pair = 0.0; pair < pairs; pair += 1.0) {
        let weight = min(pairs - pair, 1.0);
        let aside = sqrt((pair + weight / 2.0) / pairs);
        let step = disc * direction * aside + in_pixel[0];
        // What is far too low for its own penumbra to reach this far aside is a neighbour, and no blocker.
        var raised = site;
        raised.depth += 0.1 * aside * radius / max(site.spread, 1e-9) * site.per_unit;
        sum += weight * (antumbra_tap(raised, step) + antumbra_tap(raised, -step));
        in_pixel = mat2x2(in_pixel[1], -in_pixel[0]);
        // Pairs fill the disc in half a turn, so they advance by half of the golden angle.
        direction = mat2x2(0.36237489, 0.93203242, -0.93203242, 0.36237489) * direction;
    }
    return antumbra_sharpened(site, sum / (2.0 * pairs), 2.0 * sqrt(determinant(disc)));
}
