// Copies a scrolling map out of the atlas, since no pass can read and write one texture.

#import maps/refresh/scroll
#const SAVE_GROUPS

@group(0) @binding(0) var atlas: texture_depth_2d_array;
@group(0) @binding(1) var<storage, read_write> saved: Saved;

const THREADS = 64u;

@compute @workgroup_size(THREADS)
fn save(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) thread: u32) {
    let scroll = saved.scrolls[group.y];
    let side = u32(scroll.tile.z);
    for (var y = group.x; y < side; y += SAVE_GROUPS) {
        for (var x = thread; x < side; x += THREADS) {
            let last = clamp(vec2i(vec2(x, y)) + scroll.by, vec2(0), vec2(i32(side) - 1));
            let depth = textureLoad(atlas, vec2i(scroll.tile.xy) + last, u32(scroll.tile.w), 0);
            saved.texels[scroll.first + y * side + x] = depth;
        }
    }
}
