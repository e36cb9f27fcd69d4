// The rasteriser has moved the casters by their slope, which leaves one that squarely faces the light in place.

#import records

fn antumbra_bias(light: AntumbraLight, travelled: vec2f, texel: f32) -> f32 {
    return texel;
}
