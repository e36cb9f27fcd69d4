// Clears a map's stale parts by drawing them, since a render pass can only clear a whole layer.

#import maps/pass

@group(0) @binding(0) var<uniform> map: AntumbraPass;

@vertex
fn antumbra_vertex(@builtin(vertex_index) index: u32) -> @builtin(position) vec4f {
    let rect = map.stale[index / 6u];
    let corner = (vec2(0x32u, 0x2cu) >> vec2(index % 6u)) & vec2(1u);
    return vec4(select(rect.xy, max(rect.xy, rect.zw), corner == vec2(1u)), 0.0, 1.0);
}
