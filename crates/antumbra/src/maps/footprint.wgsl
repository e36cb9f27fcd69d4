// Where a box lies in a map.

#import numbers

const WHOLE_MAP = vec4(-1.0, -1.0, 1.0, 1.0);

struct Footprint {
    inside: bool,
    rect: vec4f,   // a texel wider than the box, in normalised device coordinates
    nearest: f32,  // the depth of its corner nearest the light
}

// `center` is an offset from the light's origin, and the columns of `half_size` lead from it to three sides.
fn footprint(rows: mat4x4f, map_size: f32, center: vec3f, half_size: mat3x3f) -> Footprint {
    let middle = vec4(center, 1.0) * rows;
    let axes = mat3x4(vec4(half_size[0], 0.0) * rows, vec4(half_size[1], 0.0) * rows, vec4(half_size[2], 0.0) * rows);
    var sides = vec4(-ANTUMBRA_HUGE);
    var least = vec3(ANTUMBRA_HUGE);
    var most = vec3(-ANTUMBRA_HUGE);
    var least_w = ANTUMBRA_HUGE;
    for (var corner = 0u; corner < 8u; corner++) {
        let clip = middle + axes * (vec3f((vec3(corner) >> vec3(0u, 1u, 2u)) & vec3(1u)) * 2.0 - 1.0);
        let ndc = clip.xyz / max(clip.w, 1e-9 * length(clip.xyz) + 1e-30);
        sides = max(sides, vec4(clip.w + clip.xy, clip.w - clip.xy));
        least = min(least, ndc);
        most = max(most, ndc);
        least_w = min(least_w, clip.w);
    }
    let texel = 2.0 / map_size;
    let rect = clamp(vec4(least.xy - texel, most.xy + texel), vec4(-1.0), vec4(1.0));
    // A box that reaches behind the light has no bounded image.
    return Footprint(
        all(sides >= vec4(0.0)),
        select(WHOLE_MAP, rect, least_w > 0.0),
        select(ANTUMBRA_HUGE, most.z, least_w > 0.0),
    );
}

fn overlap(a: vec4f, b: vec4f) -> bool {
    return all(a.xy < b.zw) && all(b.xy < a.zw);
}

// The first words of the buffer of draws count the frame's work.
const TRIANGLES = 0u;
const DRAWS = 1u;
const MAPS = 2u;
const TEXELS = 3u;
