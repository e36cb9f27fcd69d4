// How one light meets a receiver, whichever map serves it.

#import filter/emitter filter/receiver
#choose access

struct AntumbraIncidence {
    offset: vec3f,      // from the light's origin
    ahead: f32,         // of the camera
    emitter: AntumbraEmitter,
    plane: vec3f,       // the unit normal of the triangle, turned if need be so that it faces the light
    aversion: f32,      // the sine of the angle by which the triangle faces away; 0 if it does not
    tilt: f32,          // how far rounding may have turned `plane`, in radians
    crease: f32,        // about how far the next triangle of a smooth surface is turned, in radians
    faces: bool,        // whether the triangle or its shading normal may face the light
    is_in_range: bool,  // and in the cone
}

// The crease's limit was found by trial against the ray tracer, on hills at sunset. The other three are choices, held by
// the tests of grazing light, of coarse balls and of a far origin.
//
// A plane seen edge-on from the light has no slope to speak of. One that faces away is turned to the second cosine.
const ANTUMBRA_LEAST_COSINE = 0.0005;
const ANTUMBRA_AVERTED_COSINE = 0.03;
// A shading normal that strays farther from the triangle's than this implies is a normal map's, not a crease's.
const ANTUMBRA_MOST_CREASE = 0.15;
// Past this much doubt about the triangle's plane, the shading normal is the better guess.
const ANTUMBRA_MOST_TILT = 0.1;

fn antumbra_incidence(light: AntumbraLight, receiver: AntumbraReceiver) -> AntumbraIncidence {
    let offset = antumbra_difference(receiver.position, light.origin);
    let emitter = antumbra_emitter(light, offset);
    let to_light = emitter.to_light;

    let across = cross(receiver.dx, receiver.dy);
    let pixel = sqrt(max(dot(receiver.dx, receiver.dx), dot(receiver.dy, receiver.dy)));
    let tilt = min(receiver.error * pixel / max(length(across), 1e-30), ANTUMBRA_MOST_TILT);
    // A blade of grass may be shaded with a normal that lies in its plane. The eye then says which side is meant.
    let from_eye = antumbra_difference(receiver.position, antumbra_scene().eye);
    let facet = antumbra_unit(select(across, -across, dot(across, receiver.normal - 0.05 * antumbra_unit(from_eye)) < 0.0));
    let has_no_side = all(receiver.normal == vec3(0.0));
    let normal = select(receiver.normal, facet, tilt < ANTUMBRA_MOST_TILT && pixel > 0.0 && !has_no_side);
    let cosine = dot(normal, to_light);
    let least_cosine = select(ANTUMBRA_LEAST_COSINE, ANTUMBRA_AVERTED_COSINE, cosine < 0.0);
    let crease = max(min(2.0 * distance(normal, receiver.normal), ANTUMBRA_MOST_CREASE), receiver.crease);
    return AntumbraIncidence(
        offset,
        dot(from_eye, antumbra_scene().forward),
        emitter,
        normalize(normal + to_light * max(least_cosine - cosine, 0.0)),
        max(-cosine, 0.0),
        tilt,
        select(0.0, crease, cosine > 0.0),
        max(cosine, dot(receiver.normal, to_light)) > -receiver.bend - antumbra_rim(emitter, normal) || has_no_side,
        light.kind == ANTUMBRA_SUN || (emitter.distance <= light.range && -dot(to_light, light.axis) >= light.cos_cone),
    );
}
