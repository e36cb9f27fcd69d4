// Clears the stale cells of one layer by drawing them, since a render pass can only clear all of it.

#import maps/draw/place maps/refresh/run

@group(1) @binding(0) var<storage> runs: array<Run>;

@vertex
fn antumbra_vertex(@builtin(vertex_index) index: u32) -> @builtin(position) vec4f {
    let run = runs[index / 6u];
    let rect = vec4f(vec4(run.first & 0xffffu, run.first >> 16u, run.end & 0xffffu, run.end >> 16u));
    return rect_vertex(rect * f32(run.layer == u32(antumbra_map.tile.w)), antumbra_map.atlas_texel, index);
}
