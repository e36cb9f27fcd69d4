// The receiver at a pixel, with no derivatives: Bevy asks for shadows inside loops and branches.
//
// Its slope comes from the depth prepass, since the normal may be smoothed, normal-mapped or, for distance fog, just
// the way to the eye. Where the prepass holds another surface, as behind glass, the normal is all that is known.
// It relies on Bevy's `view` and `depth_prepass_texture`.
//
// On a plane, depth is affine on the screen. So a surface is its *rise*: its change of depth across a pixel, and down.

// The squared sine of the widest angle between a surface and the plane of its normal.
const ANTUMBRA_MOST_BEND = 0.5;
// The square of how many times longer than on that plane a pixel can be.
const ANTUMBRA_MOST_STRETCH = 256.0;
// A surface seen edge-on is taken to be seen at this cosine.
const ANTUMBRA_LEAST_FACING = 0.02;
// One normal cannot tell a radius of curvature, which the terminator of a smoothed mesh needs. This many pixels serve.
const ANTUMBRA_TYPICAL_RADIUS = 100.0;

// How the shaded point moves, in world space.
struct AntumbraSteps {
    across: vec3f,  // for one pixel, at the same depth
    down: vec3f,
    nearer: vec3f,  // for one unit of depth, at the same pixel
}

// A point is h.xyz / h.w, where h = world_from_clip * ndc and h.w = 1 / clip_w. These are its derivatives.
fn antumbra_steps(position: vec3f, clip_w: f32) -> AntumbraSteps {
    let columns = view_bindings::view.world_from_clip;
    let pixel = vec2(2.0, -2.0) * clip_w / view_bindings::view.main_pass_viewport.zw;
    return AntumbraSteps(
        (columns[0].xyz - position * columns[0].w) * pixel.x,
        (columns[1].xyz - position * columns[1].w) * pixel.y,
        (columns[2].xyz - position * columns[2].w) * clip_w,
    );
}

#ifdef DEPTH_PREPASS
fn antumbra_prepass_depth(pixel: vec2f) -> f32 {
    let viewport = view_bindings::view.main_pass_viewport;
    let inside = clamp(pixel, viewport.xy, viewport.xy + viewport.zw - 1.0);
    return textureLoad(view_bindings::depth_prepass_texture, vec2u(inside), 0);
}

// One side of a pixel may lie across an edge, so the side whose rise is nearer to `guess` is taken.
fn antumbra_prepass_rise(pixel: vec2f, depth: f32, guess: vec2f) -> vec2f {
    let across = vec2(1.0, 0.0);
    let after = vec2(antumbra_prepass_depth(pixel + across), antumbra_prepass_depth(pixel + across.yx)) - depth;
    let before = depth - vec2(antumbra_prepass_depth(pixel - across), antumbra_prepass_depth(pixel - across.yx));
    return select(before, after, abs(after - guess) <= abs(before - guess));
}

fn antumbra_squared_lengths(steps: AntumbraSteps, rise: vec2f) -> vec2f {
    let across = steps.across + steps.nearer * rise.x;
    let down = steps.down + steps.nearer * rise.y;
    return vec2(dot(across, across), dot(down, down));
}
#endif

fn antumbra_surface(position: vec3f, any_normal: vec3f, pixel: vec2f) -> AntumbraReceiver {
    let normal = any_normal * inverseSqrt(max(dot(any_normal, any_normal), 1e-30));
    let clip = view_bindings::view.clip_from_world * vec4(position, 1.0);
    let steps = antumbra_steps(position, clip.w);
    let per_depth = length(steps.nearer);
    let facing = dot(steps.nearer, normal) / per_depth;
    let lift = select(min(facing, -ANTUMBRA_LEAST_FACING), max(facing, ANTUMBRA_LEAST_FACING), facing > 0.0) * per_depth;
    let guess = -vec2(dot(steps.across, normal), dot(steps.down, normal)) / lift;

    var rise = guess;
    var error = 0.0;
    var radius = 0.0;
#ifdef DEPTH_PREPASS
    let depth = antumbra_prepass_depth(pixel);
    let found = antumbra_prepass_rise(pixel, depth, guess);
    let lengths = antumbra_squared_lengths(steps, found);
    let heights = (found - guess) * lift;
    let bends = heights * heights / lengths;
    // On a wire both sides lie across an edge. A normal that points at the eye is the fog's, and says nothing.
    let is_plausible = (bends < vec2(ANTUMBRA_MOST_BEND))
        & (lengths < ANTUMBRA_MOST_STRETCH * antumbra_squared_lengths(steps, guess));
    let kept = select(guess, found, is_plausible | vec2(facing > 0.999999));
    // With multisampling, the depth was taken up to half a pixel from the point.
    let slack = abs(kept.x) + abs(kept.y) + 1e-4 * depth + 1e-6 * length(position) / per_depth;
    if abs(clip.z / clip.w - depth) <= slack {
        rise = kept;
        error = 2.4e-7 * depth * per_depth;
        // A normal that leaves its triangle's by a degree belongs to a smoothed mesh.
        let is_smooth = saturate(4e3 * dot(select(vec2(0.0), bends, is_plausible), vec2(1.0)) - 0.2);
        radius = ANTUMBRA_TYPICAL_RADIUS * length(steps.across) * is_smooth;
    }
#endif
#ifdef DEFERRED_LIGHTING_PIPELINE
    // The position was itself made from the depth, of triangles that the rasteriser snapped to its grid.
    error += 1e-6 * (length(position) + abs(clip.w)) + length(steps.across) / 64.0;
#endif

    let dx = steps.across + steps.nearer * rise.x;
    let dy = steps.down + steps.nearer * rise.y;
    var receiver = antumbra_receiver_with_derivatives(position, dx, dy, normal, pixel);
    receiver.error += error;
    receiver.radius = radius;
    return receiver;
}
