// One light's resolved visibility at the first sample of each pixel.

#import resolve/read records depth_buffer/pixels

@group(1) @binding(#frame) var<uniform> antumbra_frame: AntumbraFrame;

struct Fragment {
    @builtin(position) position: vec4f,
    @location(0) @interpolate(flat) light: u32,
}

@vertex
fn antumbra_vertex(@builtin(vertex_index) index: u32, @builtin(instance_index) light: u32) -> Fragment {
    return Fragment(vec4(vec2f(vec2(index & 1u, index >> 1u)) * 4.0 - 1.0, 0.0, 1.0), light);
}

@fragment
fn fragment(in: Fragment) -> @location(0) vec4f {
    let depth = depth_at(vec2i(in.position.xy), 0u);
    if depth == antumbra_frame.far_depth {
        return vec4(1.0);
    }
    let position = antumbra_frame.eye + point_at(in.position.xy, depth).offset;
    let receiver = antumbra_receiver_in_volume(position, antumbra_frame.viewport.xy + in.position.xy);
    return vec4(antumbra_visibility(in.light, receiver));
}
