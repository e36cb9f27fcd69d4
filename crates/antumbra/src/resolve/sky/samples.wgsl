// Looks up a quarter of the standing directions, for one sample of the grid.

#import resolve/sky/grid resolve/sky/strips filter/area/directions
#const SKY_STANDING

@fragment
fn fragment(@builtin(position) position: vec4f) -> @location(0) vec4u {
    let at = vec2u(position.xy);
    let pixel = pixel_at(vec2i(at));
    if depth_at(pixel, 0u) == antumbra_frame.far_depth {
        return packed_sample(Sample());
    }
    let surface = surface_at(pixel, 0u, sample_place(0u), result.lights[turn.first]);
    let sums = antumbra_sum_directions(turn.first, surface.receiver, vec3(at.x % 2u + 2u * (at.y % 2u), 4u, SKY_STANDING));
    return packed_sample(Sample(surface.depth, surface.depth_per_pixel, surface.rise / max(surface.depth_per_pixel, 1e-30), sums));
}
