// Clears the stale cells of one layer by drawing them, since a render pass can only clear all of it.

#import maps/draw/place maps/refresh/rect

@group(1) @binding(#clear_rects) var<storage> clear_rects: array<ClearRect>;

@vertex
fn antumbra_vertex(@builtin(vertex_index) index: u32) -> @builtin(position) vec4f {
    let stale = clear_rects[index / 6u];
    let rect = vec4f(vec4(stale.first & 0xffffu, stale.first >> 16u, stale.end & 0xffffu, stale.end >> 16u));
    return rect_vertex(rect * f32(stale.layer == u32(antumbra_map.tile.w)), antumbra_map.atlas_texel, index);
}
