// What every shader knows about the frame, its lights and their maps.

#import numbers
#const ANTUMBRA_SUN ANTUMBRA_FACES ANTUMBRA_MAPS_PER_LIGHT ANTUMBRA_LIGHT_RECORDS ANTUMBRA_REACH

// Positions near a light are kept as offsets from its `origin`, so that a distant scene loses no precision.
struct AntumbraLight {
    origin: vec3f,   // a lamp's position, or a point near the casters for a sun
    kind: u32,       // 0 where there is no light
    axis: vec3f,     // where a sun or a spot shines; with `right` and `up`, the light's own frame
    size: f32,       // a lamp's radius, or the tangent of half of a sun's diameter
    right: vec3f,
    range: f32,
    up: vec3f,
    cos_cone: f32,   // below -1 for all but a spot
    depth: vec4f,    // the z row of each of its maps: z / w grows toward the light, and an empty texel is 0
    span: f32,       // every caster lies within this distance of the origin, or out of range
    limit: f32,      // half of a face's width, one unit from a lamp
    blend: f32,      // the share of each slice's distance over which it fades into the next
    faces: u32,      // 1, or 6 for a cube
    map_size: f32,   // texels on a side
    map_count: u32,
    cell: f32,       // texels on a side of a cell, by which maps are culled, cached and scrolled
    first_cell: u32,
    first_node: u32, // of its maps' pyramids; 0 if it has none
    is_soft: u32,    // whether it has a size, or some caster is a dither
    layers: u32,
    sheets: u32,     // layers from a map to its panes, and in the high 16 bits to its untested casters; 0 for none
}

// Three planes through the light: x / w and y / w run from -1 to 1 across the map.
struct AntumbraMap {
    x: vec4f,
    y: vec4f,
    w: vec4f,        // all zero in a map that is not in use
    tile: vec4f,     // the first texel in the atlas, texels on a side, and the layer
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
    any_blended: u32,
    atlas_texel: vec2f,
    serial: u32,              // counts the view's frames
    number: u32,              // the host's own count
    blended_min: vec3f,       // around the glass and the blended casters; if `any_blended`
    blended_max: vec3f,
    viewport: vec4f,          // origin and size, in pixels
    blur_plane: vec4f,        // the plane of the first receiver with a blur channel
    ray_origin: array<vec4f, 3>,
    ray_direction: array<vec4f, 3>,
    distance_from_depth: array<vec4f, 2>,
    lights: array<AntumbraLight, ANTUMBRA_LIGHT_RECORDS>,
}

// What a lookup needs of the frame.
struct AntumbraScene {
    eye: vec3f,
    forward: vec3f,
    casters_min: vec3f,
    casters_max: vec3f,
    any_blended: bool,
    blended_min: vec3f,
    blended_max: vec3f,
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
