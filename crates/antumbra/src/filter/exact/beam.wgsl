// A bundle of rays from a pixel to a light.
//
// In the beam's space the receiver is at 0, and z is the distance toward the light. Every ray is a line
// (x, y) = start + slope × z. The rays to a light that has a size go to one square of a grid over its disc or its
// rectangle.

#import filter/incidence depth_buffer/rays
#const ANTUMBRA_EXACT_SAMPLES ANTUMBRA_MAY_BE_HARD ANTUMBRA_MAY_BE_SOFT

struct AntumbraBeam {
    origin: vec3f,     // in world space
    x: vec4f,          // the rows that take an offset from there to the beam's space
    y: vec4f,
    z: vec4f,
    height: vec4f,     // and the one that gives its height above the receiver's plane
    pixel: vec4f,      // the pixel's two sides
    pixel_z: vec2f,    // and their z
    end: f32,          // the distance to the light's centre
    closing: f32,      // 1 / end if the rays meet there
    radius: f32,       // a lamp's
    square: vec3f,     // its centre and its side, where the disc's radius is 1
    spread: vec2f,     // the difference in slope across the square
    cone: f32,         // the most that a ray's direction differs from z
    shift: vec4f,      // of the pattern of rays
    error: f32,        // how far rounding may have moved the receiver off its triangle
    relief: f32,       // the most that a ray starts above or below the receiver's plane
    lean: vec3f,       // how far a start moves for each unit of that height
    is_landing: bool,  // whether it comes from the eye, to find those heights: see `relief.wgsl`
    is_scouting: bool, // whether it ends at the first triangle that some ray may hit
}

const ANTUMBRA_FOURS = (ANTUMBRA_EXACT_SAMPLES + 3u) / 4u;
const ANTUMBRA_ALL_RAYS = 0xffffffffu >> (32u - ANTUMBRA_EXACT_SAMPLES);

// The height at which each ray starts.
var<private> antumbra_heights: array<vec4f, ANTUMBRA_FOURS>;

fn antumbra_heights_of(four: u32) -> vec4f {
    return select(vec4(0.0), antumbra_heights[four], ANTUMBRA_MAY_BE_HARD);
}

// Four rays.
struct AntumbraRays {
    start_x: vec4f,
    start_y: vec4f,
    slope_x: vec4f,
    slope_y: vec4f,
    disc_x: vec4f,     // where they aim on the light's disc
    disc_y: vec4f,
    height: vec4f,
}

// The tangent of half the angle that the light spans.
fn antumbra_disc_slope(emitter: AntumbraEmitter) -> f32 {
    let sine = min(emitter.spread, 0.95);
    return select(sine * inverseSqrt(1.0 - sine * sine), emitter.spread, emitter.distance == ANTUMBRA_HUGE);
}

fn antumbra_across(axis: vec3f) -> vec3f {
    return normalize(cross(axis, select(vec3(1.0, 0.0, 0.0), vec3(0.0, 1.0, 0.0), abs(axis.x) > 0.7)));
}

// The beam to the square `number` of a grid with `side` squares a side.
fn antumbra_beam(
    light: AntumbraLight,
    receiver: AntumbraReceiver,
    incidence: AntumbraIncidence,
    number: u32,
    side: u32,
) -> AntumbraBeam {
    // Each frame shifts the pattern along a sequence that stays even however far it is taken.
    let strides = vec4(0xdb4f0b91u, 0xbbe05633u, 0xa0f2ec75u, 0x89e18285u);
    var shift = fract(0.5 + vec4f(antumbra_frame.number * strides) / 4294967296.0);
    // A fixed pattern would draw a thin caster's shadow once for each ray. The angle is Jimenez's interleaved
    // gradient noise, 2014.
    let noise = fract(52.982918 * fract(dot(floor(receiver.pixel), vec2(0.06711056, 0.00583715))));
    let angle = 6.2831853 * noise;
    let emitter = incidence.emitter;
    let z = emitter.to_light;
    let across = antumbra_across(z);
    let turned = across * cos(angle) + cross(z, across) * sin(angle);

    let distance = length(incidence.offset);
    let slope = select(0.0, antumbra_disc_slope(emitter), ANTUMBRA_MAY_BE_SOFT);
    let square = vec3(2.0 * vec2f(vec2(number % side, number / side)) + 1.0 - f32(side), 2.0) / f32(side);
    var rows = mat4x3(turned - z * (slope * square.x), cross(z, turned) - z * (slope * square.y), z, incidence.plane);
    var spread = vec2(slope * square.z);
    if emitter.is_rect {
        // Sheared so that the rectangle lies level, at its distance, with its sides along x and y.
        let level = light.axis / min(dot(light.axis, z), -1e-3);
        let middle = z + emitter.width * square.x + emitter.height * square.y;
        rows = mat4x3(light.right - level * dot(middle, light.right), light.up - level * dot(middle, light.up), level, rows[3]);
        spread = light.half_sides * (square.z / emitter.distance);
        // A pattern on a rectangle cannot turn.
        shift = fract(shift + noise * vec4(1.0, 7.0, 0.0, 0.0));
    }
    let is_sun = light.kind == ANTUMBRA_SUN;
    let pixel = max(length(receiver.dx), length(receiver.dy));
    // A host may have rebuilt the position from its depth buffer, whose triangles were snapped and whose depths rounded.
    let snapping = ANTUMBRA_SNAPPING * min(length(receiver.dx), length(receiver.dy));
    let error = max(2.0 * receiver.error, antumbra_distance_error(incidence.ahead)) + snapping + incidence.tilt * pixel;
    return AntumbraBeam(
        receiver.position,
        vec4(rows[0], 0.0),
        vec4(rows[1], 0.0),
        vec4(rows[2], 0.0),
        vec4(rows[3], 0.0),
        vec4((receiver.dx * rows).xy, (receiver.dy * rows).xy),
        rows[2] * mat2x3(receiver.dx, receiver.dy),
        // Stopping just short keeps a lamp that lies on a ceiling from being blocked by it.
        select(min(distance * (1.0 - 1e-5), distance - light.depth.w) - receiver.error, 1e18, is_sun),
        select(1.0 / max(distance, 1e-30), 0.0, is_sun),
        select(light.size, 0.0, is_sun || emitter.is_rect),
        square,
        spread,
        select(slope + pixel / max(emitter.distance, 1e-30), ANTUMBRA_HUGE, emitter.is_rect),
        shift,
        error,
        0.0,
        vec3(0.0),
        false,
        false,
    );
}

