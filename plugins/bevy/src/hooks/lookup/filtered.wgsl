// Serves the points that the library did not resolve. It takes no derivatives, since Bevy asks for shadows inside loops
// and branches. It relies on Bevy's `view`, whose depth is reversed.

// A surface seen edge-on is taken to be seen at this cosine.
const ANTUMBRA_LEAST_FACING = 0.02;

// How the shaded point moves, in world space.
struct AntumbraSteps {
    across: vec3f,  // for one pixel, at the same depth
    down: vec3f,
    nearer: vec3f,  // for one unit of depth, at the same pixel
}

// A point is h.xyz / h.w, where h = world_from_clip * ndc and h.w = 1 / clip.w. These are its derivatives.
fn antumbra_steps(position: vec3f) -> AntumbraSteps {
    let clip = view_bindings::view.clip_from_world * vec4(position, 1.0);
    let columns = view_bindings::view.world_from_clip;
    let pixel = vec2(2.0, -2.0) * clip.w / view_bindings::view.main_pass_viewport.zw;
    return AntumbraSteps(
        (columns[0].xyz - position * columns[0].w) * pixel.x,
        (columns[1].xyz - position * columns[1].w) * pixel.y,
        (columns[2].xyz - position * columns[2].w) * clip.w,
    );
}

// The filter in full, on the plane of the normal. A point that has no normal is in fog.
fn antumbra_filtered(index: u32, position: vec3f, any_normal: vec3f, pixel: vec2f) -> f32 {
    if all(any_normal == vec3(0.0)) {
        return antumbra_visibility_at(index, position, vec3(0.0));
    }
    let normal = antumbra_unit(any_normal);
    let steps = antumbra_steps(position);
    let to_eye = normalize(steps.nearer);
    let facing = dot(to_eye, normal);
    let along = to_eye / select(min(facing, -ANTUMBRA_LEAST_FACING), max(facing, ANTUMBRA_LEAST_FACING), facing > 0.0);
    let dx = steps.across - along * dot(steps.across, normal);
    let dy = steps.down - along * dot(steps.down, normal);
    return antumbra_visibility_in_maps(index, antumbra_receiver_with_derivatives(position, dx, dy, normal, pixel));
}

// The light that passes through a surface is asked for with the normal of its far side.
fn antumbra_filtered_if_behind(index: u32, position: vec3f, normal: vec3f, pixel: vec2f) -> f32 {
    if dot(normal, antumbra_steps(position).nearer) < 0.0 {
        return antumbra_filtered(index, position, normal, pixel);
    }
    return -1.0;
}
