// How one light meets a receiver, whichever map serves it.

#import records filter/receiver

struct AntumbraIncidence {
    offset: vec3f,    // where the maps are read, from the light's origin
    to_light: vec3f,
    advance: f32,     // how far toward the light that is from the receiver
    plane: vec3f,     // the unit normal of the triangle, turned if need be so that it faces the light
    tilt: f32,        // how far rounding may have turned `plane`, in radians
    crease: f32,      // about how far the next triangle of a smooth surface is turned, in radians
    reached: bool,    // false if it faces away, or is outside the range or the cone
}

// The crease's limit was found by trial against the ray tracer, on hills at sunset. The other three are choices, held by
// the tests of grazing light, of coarse balls and of a far origin.
//
// A plane seen edge-on from the light has no slope to speak of.
const ANTUMBRA_LEAST_COSINE = 0.0005;
// The most that a receiver is advanced, in pixels, where the normals hardly turn and imply a huge triangle.
const ANTUMBRA_MOST_ADVANCE = 100.0;
// A shading normal that strays farther from the triangle's than this implies is a normal map's, not a crease's.
const ANTUMBRA_MOST_CREASE = 0.15;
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

    // On a coarse smooth mesh, a triangle that faces away is still shaded as lit beside its lit neighbour, and lies
    // in that neighbour's shadow. Moving it toward the light, by about two triangles, keeps the terminator smooth,
    // and leaves it in the shadow of anything farther off. At its edge a triangle's width is the radius of curvature
    // times twice the angle between its own normal and the shading one. The move fades in over a degree on each side
    // of the terminator.
    let bend = min(distance(normal, receiver.normal), 0.4);
    let advance = min(4.0 * receiver.radius * bend, ANTUMBRA_MOST_ADVANCE * pixel) * saturate(0.5 - 30.0 * cosine);
    let least_cosine = select(ANTUMBRA_LEAST_COSINE, 0.03, cosine < 0.0);
    let plane = normalize(normal + to_light * max(least_cosine - cosine, 0.0));

    let faces = max(cosine, dot(receiver.normal, to_light)) > 0.0 || all(normal == vec3(0.0));
    let in_reach = is_sun || (length(offset) <= light.range && -dot(to_light, light.axis) >= light.cos_cone);
    let crease = select(0.0, min(2.0 * bend, ANTUMBRA_MOST_CREASE), cosine > 0.0);
    let moved = min(advance, select(0.5 * length(offset), ANTUMBRA_HUGE, is_sun));
    return AntumbraIncidence(offset + to_light * moved, to_light, moved, plane, tilt, crease, faces && in_reach);
}
