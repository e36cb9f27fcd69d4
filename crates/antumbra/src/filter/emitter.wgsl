// A light as one receiver sees it.

#import records
#const ANTUMBRA_MAY_BE_RECT

struct AntumbraEmitter {
    to_light: vec3f,
    distance: f32,   // huge for a sun
    spread: f32,     // the tangent of half the angle that it spans; for a rectangle, that of a disc of its area
    is_rect: bool,   // false in a shader that takes a rectangle for a disc
    width: vec3f,    // half of each of a rectangle's sides, over the distance
    height: vec3f,
}

// `offset` leads from the light's origin to the receiver.
fn antumbra_emitter(light: AntumbraLight, offset: vec3f) -> AntumbraEmitter {
    if light.kind == ANTUMBRA_SUN {
        return AntumbraEmitter(-light.axis, ANTUMBRA_HUGE, light.size, false, vec3(0.0), vec3(0.0));
    }
    let nearness = inverseSqrt(max(dot(offset, offset), 1e-36));
    return AntumbraEmitter(
        -offset * nearness,
        dot(offset, offset) * nearness,
        light.size * nearness,
        ANTUMBRA_MAY_BE_RECT && light.is_rect,
        light.right * (light.half_sides.x * nearness),
        light.up * (light.half_sides.y * nearness),
    );
}

// How far its rim rises above its centre, along a unit `normal` and over the distance. Only a rectangle's counts.
fn antumbra_rim(emitter: AntumbraEmitter, normal: vec3f) -> f32 {
    return select(0.0, abs(dot(normal, emitter.width)) + abs(dot(normal, emitter.height)), emitter.is_rect);
}

// How the irradiance varies over a rectangle, whose points run from (-1, -1) to (1, 1).
struct AntumbraIrradiance {
    height: vec3f,   // a point's over the receiver's plane: at the centre, and its gradient
    farther: vec2f,  // the gradient of its distance, as a fraction
}

// A point in a volume has no `normal`, and so no horizon.
fn antumbra_irradiance(emitter: AntumbraEmitter, normal: vec3f) -> AntumbraIrradiance {
    let sides = mat2x3(emitter.width, emitter.height);
    let height = vec3(select(dot(normal, emitter.to_light), 1.0, all(normal == vec3(0.0))), normal * sides);
    let typical = max(max(height.x, (height.x + abs(height.y) + abs(height.z)) / 2.0), 1e-6);
    return AntumbraIrradiance(height / typical, emitter.to_light * sides);
}

// About 1. Both cosines are a height over the distance, and so the distance counts four times.
fn antumbra_weight_at(irradiance: AntumbraIrradiance, point: vec2f) -> f32 {
    let distance = max(1.0 + dot(irradiance.farther, point), 0.5);
    return max(dot(irradiance.height, vec3(1.0, point)), 1e-3) / (distance * distance * distance * distance);
}
