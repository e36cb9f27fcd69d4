// Draws an opaque caster into a depth map, with no fragment shader.

#choose source

@vertex
fn antumbra_vertex(in: AntumbraInput) -> @builtin(position) vec4f {
    return vec4(antumbra_caster_offset(antumbra_fetch(in)), 1.0) * antumbra_map.rows;
}
