// Sums some of the suns that stand for a sky. All have the same energy, so each counts by its cosine alone.

#choose direction

// The light that arrives, and all that would. `numbers` are the first sun's, the step to the next, and their end.
fn antumbra_sum_directions(index: u32, receiver: AntumbraReceiver, numbers: vec3u) -> vec2f {
    let first = antumbra_light(index);
    var sums = vec2(0.0);
    for (var number = numbers.x; number < numbers.z; number += numbers.y) {
        let own_index = antumbra_sublight(index, first, number);
        let sun = antumbra_light(own_index);
        let cosine = select(-dot(receiver.normal, sun.axis), 0.5, all(receiver.normal == vec3(0.0)));
        if cosine > 0.0 {
            sums += cosine * vec2(antumbra_from_direction(own_index, sun, receiver), 1.0);
        }
    }
    return sums;
}

// A surface that faces nearly straight down sees so little of the sky that its share fades to 0.
fn antumbra_share_of_sky(sums: vec2f, directions: f32) -> f32 {
    return sums.x / max(sums.y, 0.002 * directions);
}
