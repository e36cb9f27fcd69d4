// Texels are compared with the receiver's plane, so the bias has only rounding and curvature to cover.

#import filter/site
#const ANTUMBRA_COMPARISON_RADIUS

// The rise, in texel sizes, that is allowed to the neighbouring triangles of a concave surface: a slope of a
// half, over as far as the kernel compares.
const ANTUMBRA_CONCAVITY = 0.5 * ANTUMBRA_COMPARISON_RADIUS;

fn antumbra_biased(
    site: AntumbraSite,
    light: AntumbraLight,
    receiver: AntumbraReceiver,
    incidence: AntumbraIncidence,
) -> AntumbraSite {
    let texel = antumbra_texel_size(site.du, site.dv);
    // Under a low light, even a slight crease between two facets rises far along the light.
    let turn = incidence.tilt * ANTUMBRA_REACH + incidence.crease * ANTUMBRA_COMPARISON_RADIUS;
    let height = receiver.error + receiver.snapping + 2e-7 * length(incidence.offset) + turn * texel;
    let toward_light = ANTUMBRA_CONCAVITY * texel + height / dot(incidence.plane, incidence.to_light);
    var biased = site;
    biased.depth += toward_light * site.per_unit + ANTUMBRA_SNAPPING * (abs(site.slope.x) + abs(site.slope.y))
        + 1e-6 * abs(site.depth);
    return biased;
}
