// A sky's answer for each texel of its pages: from the four samples around the pixel, and from the rounds so far.

#import resolve/pages resolve/sky/grid filter/area/directions filter/fade
#const SKY_STANDING SKY_REFINING SKY_ROUNDS

@group(1) @binding(#sky_blurred) var blurred: texture_2d<u32>;
@group(1) @binding(#sky_refined) var refined: texture_2d<f32>;

// A few refining directions err more than the standing ones do. So those start with this many times their own weight, and fade
// away over half of the rounds.
const FIRST_TRUST = 3.0;

fn from_standing(pixel: vec2i, place: vec2f, depth: f32, stride: u32) -> vec2f {
    let in_grid = (vec2f(pixel) - f32(stride / 2u)) / f32(stride);
    var sums = vec2(0.0);
    var weights = 0.0;
    for (var number = 0; number < 4; number++) {
        let at = vec2i(floor(in_grid)) + vec2(number & 1, number >> 1u);
        let sample = sample_in(blurred, at);
        let near = 1.001 - abs(vec2f(at) - in_grid);
        let miss = miss_of(sample, vec2f(pixel - pixel_at(at)) + place - sample_place(0u), depth);
        let weight = near.x * near.y * agreement(miss) * f32(sample.depth_per_pixel > 0.0);
        sums += weight * sample.sums;
        weights += weight;
    }
    // A wire against the background may pass between all four.
    return select(vec2(f32(SKY_STANDING) / 2.0), sums / weights, weights > 0.0);
}

// A pixel's farther surface has no sums of its own, and takes those of the neighbour whose depth is closest.
fn refined_pixel(pixel: vec2i, surface: u32, depth: f32) -> vec2i {
    var best = pixel;
    var least = NO_DEPTH / 2.0;
    for (var number = 0u; number < 4u * surface; number++) {
        let other = pixel + select(vec2(0, 1), vec2(1, 0), number < 2u) * select(1, -1, number % 2u == 1u);
        let miss = abs(depth_at(other, 0u) - depth);
        if miss < least && samples_of(other, 1u) == 0u {
            best = other;
            least = miss;
        }
    }
    return best;
}

@fragment
fn fragment(@builtin(position) position: vec4f) -> @location(0) vec4u {
    let reach = result.lights[turn.first];
    let shown = pixel_of(reach, vec2u(position.xy));
    let pixel = vec2i(shown.xy);
    let samples = samples_of(pixel, shown.z);
    if samples == 0u {
        return grey_answer(1.0);
    }
    let sample = firstTrailingBit(samples);
    let depth = depth_at(pixel, sample);
    let rest = saturate(1.0 - 2.0 * f32(reach.sky_rounds) / f32(SKY_ROUNDS));
    let trust = FIRST_TRUST * rest * rest + 1e-3;
    var sums = trust * from_standing(pixel, sample_place(sample), depth, reach.sky_stride);
    if reach.sky_rounds > 0u {
        sums += textureLoad(refined, refined_pixel(pixel, select(shown.z, 0u, antumbra_depth_samples() == 1u), depth), 0).xy;
    }
    let share = antumbra_share_of_sky(sums, trust * f32(SKY_STANDING) + f32(reach.sky_rounds * SKY_REFINING));
    let distance = antumbra_distance(antumbra_ndc(vec2f(pixel) + 0.5), depth);
    return grey_answer(mix(saturate(share), 1.0, antumbra_fade(antumbra_light(turn.first), distance)));
}
