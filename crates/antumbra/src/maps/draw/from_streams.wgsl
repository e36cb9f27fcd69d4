// Vertices from the host's own buffers. Each instance is a part that culling listed. The shader that imports this
// defines `antumbra_output`.

#import maps/draw/vertex

@vertex
fn antumbra_vertex(@location(0) part: u32, in: AntumbraInput, @builtin(vertex_index) index: u32) -> AntumbraFragment {
    return antumbra_output(part, antumbra_caster_offset(part, in, index));
}
