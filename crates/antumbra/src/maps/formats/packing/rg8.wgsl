// A number from 0 to 1, rounded up: the whole part of 255 times it in red, and the fraction in green.

fn antumbra_pack(value: f32) -> vec4f {
    let steps = u32(ceil(value * 65025.0));
    return vec4(f32(steps / 255u), f32(steps % 255u), 0.0, 0.0) / 255.0;
}

fn antumbra_unpack(texel: vec4f) -> f32 {
    return dot(round(texel.rg * 255.0), vec2(255.0, 1.0)) / 65025.0;
}
