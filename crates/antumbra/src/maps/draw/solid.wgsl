// Draws an opaque caster into a map that has a colour.

#choose source texel
#const ANTUMBRA_IS_FROM_POOL

struct AntumbraFragment {
    @builtin(position) clip: vec4f,
    @location(0) offset: vec3f,
    @location(1) @interpolate(flat) channel: u32,
    @location(2) @interpolate(flat) is_mirrored: u32,
}

fn antumbra_output(part: u32, offset: vec3f) -> AntumbraFragment {
    // The pool's vertices have been turned over already.
    let is_mirrored = u32(!ANTUMBRA_IS_FROM_POOL && antumbra_is_mirrored(part));
    return AntumbraFragment(vec4(offset, 1.0) * antumbra_map.rows, offset, antumbra_blur_channel(antumbra_parts[part].flags), is_mirrored);
}

@fragment
fn antumbra_fragment(in: AntumbraFragment, @builtin(front_facing) is_counter_clockwise: bool) -> @location(0) vec4f {
    antumbra_cull_face(is_counter_clockwise, in.is_mirrored);
    return antumbra_texel(in.offset, in.channel);
}
