// For pictures of the maps, where a kernel reads nothing beside them.

fn antumbra_second_picture(grey: f32, texel: vec2u, layer: u32) -> vec3f {
    return vec3(grey);
}
