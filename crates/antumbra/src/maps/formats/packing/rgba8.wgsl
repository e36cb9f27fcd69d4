// A number from 0 to 1, rounded up, as four digits of base 256 with the most significant in red. In integers,
// no carry can be lost.

fn antumbra_pack(value: f32) -> vec4f {
    return unpack4x8unorm(select(u32(ceil(value * 0x1p32f)), 0xffffffffu, value >= 1.0)).wzyx;
}

fn antumbra_unpack(texel: vec4f) -> f32 {
    return f32(pack4x8unorm(texel.wzyx)) * 0x1p-32f;
}
