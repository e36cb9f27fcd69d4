// The classic biases compare every texel with one depth. Each defines `antumbra_bias`: how far it moves the
// receiver toward the light, where `travelled` is the distance from the light and its range.
//
// Gerasimov, "Omnidirectional Shadow Mapping", and Kozlov, "Perspective Shadow Maps", GPU Gems, 2004.

#import filter/site
#choose shift stored

fn antumbra_biased(
    site: AntumbraSite,
    light: AntumbraLight,
    receiver: AntumbraReceiver,
    incidence: AntumbraIncidence,
) -> AntumbraSite {
    let travelled = antumbra_travelled(light.kind, light.axis, light.span, incidence.offset);
    let shift = antumbra_bias(light, travelled, antumbra_texel_size(site.du, site.dv));
    var biased = site;
    biased.bias = antumbra_depth_gain(site.per_unit, min(shift, 0.999 * travelled.x), travelled.x, light.kind);
    biased.depth += biased.bias;
    biased.slope = vec2(0.0);
    return biased;
}
