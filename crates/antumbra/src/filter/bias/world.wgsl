// A distance in world units, and another in texels.

#import records
#const ANTUMBRA_BIAS_UNITS ANTUMBRA_BIAS_TEXELS

fn antumbra_bias(light: AntumbraLight, travelled: vec2f, texel: f32) -> f32 {
    return ANTUMBRA_BIAS_UNITS + ANTUMBRA_BIAS_TEXELS * texel;
}
