// One penumbra for all the blockers around a site. Its radius is in world units across the light, so it is the same in
// whichever map it falls.

#import filter/site

// The usual number for this algorithm.
const ANTUMBRA_SEARCH_TAPS = 16.0;
// A blocker counts out to this many of its radii, since the few taps must also find it from its penumbra's rim. By trial.
const ANTUMBRA_SEARCH_CONE = 3.0;

// The radius of the penumbra of the blockers that hide some of the light; 0 if none is found.
fn antumbra_penumbra(site: AntumbraSite, texels_from_world: mat2x2f) -> f32 {
    // A blocker's penumbra is the light's spread times its height, which holds exactly for 1 / distance too.
    let radius_per_depth = site.emitter.spread / site.per_unit;
    let slack = antumbra_texel_size(site.du, site.dv);
    var direction = vec2(1.0, 0.0);
    var sum = vec2(0.0);
    for (var tap = 0.0; tap < select(0.0, ANTUMBRA_SEARCH_TAPS, site.search > 0.0); tap += 1.0) {
        // Most blockers are far lower than the highest that there could be, so the taps crowd the middle.
        let progress = tap / (ANTUMBRA_SEARCH_TAPS - 1.0);
        let tap_radius = site.search * progress * progress;
        let quad = antumbra_quad(site, texels_from_world * direction * tap_radius);
        let depths = antumbra_depths(site, quad.corner);
        let radii = (depths - site.depth) * radius_per_depth;
        let in_cone = saturate(ANTUMBRA_SEARCH_CONE * (radii + slack) / (tap_radius + slack) - 1.0);
        // Low blockers weigh more, so that a high one does not wash out a shadow at its contact.
        let weights = quad.weights * in_cone * slack / (abs(radii) + slack)
            * vec4f(depths > antumbra_thresholds(site, quad.corner));
        sum += vec2(dot(weights, min(radii, vec4(site.search))), dot(weights, vec4(1.0)));
        direction = antumbra_golden_turn(direction);
    }
    return sum.x / max(sum.y, 1e-6);
}
