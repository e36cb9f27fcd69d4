// Tests a point of a cut-out against the library's copy of its texture, as the host's sampler would read it.

#import filter/exact/bindings casters/exact/stencil
#const ANTUMBRA_CORNERS_WIDTH

// A vertex's u, v, opacity and cutoff; or a mesh's `antumbra_packed_stencil`.
fn antumbra_corner(index: u32) -> vec4f {
    return textureLoad(antumbra_corners, vec2(index % ANTUMBRA_CORNERS_WIDTH, index / ANTUMBRA_CORNERS_WIDTH), 0);
}

// Two neighbouring texels along one axis, from the first.
fn antumbra_wrapped(first: f32, size: f32, mode: f32) -> vec2u {
    let two = first + vec2(0.5, 1.5);
    let repeated = fract(two / size) * size;
    let mirrored = size - abs(fract(two / (2.0 * size)) * 2.0 * size - size);
    let wrapped = select(select(two, mirrored, mode == ANTUMBRA_MIRRORS), repeated, mode == ANTUMBRA_REPEATS);
    return vec2u(clamp(wrapped, vec2(0.0), vec2(size - 1.0)));
}

fn antumbra_stencil_texel(index: u32) -> f32 {
    let width = textureDimensions(antumbra_stencils).x;
    return textureLoad(antumbra_stencils, vec2(index % width, index / width), 0).r;
}

// `point` is as a corner.
fn antumbra_is_there(stencil: AntumbraStencil, point: vec4f) -> bool {
    let place = point.xy * stencil.size - 0.5;
    let first = floor(place);
    let blend = select(step(vec2(0.5), place - first), place - first, stencil.is_linear);
    let columns = antumbra_wrapped(first.x, stencil.size.x, stencil.modes.x);
    let rows = stencil.first_row * textureDimensions(antumbra_stencils).x
        + antumbra_wrapped(first.y, stencil.size.y, stencil.modes.y) * u32(stencil.size.x);
    let left = vec2(antumbra_stencil_texel(rows.x + columns.x), antumbra_stencil_texel(rows.y + columns.x));
    let right = vec2(antumbra_stencil_texel(rows.x + columns.y), antumbra_stencil_texel(rows.y + columns.y));
    let two = left + (right - left) * blend.x;
    return (two.x + (two.y - two.x) * blend.y) * point.z >= point.w;
}
