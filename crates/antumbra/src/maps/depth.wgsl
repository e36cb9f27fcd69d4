// Draws an opaque caster into a depth map, with no fragment shader.

#import maps/vertex

@vertex
fn antumbra_vertex(
    instance: AntumbraInstance,
    @location(0) position: vec3f,
    @builtin(vertex_index) index: u32,
) -> @builtin(position) vec4f {
    return vec4(antumbra_caster_offset(instance, position, index), 1.0) * antumbra_map.rows;
}
