// The numbers of a mesh that lets light through.

struct AntumbraCutout {
    u: vec3f,     // the rows of the UV transform
    opacity: f32,
    v: vec3f,
    cutoff: f32,  // negative to blend
    transmission: vec3f,
}
