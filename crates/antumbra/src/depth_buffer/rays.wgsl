// From the host's depth buffer back to world space. The shader that imports it binds `antumbra_frame`.

fn antumbra_ndc(pixel: vec2f) -> vec2f {
    return pixel / antumbra_frame.viewport.zw * vec2(2.0, -2.0) + vec2(-1.0, 1.0);
}

fn antumbra_distance(ndc: vec2f, depth: f32) -> f32 {
    let clip = vec4(ndc, depth, 1.0);
    return dot(antumbra_frame.distance_from_depth[0], clip) / dot(antumbra_frame.distance_from_depth[1], clip);
}

// How far a distance read from the depth buffer can be from the true one: the depth's own rounding, times
// the derivative of the distance by the depth.
fn antumbra_distance_error(distance: f32) -> f32 {
    let above = antumbra_frame.distance_from_depth[0].zw;
    let below = antumbra_frame.distance_from_depth[1].zw;
    let root = above.x - distance * below.x;
    let per_depth = root * root / abs(above.x * below.y - above.y * below.x);
    return antumbra_frame.depth_step * per_depth + 1e-6 * abs(distance);
}

// The point seen at `ndc`, `distance` ahead, as an offset from the eye.
fn antumbra_seen(ndc: vec2f, distance: f32) -> vec3f {
    let origin = antumbra_frame.ray_origin;
    let direction = antumbra_frame.ray_direction;
    let start = origin[0] + origin[1] * ndc.x + origin[2] * ndc.y;
    return (start + (direction[0] + direction[1] * ndc.x + direction[2] * ndc.y) * distance).xyz;
}

// The height of a pixel, in world units.
fn antumbra_pixel_size(distance: f32) -> f32 {
    let half_height = antumbra_frame.ray_origin[2] + antumbra_frame.ray_direction[2] * distance;
    return 2.0 * length(half_height.xyz) / antumbra_frame.viewport.w;
}
