// For a mesh that has no vertex shader of the host's. For one that has, `variant.rs` writes the same names.

struct AntumbraInput {
    @location(1) position: vec3f,
}

fn antumbra_position(in: AntumbraInput, index: u32, world_from_object: mat4x4f, data: u32) -> vec3f {
    return in.position;
}
