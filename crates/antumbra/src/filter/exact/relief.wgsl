// Steps in the receiver that are lower than a pixel is wide, such as the joints between distant bricks.
//
// A pixel there shows several levels, and its rays must start on those, not on the plane through its centre. A short
// beam from the eye finds their heights. Only a light with no size is sharp enough to need it.

#import filter/exact/triangle

// Both were found by trial against the ray tracer.
//
// A start that lands within this share of a pixel of the plane stays on it.
const ANTUMBRA_LEAST_RELIEF = 0.05;
// A ray that something stops within this many pixels above the plane does not show the receiver, and is dropped.
const ANTUMBRA_FOREGROUND = 8.0;

struct AntumbraLook {
    to_eye: vec3f,
    cosine: f32,  // of the angle from the receiver's plane's normal
    pixel: f32,   // its width, in world units
}

fn antumbra_look(receiver: AntumbraReceiver, incidence: AntumbraIncidence) -> AntumbraLook {
    let sideways = antumbra_frame.ray_direction[1].xyz;
    let is_parallel = dot(sideways, sideways) < 1e-12;
    let in_perspective = antumbra_unit(antumbra_difference(antumbra_frame.eye, receiver.position));
    let to_eye = select(in_perspective, -antumbra_frame.forward, is_parallel);
    return AntumbraLook(to_eye, dot(to_eye, incidence.plane), length(cross(receiver.dy, to_eye)));
}

// The same rays within the pixel as `beam`, from a pixel below the plane to well above it.
fn antumbra_landing_beam(beam: AntumbraBeam, receiver: AntumbraReceiver, look: AntumbraLook) -> AntumbraBeam {
    let across = antumbra_across(look.to_eye);
    let rows = mat2x3(across, cross(look.to_eye, across));
    var landing = beam;
    landing.x = vec4(rows[0], 0.0);
    landing.y = vec4(rows[1], 0.0);
    // With height for z, the beam's ends are level.
    landing.z = beam.height + vec4(0.0, 0.0, 0.0, look.pixel);
    landing.height = landing.z;
    landing.pixel = vec4(receiver.dx * rows, receiver.dy * rows);
    landing.end = (1.0 + ANTUMBRA_FOREGROUND) * look.pixel;
    landing.closing = 0.0;
    landing.is_landing = true;
    return landing;
}

fn antumbra_is_level(landing: AntumbraBeam, corners: AntumbraTriangle) -> bool {
    // The beam's space is sheared, so the triangle's rise is found along the plane.
    let sides = mat3x2(corners.x.yz - corners.x.x, corners.y.yz - corners.y.x, corners.z.yz - corners.z.x);
    let to_eye = cross(landing.x.xyz, landing.y.xyz);
    let up = landing.z.xyz;
    let along = (sides[2] - sides[0] * dot(up, landing.x.xyz) - sides[1] * dot(up, landing.y.xyz)) / dot(up, to_eye);
    let normal = cross(vec3(sides[0].x, sides[1].x, along.x), vec3(sides[0].y, sides[1].y, along.y));
    let cosine = dot(normal, up * mat3x3(landing.x.xyz, landing.y.xyz, to_eye));
    return cosine * cosine > (1.0 - ANTUMBRA_LEVEL_SINE * ANTUMBRA_LEVEL_SINE) * dot(normal, normal);
}

struct AntumbraRelief {
    most: f32,  // the greatest size of any height
    rays: u32,  // those that show the receiver's surface
}

// The landing beam leaves each ray's highest hit, negated if that is not level. This turns those into heights.
// They were lowered by `error`, as every hit is, and a ray must not start below its surface.
fn antumbra_land(look: AntumbraLook, error: f32) -> AntumbraRelief {
    var most = vec4(0.0);
    var rays = 0u;
    var on_plane = 0u;
    for (var four = 0u; four < ANTUMBRA_FOURS; four++) {
        let heights = antumbra_heights[four] - look.pixel + error;
        let has_landed = (antumbra_heights[four] > vec4(0.0)) & (heights < vec4(look.pixel));
        let is_off = abs(heights) > vec4(ANTUMBRA_LEAST_RELIEF * look.pixel);
        rays |= antumbra_bits(has_landed, 4u * four);
        on_plane |= antumbra_bits(!is_off, 4u * four) & ANTUMBRA_ALL_RAYS;
        antumbra_heights[four] = select(vec4(0.0), heights, has_landed & is_off);
        most = max(most, abs(antumbra_heights[four]));
    }
    // If none lands on its plane, the receiver is no caster, or is thinner than the rays are apart.
    if on_plane == 0u {
        antumbra_heights = array<vec4f, ANTUMBRA_FOURS>();
        return AntumbraRelief(0.0, ANTUMBRA_ALL_RAYS);
    }
    return AntumbraRelief(max(max(most.x, most.y), max(most.z, most.w)), rays);
}

fn antumbra_with_relief(beam: AntumbraBeam, look: AntumbraLook, relief: f32) -> AntumbraBeam {
    var raised = beam;
    raised.relief = relief;
    raised.lean = look.to_eye * mat3x3(beam.x.xyz, beam.y.xyz, beam.z.xyz) / max(look.cosine, 1e-3);
    return raised;
}
