// Joins a sample's quarter of the directions with its neighbours'. In a tent of three by three, all quarters count alike.

#import resolve/sky/grid resolve/sky/strips

@group(1) @binding(#sky_samples) var samples: texture_2d<u32>;

@fragment
fn fragment(@builtin(position) position: vec4f) -> @location(0) vec4u {
    let at = vec2i(position.xy);
    let last = vec2i(textureDimensions(samples)) - 1;
    var own = sample_in(samples, at);
    var sums = vec2(0.0);
    var weights = 0.0;
    for (var number = 0; number < 9; number++) {
        let offset = vec2(number % 3, number / 3) - 1;
        // Past the border, the opposite neighbour has the same quarter.
        let place = select(at + offset, at - offset, (at + offset < vec2(0)) | (at + offset > last));
        let other = sample_in(samples, place);
        let step = vec2f(pixel_at(place) - pixel_at(at));
        let miss = (miss_of(own, step, other.depth) + miss_of(other, -step, own.depth)) / 2.0;
        let weight = f32((2 - abs(offset.x)) * (2 - abs(offset.y))) * agreement(miss) * f32(other.depth_per_pixel > 0.0);
        sums += weight * other.sums;
        weights += weight;
    }
    own.sums = 4.0 * sums / max(weights, 1e-20);
    return packed_sample(own);
}
