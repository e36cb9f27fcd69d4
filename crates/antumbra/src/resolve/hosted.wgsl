// All that a host with no binding to spare is given. It has the maps too, so the same module can serve what is not in
// the depth buffer.

#import resolve/read filter/lookup_in_maps filter/one_tap

// For glass and other surfaces that are not in the depth buffer: a filter that is the same for every technique.
fn antumbra_visibility_in_maps(index: u32, receiver: AntumbraReceiver) -> f32 {
    return antumbra_look_up(index, receiver);
}
