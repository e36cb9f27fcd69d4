// The full lookup's sky: all of the standing directions.

#import filter/area/directions

const ANTUMBRA_MAY_BE_SKY = true;

fn antumbra_of_sky(index: u32, first: AntumbraLight, receiver: AntumbraReceiver) -> f32 {
    return antumbra_share_of_sky(antumbra_sum_directions(index, receiver, vec3(0u, 1u, first.sublights)), f32(first.sublights));
}
