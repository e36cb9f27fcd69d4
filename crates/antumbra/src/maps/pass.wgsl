// What drawing one map needs to know. The GPU writes it, since only the GPU knows where a fitted map lies.

#import records

const ANTUMBRA_STALE_RECTS = 8u;

struct AntumbraPass {
    rows: mat4x4f,    // `vec4(offset, 1) * rows` is in the map's clip space
    origin: vec3f,
    kind: u32,
    axis: vec3f,
    span: f32,
    tile: vec4f,
    cells: u32,
    drawn: u32,       // whether any of the map is drawn in this frame
    stale: array<vec4f, ANTUMBRA_STALE_RECTS>,  // the parts to clear first, in normalised device coordinates
}

// The gradients of the map's texel coordinates at a point, in its two columns.
fn antumbra_texel_gradients(map: AntumbraPass, offset: vec3f) -> mat2x3f {
    let clip = vec4(offset, 1.0) * map.rows;
    let scale = map.tile.z / 2.0 / clip.w;
    return mat2x3(
        map.rows[0].xyz - map.rows[3].xyz * clip.x / clip.w,
        map.rows[1].xyz - map.rows[3].xyz * clip.y / clip.w,
    ) * scale;
}