// Rays by their numbers. The most even pattern, a Fibonacci lattice, goes to the light if that has a size, and
// else to the pixel.
fn antumbra_rays(beam: AntumbraBeam, numbers: vec4f, height: vec4f) -> AntumbraRays {
    let first = (numbers + beam.shift.x) / f32(ANTUMBRA_EXACT_SAMPLES) - 0.5;
    let second = fract(numbers * 0.618034 + beam.shift.y) - 0.5;
    let is_soft = beam.spread.x > 0.0;
    let across = select(first, fract(numbers * 0.7548777 + beam.shift.z) - 0.5, is_soft);
    let down = select(second, fract(numbers * 0.2928932 + beam.shift.w) - 0.5, is_soft);
    let x = across * beam.pixel.x + down * beam.pixel.z + height * beam.lean.x;
    let y = across * beam.pixel.y + down * beam.pixel.w + height * beam.lean.y;
    return AntumbraRays(
        x,
        y,
        first * beam.spread.x - x * beam.closing,
        second * beam.spread.y - y * beam.closing,
        beam.square.x + first * beam.square.z,
        beam.square.y + second * beam.square.z,
        height,
    );
}

// How far the rays' starts reach across each of three directions (x, y), times its length.
fn antumbra_width(beam: AntumbraBeam, x: vec3f, y: vec3f) -> vec3f {
    return (abs(x * beam.pixel.y - y * beam.pixel.x) + abs(x * beam.pixel.w - y * beam.pixel.z)) / 2.0
        + abs(x * beam.lean.y - y * beam.lean.x) * beam.relief;
}

// A set of rays has a bit for each.
fn antumbra_bits(four: vec4<bool>, first: u32) -> u32 {
    return dot(vec4u(four), vec4(1u, 2u, 4u, 8u)) << first;
}

fn antumbra_four_from(first: u32) -> vec4f {
    return f32(first) + vec4(0.0, 1.0, 2.0, 3.0);
}

// The rays that meet the light, and those of them that leave above the horizon of `normal`.
fn antumbra_aimed_rays(beam: AntumbraBeam, normal: vec3f) -> vec2u {
    if !ANTUMBRA_MAY_BE_SOFT || beam.spread.x == 0.0 {
        return vec2(ANTUMBRA_ALL_RAYS);
    }
    let slope = beam.spread.x / beam.square.z;
    let up = dot(normal, beam.z.xyz);
    let lean = slope * (normal * mat2x3(beam.x.xyz, beam.y.xyz) + up * slope * beam.square.xy);
    var aimed = vec2(0u);
    for (var first = 0u; first < ANTUMBRA_EXACT_SAMPLES; first += 4u) {
        let rays = antumbra_rays(beam, antumbra_four_from(first), vec4(0.0));
        let in_disc = rays.disc_x * rays.disc_x + rays.disc_y * rays.disc_y <= vec4(1.0);
        let is_above = up + lean.x * rays.disc_x + lean.y * rays.disc_y >= vec4(0.0);
        aimed |= vec2(antumbra_bits(in_disc, first), antumbra_bits(in_disc & is_above, first));
    }
    return aimed & vec2(ANTUMBRA_ALL_RAYS);
}

// The irradiance that the rays `open` bring from a rectangle, and that all would.
fn antumbra_weigh_rays(beam: AntumbraBeam, emitter: AntumbraEmitter, normal: vec3f, open: u32) -> vec2f {
    var sums = vec2(0.0);
    for (var ray = 0u; ray < ANTUMBRA_EXACT_SAMPLES; ray++) {
        let rays = antumbra_rays(beam, vec4(f32(ray)), vec4(0.0));
        let way = emitter.to_light + emitter.width * rays.disc_x.x + emitter.height * rays.disc_y.x;
        let height = select(max(dot(normal, way), 1e-6), 1.0, all(normal == vec3(0.0)));
        sums += height / max(dot(way, way) * dot(way, way), 1e-12) * vec2(f32((open >> ray) & 1u), 1.0);
    }
    return sums;
}
