// Tells the surfaces that the library resolved from those that it did not, and serves the second kind. It takes no
// derivatives, since Bevy asks for shadows inside loops and branches. It relies on Bevy's `view` and
// `depth_prepass_texture`, whose depth is reversed.

// A surface seen edge-on is taken to be seen at this cosine.
const ANTUMBRA_LEAST_FACING = 0.02;
// With multisampling, a fragment's position may lie off its triangle, and before the depth of its samples. It counts as
// theirs within this many pixels' widths.
const ANTUMBRA_PREPASS_SLACK = 24.0;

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

// Whether the point is the one in the depth prepass, for a material whose points may not be.
fn antumbra_matches_prepass(position: vec3f, pixel: vec2f) -> bool {
#ifdef DEPTH_PREPASS
    // From a pixel's width in view space, and the projection's row of depth.
    let projection = view_bindings::view.clip_from_view;
    let z = dot(transpose(view_bindings::view.view_from_world)[2], vec4(position, 1.0));
    let width = 2.0 * (projection[2].w * z + projection[3].w) / (projection[1].y * view_bindings::view.main_pass_viewport.w);
    let behind = projection[2].zw * (z - ANTUMBRA_PREPASS_SLACK * abs(width)) + projection[3].zw;
    var nearest = textureLoad(view_bindings::depth_prepass_texture, vec2u(pixel), 0);
#ifdef MULTISAMPLED
    for (var sample = 1u; nearest * behind.y < behind.x && sample < textureNumSamples(view_bindings::depth_prepass_texture); sample++) {
        nearest = textureLoad(view_bindings::depth_prepass_texture, vec2u(pixel), i32(sample));
    }
#endif
    return nearest * behind.y >= behind.x;
#else
    return false;
#endif
}

// The filter in full, on the plane of the normal.
fn antumbra_filtered(index: u32, position: vec3f, any_normal: vec3f, pixel: vec2f) -> f32 {
    let normal = antumbra_unit(any_normal);
    let steps = antumbra_steps(position);
    let to_eye = normalize(steps.nearer);
    let facing = dot(to_eye, normal);
    let along = to_eye / select(min(facing, -ANTUMBRA_LEAST_FACING), max(facing, ANTUMBRA_LEAST_FACING), facing > 0.0);
    let dx = steps.across - along * dot(steps.across, normal);
    let dy = steps.down - along * dot(steps.down, normal);
    return antumbra_visibility_in_maps(index, antumbra_receiver_with_derivatives(position, dx, dy, normal, pixel));
}

// The filter takes twice the registers of all the rest, so it is left out of every pipeline that can do without.
// materials.rs sets `HAS_PREVIOUS_MORPH` for the materials that the prepass leaves out.
// The answer is below 0 for a point that the library has resolved.
fn antumbra_outside_prepass(index: u32, position: vec3f, normal: vec3f, pixel: vec2f) -> f32 {
#ifndef DEPTH_PREPASS
    return antumbra_filtered(index, position, normal, pixel);
#else ifdef STANDARD_MATERIAL_DIFFUSE_TRANSMISSION
    // The light that passes through a surface is asked for with the normal of its far side.
    if dot(normal, antumbra_steps(position).nearer) < 0.0 || !antumbra_matches_prepass(position, pixel) {
        return antumbra_filtered(index, position, normal, pixel);
    }
    return -1.0;
#else ifdef HAS_PREVIOUS_MORPH
    if !antumbra_matches_prepass(position, pixel) {
        return antumbra_filtered(index, position, normal, pixel);
    }
    return -1.0;
#else
    return -1.0;
#endif
}
