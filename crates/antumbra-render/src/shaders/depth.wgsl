// The depth pass.

@vertex
fn vertex(in: Vertex) -> @builtin(position) @invariant vec4f {
    return clip_position(in);
}

struct Cut {
    @builtin(position) @invariant clip: vec4f,
    @location(0) uv_opacity: vec3f,
    @location(1) @interpolate(perspective, sample) at_sample: vec3f,
}

@vertex
fn vertex_cut(in: Vertex, @location(6) uv: vec2f, @location(7) color: vec4f) -> Cut {
    return Cut(clip_position(in), vec3(uv, color.a), vec3(uv, color.a));
}

@fragment
fn fragment_cut(@location(0) uv_opacity: vec3f) {
    if is_cut_away(uv_opacity, 0.5) {
        discard;
    }
}

// For a lit picture, which blends all glass but the parts that are wholly solid.
@fragment
fn fragment_each_sample(@location(1) @interpolate(perspective, sample) uv_opacity: vec3f) {
    if is_cut_away(uv_opacity, 0.99) {
        discard;
    }
}
