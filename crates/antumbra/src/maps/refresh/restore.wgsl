// Draws the saved texels of the maps that scroll into one layer.

#import maps/draw/place maps/refresh/rect maps/refresh/scroll

@group(1) @binding(#saved) var<storage> saved: Saved;

struct Fragment {
    @builtin(position) position: vec4f,
    @location(0) @interpolate(flat) place: vec4u,  // the tile's corner and side, and its first saved texel
}

@vertex
fn antumbra_vertex(@builtin(vertex_index) index: u32) -> Fragment {
    let scroll = saved.scrolls[index / 6u];
    let rect = vec4(scroll.tile.xy, scroll.tile.xy + scroll.tile.z) * f32(scroll.tile.w == antumbra_map.tile.w);
    return Fragment(rect_vertex(rect, antumbra_map.atlas_texel, index), vec4(vec3u(scroll.tile.xyz), scroll.first));
}

@fragment
fn fragment(in: Fragment) -> @builtin(frag_depth) f32 {
    let texel = vec2u(in.position.xy) - in.place.xy;
    return saved.texels[in.place.w + texel.y * in.place.z + texel.x];
}
