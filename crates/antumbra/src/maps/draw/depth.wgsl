// Draws an opaque caster into a depth map. Only a one-sided mesh with a draw of its own takes the fragment shader.

#choose source

struct AntumbraFragment {
    @builtin(position) clip: vec4f,
    @location(0) @interpolate(flat) is_mirrored: u32,
}

fn antumbra_output(part: u32, offset: vec3f) -> AntumbraFragment {
    return AntumbraFragment(vec4(offset, 1.0) * antumbra_map.rows, u32(ANTUMBRA_CULLS && antumbra_is_mirrored(part)));
}

@fragment
fn antumbra_depth_fragment(in: AntumbraFragment, @builtin(front_facing) is_counter_clockwise: bool) {
    antumbra_cull_face(is_counter_clockwise, in.is_mirrored);
}
