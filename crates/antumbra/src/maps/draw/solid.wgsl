// Draws an opaque caster into a map that has a colour.

#choose source texel

struct AntumbraFragment {
    @builtin(position) clip: vec4f,
    @location(0) offset: vec3f,
    @location(1) @interpolate(flat) channel: u32,
}

fn antumbra_output(part: u32, offset: vec3f) -> AntumbraFragment {
    return AntumbraFragment(vec4(offset, 1.0) * antumbra_map.rows, offset, antumbra_parts[part].blur_channel);
}

@fragment
fn antumbra_fragment(in: AntumbraFragment) -> @location(0) vec4f {
    return antumbra_texel(in.offset, in.channel);
}
