// Adds one round's directions to the sums of each pixel's nearer surface.

#import resolve/bindings resolve/sky/strips filter/area/directions
#const SKY_STANDING SKY_REFINING

@fragment
fn fragment(@builtin(position) position: vec4f) -> @location(0) vec4f {
    let pixel = vec2i(position.xy);
    let samples = samples_of(pixel, 0u);
    if samples == 0u {
        return vec4(0.0);
    }
    let receiver = receiver_of(pixel, samples, result.lights[turn.first]);
    return vec4(antumbra_sum_directions(turn.first, receiver, vec3(SKY_STANDING, 1u, SKY_STANDING + SKY_REFINING)), 0.0, 0.0);
}
