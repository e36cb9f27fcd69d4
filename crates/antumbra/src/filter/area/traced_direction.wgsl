// One of a sky's suns, for the exact filter.

#import filter/exact/answer

fn antumbra_from_direction(index: u32, sun: AntumbraLight, receiver: AntumbraReceiver) -> f32 {
    return antumbra_mean(antumbra_unblocked(index, sun, receiver, antumbra_incidence(sun, receiver)));
}
