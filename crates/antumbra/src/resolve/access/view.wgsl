// What a host's call needs of an `AntumbraResult`.

#import resolve/layout

struct AntumbraView {
    eye: vec3f,
    forward: vec3f,
    surfaces: u32,
    origin: vec2u,
    row_bits: u32,
    color_bits: u32,
    has_blur: u32,
}
