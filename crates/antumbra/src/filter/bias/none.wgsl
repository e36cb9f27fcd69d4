// The receiver stays where it is.

#import records

fn antumbra_bias(light: AntumbraLight, travelled: vec2f, texel: f32) -> f32 {
    return 0.0;
}
