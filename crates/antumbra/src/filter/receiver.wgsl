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
    error: f32,         // how far rounding may have moved `position`
    // The rest is for a surface that was rebuilt from a depth buffer, whose shading normal is not known.
    snapping: f32,      // how far the rasteriser may have moved its whole triangle
    crease: f32,        // about how far the next triangle is turned, in radians
    bend: f32,          // the sine of the most that its shading normal may stray from `normal`
}

// How far the rasteriser's snapping of vertices can slide a triangle, in pixels or texels: half of a step of 1/16,
// which is the coarsest grid that Vulkan allows.
const ANTUMBRA_SNAPPING = 1.0 / 32.0;

// A surface in a fragment shader. It takes derivatives, so call it outside loops and branches.
fn antumbra_receiver(position: vec3f, normal: vec3f, pixel: vec2f) -> AntumbraReceiver {
    return antumbra_receiver_with_derivatives(position, dpdx(position), dpdy(position), normal, pixel);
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
    return AntumbraReceiver(position, dx, dy, antumbra_unit(normal), pixel, ANTUMBRA_NO_BLUR_CHANNEL, error, 0.0, 0.0, 0.0);
}

// A point with no surface, such as a step through fog.
fn antumbra_receiver_in_volume(position: vec3f, pixel: vec2f) -> AntumbraReceiver {
    return antumbra_receiver_with_derivatives(position, vec3(0.0), vec3(0.0), vec3(0.0), pixel);
}
