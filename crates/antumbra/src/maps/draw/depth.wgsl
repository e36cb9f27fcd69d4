// Draws an opaque caster into a depth map, with no fragment shader.

#choose source

struct AntumbraFragment {
    @builtin(position) clip: vec4f,
}

fn antumbra_output(part: u32, offset: vec3f) -> AntumbraFragment {
    return AntumbraFragment(vec4(offset, 1.0) * antumbra_map.rows);
}
