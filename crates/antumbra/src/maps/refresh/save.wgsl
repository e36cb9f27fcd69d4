// Copies a scrolling map out of the atlas, since no pass can read and write one texture. A thread takes a few texels
// of one column.

#import maps/refresh/scroll
#const SAVE_THREADS SAVE_ROWS

@group(0) @binding(#atlas) var atlas: texture_depth_2d_array;
@group(0) @binding(#saved) var<storage, read_write> saved: Saved;

@compute @workgroup_size(SAVE_THREADS)
fn save(@builtin(global_invocation_id) id: vec3u) {
    let scroll = saved.scrolls[id.z];
    let side = u32(scroll.tile.z);
    if id.x >= side {
        return;
    }
    for (var y = id.y * SAVE_ROWS; y < min((id.y + 1u) * SAVE_ROWS, side); y++) {
        let last = clamp(vec2i(vec2(id.x, y)) + scroll.by, vec2(0), vec2(i32(side) - 1));
        let depth = textureLoad(atlas, vec2i(scroll.tile.xy) + last, u32(scroll.tile.w), 0);
        saved.texels[scroll.first + y * side + id.x] = depth;
    }
}
