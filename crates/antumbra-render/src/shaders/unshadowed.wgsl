// Takes the place of the library's WGSL in a frame with no shadows.

struct AntumbraReceiver {
    position: vec3f,
    normal: vec3f,
    blur_channel: u32,
}

struct AntumbraInspection {
    map: i32,
    texel: vec2f,
    texels_per_pixel: f32,
}

fn antumbra_receiver(position: vec3f, normal: vec3f, pixel: vec2f) -> AntumbraReceiver {
    return AntumbraReceiver(position, normal, 4u);
}

fn antumbra_visibility(light: u32, receiver: AntumbraReceiver) -> f32 {
    return 1.0;
}

fn antumbra_visibility_rgb(light: u32, receiver: AntumbraReceiver) -> vec3f {
    return vec3(1.0);
}

fn antumbra_tests_triangles(light: u32, receiver: AntumbraReceiver) -> bool {
    return false;
}

fn antumbra_inspect(light: u32, receiver: AntumbraReceiver) -> AntumbraInspection {
    return AntumbraInspection(-1, vec2(0.0), 1.0);
}

fn antumbra_map_picture(light: u32, pixel: vec2f, size: vec2f) -> vec3f {
    return vec3(0.0);
}
