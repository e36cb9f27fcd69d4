// Texels are compared with the receiver's plane, so the bias has only rounding and curvature to cover.

#import filter/site
#const ANTUMBRA_COMPARISON_RADIUS

// Both were found by trial against the ray tracer.
//
// The rise, in texel sizes, that is allowed to the neighbouring triangles of a concave surface: this slope, over as far
// as the kernel compares.
const ANTUMBRA_CONCAVITY = 0.4 * ANTUMBRA_COMPARISON_RADIUS;
// The most that a receiver moves toward the light, in texel sizes, beyond what its own error calls for.
const ANTUMBRA_MOST_ADVANCE = 6.0;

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
    let cosine = dot(incidence.plane, incidence.emitter.to_light);
    let for_snapping = ANTUMBRA_SNAPPING * (abs(site.slope.x) + abs(site.slope.y)) / site.per_unit;
    let wanted = ANTUMBRA_CONCAVITY * texel + height / cosine + for_snapping;

    // Under a grazing light that is a long way, which would pass through roofs. To the receiver's own plane, a far
    // shorter step along its normal is as good.
    let advance = min(wanted, ANTUMBRA_MOST_ADVANCE * texel + 2.0 * height);
    let lift = (wanted - advance) * cosine;
    var biased = site;
    biased.texel += lift * incidence.plane * mat2x3(site.du, site.dv);
    biased.depth += (advance + lift * cosine) * site.per_unit + 1e-6 * abs(site.depth);
    biased.bias = wanted * site.per_unit + 1e-6 * abs(site.depth);
    return biased;
}
