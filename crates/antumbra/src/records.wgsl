// What every shader knows about the frame, its lights and their maps.

#import numbers packed_light
#const ANTUMBRA_FACES ANTUMBRA_MAPS_PER_LIGHT ANTUMBRA_LIGHT_RECORDS ANTUMBRA_REACH

// Three planes through the light: x / w and y / w run from -1 to 1 across the map.
struct AntumbraMap {
    x: vec4f,
    y: vec4f,
    w: vec4f,        // all zero in a map that is not in use
    tile: vec4f,     // the first texel in the atlas, texels on a side, and the layer
    depth: f32,      // at a sun's origin. A float is finest near 0, so each map puts 0 just behind its own receivers.
    dithered: array<vec4u, 2>,  // a bit for each of 16×16 blocks, row by row: whether a dithered caster may lie over it
}

struct AntumbraMaps {
    routes: array<vec4f, ANTUMBRA_FACES>,  // for each face, how a point finds its map; the projection gives the meaning
    maps: array<AntumbraMap, ANTUMBRA_MAPS_PER_LIGHT>,
}

struct AntumbraFrame {
    eye: vec3f,
    far_depth: f32,           // what the depth buffer holds where nothing was drawn
    forward: vec3f,           // "distance" is measured from the eye along this
    light_count: u32,
    casters_min: vec3f,
    depth_step: f32,          // the depth buffer's absolute precision
    casters_max: vec3f,
    stamp: u32,               // read back, to learn whether the frame ran on its own records
    atlas_texel: vec2f,
    serial: u32,              // counts the view's frames
    number: u32,              // the host's own count
    blended_min: vec3f,       // around the glass and the blended casters, if there are any
    shadow_distance: f32,     // the camera's: no light's is greater
    blended_max: vec3f,
    viewport: vec4f,          // origin and size, in pixels
    blur_plane: vec4f,        // the plane of the first receiver with a blur channel
    ray_origin: array<vec4f, 3>,
    ray_direction: array<vec4f, 3>,
    distance_from_depth: array<vec4f, 2>,
    lights: array<AntumbraPackedLight, ANTUMBRA_LIGHT_RECORDS>,
}

// What a lookup needs of the frame.
struct AntumbraScene {
    eye: vec3f,
    forward: vec3f,
    atlas_texel: vec2f,
    blended_min: vec3f,
    blended_max: vec3f,
}

fn antumbra_depth_row(light: AntumbraLight, map: AntumbraMap) -> vec4f {
    return vec4(light.depth.xyz, select(light.depth.w, map.depth, light.kind == ANTUMBRA_SUN));
}

// The share of a map's side that is left inside the border for the filter.
fn antumbra_inside_border(map_size: f32) -> f32 {
    return max(1.0 - 2.0 * ANTUMBRA_REACH / map_size, 0.5);
}

// The distance that an offset from the origin has travelled from the light, and that distance's full range.
fn antumbra_travelled(kind: u32, axis: vec3f, span: f32, offset: vec3f) -> vec2f {
    return select(vec2(length(offset), span), vec2(dot(axis, offset) + span, 2.0 * span), kind == ANTUMBRA_SUN);
}

// The world size of a texel across the light, from the gradients of the map's texel coordinates.
fn antumbra_texel_size(du: vec3f, dv: vec3f) -> f32 {
    return inverseSqrt(min(dot(du, du), dot(dv, dv)));
}
