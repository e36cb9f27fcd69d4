// A factor on the squared distance. A negative one asks for the default.

#import records
#const ANTUMBRA_BIAS_AMOUNT ANTUMBRA_DEFAULT_BIAS_TEXELS

fn antumbra_bias(light: AntumbraLight, travelled: vec2f, texel: f32) -> f32 {
    let by_factor = travelled.x * (1.0 - sqrt(abs(ANTUMBRA_BIAS_AMOUNT)));
    return select(by_factor, ANTUMBRA_DEFAULT_BIAS_TEXELS * texel, ANTUMBRA_BIAS_AMOUNT < 0.0);
}
