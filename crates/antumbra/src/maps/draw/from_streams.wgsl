// Vertices from the host's own buffers. Each instance is a part that culling listed.

#import maps/draw/vertex

struct AntumbraInput {
    @location(0) part: u32,
    @location(1) position: vec3f,
    @builtin(vertex_index) index: u32,
}

fn antumbra_fetch(in: AntumbraInput) -> AntumbraFetched {
    return AntumbraFetched(in.part, in.position, in.index);
}
