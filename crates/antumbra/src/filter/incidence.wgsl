// How one light meets a receiver, whichever map serves it.

#import records filter/receiver

struct AntumbraIncidence {
    offset: vec3f,    // where the maps are read, from the light's origin
    to_light: vec3f,
    plane: vec3f,     // the unit normal of the triangle, turned if need be so that it faces the light
    tilt: f32,        // how far rounding may have turned `plane`, in radians
    reached: bool,    // false if it faces away, or is outside the range or the cone
}

// A plane seen edge-on from the light has no slope to speak of.
const ANTUMBRA_LEAST_COSINE = 0.03;
// Past this much doubt about the triangle's plane, the shading normal is the better guess.
const ANTUMBRA_MOST_TILT = 0.1;

fn antumbra_incidence(light: AntumbraLight, receiver: AntumbraReceiver) -> AntumbraIncidence {
    let offset = antumbra_difference(receiver.position, light.origin);
    let is_sun = light.kind == ANTUMBRA_SUN;
    let to_light = -select(antumbra_unit(offset), light.axis, is_sun);

    let across = cross(receiver.dx, receiver.dy);
    let pixel = sqrt(max(dot(receiver.dx, receiver.dx), dot(receiver.dy, receiver.dy)));
    let tilt = min(receiver.error * pixel / max(length(across), 1e-30), ANTUMBRA_MOST_TILT);
    let facet = antumbra_unit(select(across, -across, dot(across, receiver.normal) < 0.0));
    let normal = select(receiver.normal, facet, tilt < ANTUMBRA_MOST_TILT && pixel > 0.0);
    let cosine = dot(normal, to_light);

    // On a coarse smooth mesh, a triangle that faces away is still shaded as lit beside its lit neighbour,
    // and lies below that neighbour's grazing rays by its width times the cosine. Lifting it that far keeps
    // the terminator smooth. No triangle of a mesh that looks smooth spans more than 0.8 radians.
    // Two pixels more let the filter's taps clear the neighbour as well.
    let clearance = min(2.0 * pixel, 0.05 * receiver.radius) * saturate(1.0 - 10.0 * cosine);
    let lift = min(0.4 * receiver.radius * max(-cosine, 0.0) + clearance, 32.0 * pixel);
    let plane = normalize(normal + to_light * max(ANTUMBRA_LEAST_COSINE - cosine, 0.0));

    let faces = max(cosine, dot(receiver.normal, to_light)) > 0.0 || all(normal == vec3(0.0));
    let in_reach = is_sun || (length(offset) <= light.range && -dot(to_light, light.axis) >= light.cos_cone);
    return AntumbraIncidence(offset + normal * lift, to_light, plane, tilt, faces && in_reach);
}
