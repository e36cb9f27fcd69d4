// The library's copy of a cut-out's texture, and how the host's sampler reads it.

const ANTUMBRA_REPEATS = 1.0;
const ANTUMBRA_MIRRORS = 2.0;

struct AntumbraStencil {
    size: vec2f,
    first_row: u32,  // its texels run on from there, row after row
    modes: vec2f,    // past each side; it clamps if neither of the above
    is_linear: bool,
}

fn antumbra_packed_stencil(stencil: AntumbraStencil) -> vec4f {
    let sampling = dot(stencil.modes, vec2(1.0, 4.0)) + 16.0 * f32(stencil.is_linear);
    return vec4(stencil.size, f32(stencil.first_row), sampling);
}

fn antumbra_unpacked_stencil(texel: vec4f) -> AntumbraStencil {
    let bits = u32(texel.w);
    return AntumbraStencil(texel.xy, u32(texel.z), vec2f(vec2(bits, bits >> 2u) & vec2(3u)), bits >= 16u);
}
