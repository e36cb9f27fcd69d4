// A rectangle of the atlas.

// Each corner has its x in the low 16 bits, and its y in the high.
struct ClearRect {
    first: u32,
    end: u32,
    layer: u32,
}

// One of the six vertices of a rectangle of texels, in clip space.
fn rect_vertex(rect: vec4f, atlas_texel: vec2f, index: u32) -> vec4f {
    let is_end = ((vec2(0x32u, 0x2cu) >> vec2(index % 6u)) & vec2(1u)) == vec2(1u);
    return vec4(select(rect.xy, rect.zw, is_end) * atlas_texel * vec2(2.0, -2.0) + vec2(-1.0, 1.0), 0.0, 1.0);
}
