// A piece of a caster that is culled on its own.

#import numbers
#const ANTUMBRA_IS_POOLED ANTUMBRA_IS_ONE_SIDED ANTUMBRA_IS_MIRRORED ANTUMBRA_BLUR_CHANNEL_SHIFT

struct AntumbraPart {
    rows: mat3x4f,      // `vec4(position, 1) * rows` is in world space
    center: vec3f,      // of its box, in object space
    layers: u32,
    half_size: vec3f,
    data: u32,          // the host's number
    first: u32,         // its first cluster in the pool, or the number of its own draw
    clusters: u32,      // in the pool, at its finest
    level: u32,         // its finest
    flags: u32,         // a bit for its mesh's `Kind`, the bits named ANTUMBRA_IS_..., and its blur channel
}

fn antumbra_blur_channel(flags: u32) -> u32 {
    return flags >> ANTUMBRA_BLUR_CHANNEL_SHIFT;
}

// The length in world space of the longest of object space's axes.
fn antumbra_largest_scale(rows: mat3x4f) -> f32 {
    let squares = rows[0].xyz * rows[0].xyz + rows[1].xyz * rows[1].xyz + rows[2].xyz * rows[2].xyz;
    return sqrt(max(squares.x, max(squares.y, squares.z)));
}

// An object-space position as an offset from `origin`. The translations cancel first, so a caster far from the
// world's origin keeps its shape.
fn antumbra_placed(rows: mat3x4f, position: vec3f, origin: vec3f) -> vec3f {
    let translation = antumbra_difference(vec3(rows[0].w, rows[1].w, rows[2].w), origin);
    return position * mat3x3(rows[0].xyz, rows[1].xyz, rows[2].xyz) + translation;
}
