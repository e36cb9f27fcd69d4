// How much each of a rectangle's sublights counts.

#import filter/incidence

// The mean over the rectangle of the receiver's cosine, clipped at its horizon, and over the distance cubed: the rectangle's own
// cosine is a height, which all of its parts share, over the distance. `unit` is any length near that distance.
fn antumbra_sublight_weight(incidence: AntumbraIncidence, normal: vec3f, unit: f32) -> f32 {
    let emitter = incidence.emitter;
    let height = select(dot(normal, emitter.to_light), 1.0, all(normal == vec3(0.0)));
    let rim = antumbra_rim(emitter, normal);
    let above = max(height + rim, 0.0);
    let cosine = select(above * above / max(4.0 * rim, 1e-9), height, height >= rim);
    let nearness = unit / max(emitter.distance, 1e-30);
    // Where only the shading normal faces the light, the sublights count alike.
    return select(0.0, max(cosine, 1e-5) * nearness * nearness * nearness, incidence.faces);
}
