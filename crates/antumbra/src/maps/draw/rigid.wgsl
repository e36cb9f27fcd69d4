// For a mesh that has no vertex shader of the host's.

#import maps/draw/vertex

fn antumbra_deform(vertex: AntumbraVertex) -> vec3f {
    return vertex.position;
}
