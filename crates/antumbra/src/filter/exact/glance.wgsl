// What the texels around a site say, for a light with no size.
//
// They can rule a pixel dark, but never lit: a wire can pass between any number of them.

#import filter/site filter/exact/relief

// Both were found by trial against the ray tracer, on brickwork and grass.
//
// A texel whose surface lies between these heights off the receiver's plane, in pixels, is a sign of relief.
const ANTUMBRA_RELIEF_HEIGHTS = vec2(0.1, 1.1);
// At a shadow's edge, so is a blocker below this height: the pixel may show its foot.
const ANTUMBRA_FOOT_HEIGHT = 32.0;

struct AntumbraGlance {
    is_dark: bool,
    has_relief: bool,
}

fn antumbra_glance(site: AntumbraSite, receiver: AntumbraReceiver, incidence: AntumbraIncidence) -> AntumbraGlance {
    let look = antumbra_look(receiver, incidence);
    let reach = max((abs(site.across) + abs(site.down)) / 2.0 + 0.5, vec2(1.0));
    let pixels_per_depth = dot(incidence.plane, incidence.emitter.to_light) / max(site.per_unit * look.pixel, 1e-30);
    var is_dark = true;
    var has_steps = false;
    var has_foot = false;
    for (var number = 0u; number < 4u; number++) {
        let corner = antumbra_quad(site, (vec2f(vec2(number & 1u, number >> 1u)) * 2.0 - 1.0) * reach).corner;
        let depths = antumbra_depths(site, corner);
        let heights = abs(antumbra_heights_at(site, corner)) * pixels_per_depth;
        let blocks = depths > antumbra_thresholds(site, corner);
        is_dark = is_dark && all(blocks);
        let are_steps = (heights > ANTUMBRA_RELIEF_HEIGHTS.xxxx) & (heights < ANTUMBRA_RELIEF_HEIGHTS.yyyy);
        has_steps = has_steps || any(are_steps);
        has_foot = has_foot || any(blocks & (heights < vec4(ANTUMBRA_FOOT_HEIGHT)));
    }
    let is_hard = site.inside && site.emitter.spread == 0.0;
    // Seen at a grazing angle, or lifted for its terminator, a receiver has no relief to speak of.
    let can_land = look.cosine > 0.1 && incidence.aversion == 0.0;
    return AntumbraGlance(
        is_hard && is_dark && !has_steps && all(reach < vec2(ANTUMBRA_REACH - 1.0)),
        is_hard && can_land && (has_steps || (has_foot && !is_dark)),
    );
}
