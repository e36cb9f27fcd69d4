// One light's visibility at each pixel of the camera's depth buffer.

#import filter/visibility depth_buffer/rays
#choose depth_buffer

struct Fragment {
    @builtin(position) position: vec4f,
    @location(0) @interpolate(flat) light: u32,
}

@vertex
fn antumbra_vertex(@builtin(vertex_index) index: u32, @builtin(instance_index) light: u32) -> Fragment {
    return Fragment(vec4(vec2f(vec2(index & 1u, index >> 1u)) * 4.0 - 1.0, 0.0, 1.0), light);
}

fn depth_at(pixel: vec2f) -> f32 {
    let inside = all(pixel > vec2(0.0)) && all(pixel < antumbra_frame.viewport.zw);
    return select(1e9, antumbra_load_depth(vec2u(max(antumbra_frame.viewport.xy + pixel, vec2(0.0))), 0u), inside);
}

fn seen(pixel: vec2f, depth: f32) -> vec3f {
    let ndc = antumbra_ndc(pixel);
    return antumbra_seen(ndc, antumbra_distance(ndc, depth));
}

// The step to the next pixel of the same surface. Depth is affine across a plane, so the side to trust is the
// one whose two pixels lead to this one; if neither does, as on a wire, the surface is taken to face the eye.
fn derivative(pixel: vec2f, depth: f32, step: vec2f) -> vec3f {
    let next = vec2(depth_at(pixel + step), depth_at(pixel - step));
    let misses = abs(2.0 * next - vec2(depth_at(pixel + 2.0 * step), depth_at(pixel - 2.0 * step)) - depth);
    let side = select(-1.0, 1.0, misses.x <= misses.y);
    let neighbor = select(next.y, next.x, misses.x <= misses.y);
    let continues = min(misses.x, misses.y) < 0.5 * abs(neighbor - depth) && neighbor != antumbra_frame.far_depth;
    return side * (seen(pixel + side * step, select(depth, neighbor, continues)) - seen(pixel, depth));
}

@fragment
fn fragment(in: Fragment) -> @location(0) vec4f {
    let pixel = in.position.xy;
    let depth = depth_at(pixel);
    if depth == antumbra_frame.far_depth {
        return vec4(1.0);
    }
    let offset = seen(pixel, depth);
    let distance = dot(offset, antumbra_frame.forward);
    let dx = derivative(pixel, depth, vec2(1.0, 0.0));
    let dy = derivative(pixel, depth, vec2(0.0, 1.0));
    let across = cross(dx, dy);
    let ray = offset - antumbra_seen(antumbra_ndc(pixel), 0.0);
    var receiver = antumbra_receiver_with_derivatives(
        antumbra_frame.eye + offset,
        dx,
        dy,
        faceForward(across, ray, across),
        pixel,
    );
    // The rasteriser snaps vertices to a fraction of a pixel, which moves the surface in the depth buffer.
    receiver.error += antumbra_distance_error(distance) + min(length(dx), length(dy)) / 32.0;
    return vec4(antumbra_visibility(in.light, receiver));
}
