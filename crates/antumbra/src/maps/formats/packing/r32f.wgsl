// A number from 0 to 1, as it is.

fn antumbra_pack(value: f32) -> vec4f {
    return vec4(value);
}

fn antumbra_unpack(texel: vec4f) -> f32 {
    return texel.r;
}
