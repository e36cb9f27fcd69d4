// How each colour format holds a number from 0 to 1. Packing rounds up, away from the light, so that a
// surface never shadows itself through rounding.

fn antumbra_pack_r32f(value: f32) -> vec4f {
    return vec4(value);
}

fn antumbra_unpack_r32f(texel: vec4f) -> f32 {
    return texel.r;
}

// Rounds here, because a render target may round either way. Below 2⁻¹⁴ a half float's step is fixed.
fn antumbra_pack_r16f(value: f32) -> vec4f {
    let normal = bitcast<f32>((bitcast<u32>(value) + 0x1fffu) & ~0x1fffu);
    return vec4(max(normal, ceil(value * 0x1p24f) * 0x1p-24f));
}

fn antumbra_unpack_r16f(texel: vec4f) -> f32 {
    return texel.r;
}

// Four digits of base 256, the most significant in red. In integers, no carry can be lost.
fn antumbra_pack_rgba8(value: f32) -> vec4f {
    return unpack4x8unorm(select(u32(ceil(value * 0x1p32f)), 0xffffffffu, value >= 1.0)).wzyx;
}

fn antumbra_unpack_rgba8(texel: vec4f) -> f32 {
    return f32(pack4x8unorm(texel.wzyx)) * 0x1p-32f;
}

// The whole part of 255 × the value in red, and its fraction in green.
fn antumbra_pack_rg8(value: f32) -> vec4f {
    let steps = u32(ceil(value * 65025.0));
    return vec4(f32(steps / 255u), f32(steps % 255u), 0.0, 0.0) / 255.0;
}

fn antumbra_unpack_rg8(texel: vec4f) -> f32 {
    return dot(round(texel.rg * 255.0), vec2(255.0, 1.0)) / 65025.0;
}
