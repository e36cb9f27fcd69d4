// One amount, taken from (distance / range)², suits only one distance from a lamp. A negative amount asks for
// the default, which suits the camera's.

#choose access
#const ANTUMBRA_BIAS_AMOUNT ANTUMBRA_DEFAULT_BIAS_TEXELS

fn antumbra_bias(light: AntumbraLight, travelled: vec2f, texel: f32) -> f32 {
    let is_sun = light.kind == ANTUMBRA_SUN;
    let suited = select(clamp(distance(antumbra_scene().eye, light.origin) / travelled.y, 1.0 / 32.0, 1.0), 0.5, is_sun);
    let texel_there = select(texel * suited / travelled.x, texel / travelled.y, is_sun);
    let by_default = 2.0 * suited * ANTUMBRA_DEFAULT_BIAS_TEXELS * texel_there;
    let amount = select(ANTUMBRA_BIAS_AMOUNT, by_default, ANTUMBRA_BIAS_AMOUNT < 0.0);
    let share = travelled.x / travelled.y;
    return travelled.x - travelled.y * sqrt(max(share * share - amount, 0.0));
}
