// Runs the filter for each texel of one light's pages that no probe has settled.

#import filter/lookup_in_maps resolve/pages resolve/probes/read
#const IS_EXACT HAS_BLUR HAS_PROBES ANTUMBRA_IS_COLORED

@group(1) @binding(#tallies) var<storage, read_write> tallies: Tallies;

// Red, green and blue, a byte each; and then a byte for each blur channel.
fn answer(light: AntumbraLight, shown: AntumbraReceiver) -> vec2u {
    var words = vec2(0u);
    var receiver = shown;
    for (var channel = select(ANTUMBRA_NO_BLUR_CHANNEL, 0u, HAS_BLUR); channel <= ANTUMBRA_NO_BLUR_CHANNEL; channel++) {
        receiver.blur_channel = channel;
        let incidence = antumbra_incidence(light, receiver);
        // The host's call tests the range and the cone for its own point, which may lie before this one.
        var visibility = vec3(1.0);
        if incidence.is_in_range {
            visibility = vec3(antumbra_in_range(turn.first, light, receiver, incidence));
        }
        let word = pack4x8unorm(vec4(visibility, 0.0));
        words = vec2(select(word & 255u, word, ANTUMBRA_IS_COLORED), (words.y >> 8u) | (words.x << 24u));
    }
    return words;
}

@fragment
fn fragment(@builtin(position) position: vec4f) -> @location(0) vec4u {
    if HAS_PROBES {
        let settled = probed_visibility(vec2u(position.xy));
        if settled >= 0.0 {
            return grey_answer(settled);
        }
    }
    let reach = result.lights[turn.first];
    let shown = pixel_of(reach, vec2u(position.xy));
    let samples = samples_of(vec2i(shown.xy), shown.z);
    if samples == 0u {
        return grey_answer(1.0);
    }
    let words = answer(antumbra_light(turn.first), receiver_of(vec2i(shown.xy), samples, reach));
    if IS_EXACT && antumbra_has_given_up() {
        atomicAdd(&tallies.unfinished, 1u);
    }
    return vec4(words, 0u, 0u);
}
