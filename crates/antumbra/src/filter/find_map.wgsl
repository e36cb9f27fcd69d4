// Which of a light's maps serves a receiver.

#import filter/incidence
#choose route

// The map's number, negative if there is none; and how far the receiver has faded into the next.
fn antumbra_find_map(index: u32, light: AntumbraLight, incidence: AntumbraIncidence) -> vec2f {
    return select(vec2(-1.0, 0.0), antumbra_route(index, light, incidence.offset, incidence.ahead), light.map_count > 0u);
}
