// The receiver that stands for one of a pixel's surfaces.

#import resolve/surface resolve/layout

// The file that imports this binds `result` and `splits`.
fn sample_place(sample: u32) -> vec2f {
    let byte = result.sample_places[sample / 4u] >> (8u * (sample % 4u));
    return vec2f(vec2(byte, byte >> 4u) & vec2(15u)) / 16.0;
}

// A bit for each sample that shows the nearer surface, 0, or the farther, 1.
fn samples_of(pixel: vec2i, surface: u32) -> u32 {
    if antumbra_depth_samples() == 1u {
        return u32(depth_at(pixel, 0u) != antumbra_frame.far_depth);
    }
    let split = bitcast<f32>(textureLoad(splits, pixel, 0).x);
    var samples = 0u;
    for (var sample = 0u; sample < antumbra_depth_samples(); sample++) {
        let depth = depth_at(pixel, sample);
        let is_farther = antumbra_distance(antumbra_ndc(vec2f(pixel) + 0.5), depth) > split;
        samples |= u32(depth != antumbra_frame.far_depth && u32(is_farther) == surface) << sample;
    }
    return samples;
}

// A sample lies on a plane if it misses it by less than this many pixels' widths. By trial.
const SAMPLE_TOLERANCE = 0.06;

// It lies in the middle of those `samples` that share a triangle's plane, as a centroid does.
//
// At a crease they show two triangles, which must share one answer. The one that faces the light gives it, since the
// host's call darkens the other by itself.
fn receiver_of(pixel: vec2i, samples: u32, reach: AntumbraReach) -> AntumbraReceiver {
    if antumbra_depth_samples() == 1u {
        return surface_at(pixel, 0u, vec2(0.5), reach).receiver;
    }
    var left = samples;
    var receiver: AntumbraReceiver;
    loop {
        let first = firstTrailingBit(left);
        let surface = surface_at(pixel, first, sample_place(first), reach);
        var steps = vec3(0.0);
        for (var others = left; others != 0u; others &= others - 1u) {
            let sample = firstTrailingBit(others);
            let step = sample_place(sample) - sample_place(first);
            let miss = abs(depth_at(pixel, sample) - surface.depth - dot(surface.rise, step));
            if miss <= SAMPLE_TOLERANCE * surface.depth_per_pixel + 2.0 * antumbra_frame.depth_step {
                steps += vec3(step, 1.0);
                left &= ~(1u << sample);
            }
        }
        left &= ~(1u << first);
        let crease = receiver.crease;
        receiver = surface.receiver;
        // A sliver may seem to face away too, and the answer must suit it.
        receiver.crease = max(receiver.crease, select(0.0, crease, surface.faces_away));
        receiver.position += mat2x3(receiver.dx, receiver.dy) * (steps.xy / max(steps.z, 1.0));
        if left == 0u || !surface.faces_away {
            break;
        }
    }
    return receiver;
}
