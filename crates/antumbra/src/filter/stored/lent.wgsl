// Depth through the host's `antumbra_host_texel`.

fn antumbra_gather(corner: vec2f, layer: u32, atlas_texel: vec2f) -> vec4f {
    let texel = vec2u(max(corner, vec2(1.0)));
    return vec4(
        antumbra_host_texel(texel - vec2(1u, 0u), layer),
        antumbra_host_texel(texel, layer),
        antumbra_host_texel(texel - vec2(0u, 1u), layer),
        antumbra_host_texel(texel - vec2(1u, 1u), layer),
    );
}
