// Single pixels of the host's depth buffer, counted from the viewport's corner.

#import depth_buffer/rays
#choose depth_buffer

// What `depth_at` gives outside the viewport. No surface leads to it.
const NO_DEPTH = 1e9;

fn depth_at(pixel: vec2i, sample: u32) -> f32 {
    let inside = clamp(pixel, vec2(0), vec2i(antumbra_frame.viewport.zw) - 1);
    let depth = antumbra_load_depth(vec2u(antumbra_frame.viewport.xy) + vec2u(inside), sample);
    return select(NO_DEPTH, depth, all(inside == pixel));
}

// A point that is seen, and its derivatives.
struct Point {
    offset: vec3f,  // from the eye
    distance: f32,
    across: vec3f,  // for one pixel, at the same depth
    down: vec3f,
    deeper: vec3f,  // for one unit of depth, at the same place on the screen
}

fn point_at(place: vec2f, depth: f32) -> Point {
    let ndc = antumbra_ndc(place);
    let distance = antumbra_distance(ndc, depth);
    let rows = antumbra_frame.distance_from_depth;
    let gradient = (rows[0] - distance * rows[1]).xyz / dot(rows[1], vec4(ndc, depth, 1.0));
    let origin = antumbra_frame.ray_origin;
    let direction = antumbra_frame.ray_direction;
    let ray = (direction[0] + direction[1] * ndc.x + direction[2] * ndc.y).xyz;
    let ndc_per_pixel = vec2(2.0, -2.0) / antumbra_frame.viewport.zw;
    return Point(
        antumbra_seen(ndc, distance),
        distance,
        ((origin[1] + direction[1] * distance).xyz + ray * gradient.x) * ndc_per_pixel.x,
        ((origin[2] + direction[2] * distance).xyz + ray * gradient.y) * ndc_per_pixel.y,
        ray * gradient.z,
    );
}

// The change of depth that moves a point as far as its pixel is wide.
fn depth_per_pixel_of(point: Point) -> f32 {
    return antumbra_pixel_size(point.distance) / length(point.deeper);
}
