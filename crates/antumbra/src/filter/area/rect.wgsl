// A light that may be a rectangle, whose sublights count by the irradiance that each would give.

#import filter/area/weight
#choose method

fn antumbra_of_light(index: u32, first: AntumbraLight, receiver: AntumbraReceiver, incidence: AntumbraIncidence) -> AntumbraVisibility {
    var arrived = AntumbraVisibility(0.0);
    var sent = 0.0;
    for (var number = 0u; number < first.sublights; number++) {
        let own_index = antumbra_sublight(index, first, number);
        let light = antumbra_light(own_index);
        let own = antumbra_incidence(light, receiver);
        let weight = antumbra_sublight_weight(own, receiver.normal, incidence.emitter.distance);
        if weight > 0.0 {
            arrived += weight * antumbra_unblocked(own_index, light, receiver, own);
            sent += weight;
        }
    }
    return arrived / max(sent, 1e-30);
}
