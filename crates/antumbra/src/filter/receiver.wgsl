// What a host says of the point that it shades.

#import numbers
#const ANTUMBRA_NO_BLUR_CHANNEL

// The point whose shadow is wanted. Make it with a constructor: fields may be added.
struct AntumbraReceiver {
    position: vec3f,    // in world space
    dx: vec3f,          // from this pixel's position to the next one's, across and down
    dy: vec3f,
    normal: vec3f,      // the shading normal, on the side that is seen; zero for a point in a volume
    pixel: vec2f,
    blur_channel: u32,  // 0 to 3 for a caster with that blur channel; 4 for any other
    radius: f32,        // of the curvature that the shading normals imply; 0 in a hollow, or if it is not known
    error: f32,         // how far rounding may have moved `position`
}

// A surface in a fragment shader. It takes derivatives, so call it outside loops and branches.
fn antumbra_receiver(position: vec3f, normal: vec3f, pixel: vec2f) -> AntumbraReceiver {
    var receiver = antumbra_receiver_with_derivatives(position, dpdx(position), dpdy(position), normal, pixel);
    let turn_across = dpdx(receiver.normal);
    let turn_down = dpdy(receiver.normal);
    let turn = length(turn_across) + length(turn_down);
    let is_convex = turn > 1e-5 && dot(turn_across, receiver.dx) + dot(turn_down, receiver.dy) > 0.0;
    receiver.radius = select(0.0, (length(receiver.dx) + length(receiver.dy)) / turn, is_convex);
    return receiver;
}

// A surface in any stage, such as a deferred or compute pass.
fn antumbra_receiver_with_derivatives(
    position: vec3f,
    dx: vec3f,
    dy: vec3f,
    normal: vec3f,
    pixel: vec2f,
) -> AntumbraReceiver {
    let size = abs(position);
    let error = 2e-7 * max(size.x, max(size.y, size.z));
    return AntumbraReceiver(position, dx, dy, antumbra_unit(normal), pixel, ANTUMBRA_NO_BLUR_CHANNEL, 0.0, error);
}

// A point with no surface, such as a step through fog.
fn antumbra_receiver_in_volume(position: vec3f, pixel: vec2f) -> AntumbraReceiver {
    return antumbra_receiver_with_derivatives(position, vec3(0.0), vec3(0.0), vec3(0.0), pixel);
}
