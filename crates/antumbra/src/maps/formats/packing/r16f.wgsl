// A number from 0 to 1 as a half float. It is rounded up here, away from the light, because a render target
// may round either way. Below 2⁻¹⁴ a half float's step is fixed.

fn antumbra_pack(value: f32) -> vec4f {
    let normal = bitcast<f32>((bitcast<u32>(value) + 0x1fffu) & ~0x1fffu);
    return vec4(max(normal, ceil(value * 0x1p24f) * 0x1p-24f));
}

fn antumbra_unpack(texel: vec4f) -> f32 {
    return texel.r;
}
