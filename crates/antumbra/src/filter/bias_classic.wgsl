// The classic biases compare every texel with one depth. Each says how far it moves the receiver toward the
// light; `travelled` is the distance from the light and its range. A negative amount asks for the default.
//
// Gerasimov, "Omnidirectional Shadow Mapping", and Kozlov, "Perspective Shadow Maps", GPU Gems, 2004.

fn antumbra_bias_none(light: AntumbraLight, travelled: vec2f, texel: f32) -> f32 {
    return 0.0;
}

// The rasteriser has moved the casters by their slope, which leaves one that squarely faces the light in place.
fn antumbra_bias_slope(light: AntumbraLight, travelled: vec2f, texel: f32) -> f32 {
    return texel;
}

// One amount suits only one distance from a lamp. By default that is the camera's.
fn antumbra_bias_constant(light: AntumbraLight, travelled: vec2f, texel: f32) -> f32 {
    let is_sun = light.kind == ANTUMBRA_SUN;
    let suited = select(clamp(distance(antumbra_frame.eye, light.origin) / travelled.y, 1.0 / 32.0, 1.0), 0.5, is_sun);
    let texel_there = select(texel * suited / travelled.x, texel / travelled.y, is_sun);
    let amount = select(ANTUMBRA_BIAS_A, 2.0 * suited * ANTUMBRA_BIAS_B * texel_there, ANTUMBRA_BIAS_A < 0.0);
    let share = travelled.x / travelled.y;
    return travelled.x - travelled.y * sqrt(max(share * share - amount, 0.0));
}

fn antumbra_bias_relative(light: AntumbraLight, travelled: vec2f, texel: f32) -> f32 {
    return select(travelled.x * (1.0 - sqrt(abs(ANTUMBRA_BIAS_A))), ANTUMBRA_BIAS_B * texel, ANTUMBRA_BIAS_A < 0.0);
}

fn antumbra_bias_world(light: AntumbraLight, travelled: vec2f, texel: f32) -> f32 {
    return ANTUMBRA_BIAS_A + ANTUMBRA_BIAS_B * texel;
}

fn antumbra_biased(
    site: AntumbraSite,
    light: AntumbraLight,
    receiver: AntumbraReceiver,
    incidence: AntumbraIncidence,
) -> AntumbraSite {
    let travelled = antumbra_travelled(light.kind, light.axis, light.span, incidence.offset);
    let shift = antumbra_bias(light, travelled, antumbra_texel_size(site.du, site.dv));
    var biased = site;
    biased.depth += antumbra_depth_gain(site.per_unit, min(shift, 0.999 * travelled.x), travelled.x, light.kind);
    biased.slope = vec2(0.0);
    return biased;
}
