// A hard shadow averaged over the pixel: four bilinear taps on a rotated grid in its footprint.

#import filter/site

// The steps, in texels, to two of the taps. The other two lie opposite.
fn antumbra_footprint_steps(site: AntumbraSite) -> mat2x2f {
    let steps = mat2x2(site.across, site.down) * mat2x2(0.375, 0.125, -0.125, 0.375);
    let size = max(abs(steps[0]), abs(steps[1]));
    return steps * min(1.0, (ANTUMBRA_REACH - 1.0) / max(max(size.x, size.y), 1e-9));
}

// A bilinear tap spreads an edge over a texel, on top of the width that the kernel is meant to have: the pixel's,
// and a penumbra's `diameter` in texels. More contrast takes some of that back; all of it would show the stairs.
// It fades where a pixel spans several texels, so that distant leaves keep their coverage. Both numbers gave the
// least error against the ray tracer.
const ANTUMBRA_TAP_AREA = 0.25;
const ANTUMBRA_MOST_CONTRAST = 1.35;

fn antumbra_sharpened(site: AntumbraSite, visibility: f32, diameter: f32) -> f32 {
    let area = abs(determinant(mat2x2(site.across, site.down))) + diameter * diameter;
    return saturate(0.5 + (visibility - 0.5) * min(1.0 + ANTUMBRA_TAP_AREA / (area + 1e-6), ANTUMBRA_MOST_CONTRAST));
}

// These three were found by trial against the ray tracer, on lamps near walls and at the eye, and on streets.
//
// The weight that is left to a texel which says little about the receiver. It decides only where all are such.
const ANTUMBRA_DOUBT = 0.05;
// A texel this many texel sizes nearer the light than the receiver lies too far along its plane to speak for it.
const ANTUMBRA_FAR_ALONG = 12.0;
// Taps within this many texels of the receiver overlap so much that two opposite ones can answer for all.
const ANTUMBRA_CLOSE_TAPS = 1.0;

// The four texels of a bilinear tap.
struct AntumbraTexels {
    weights: vec4f,
    heights: vec4f,  // over the receiver, in depth
    rise: vec4f,     // of the receiver's plane, to each
}

fn antumbra_texels_at(site: AntumbraSite, step: vec2f) -> AntumbraTexels {
    let quad = antumbra_quad(site, step);
    let heights = antumbra_depths(site, quad.corner) - site.depth;
    return AntumbraTexels(quad.weights, heights, antumbra_rise(site, quad.corner));
}

fn antumbra_blocks(texels: AntumbraTexels) -> vec4<bool> {
    return texels.heights > max(texels.rise, vec4(0.0));
}

// Whether two opposite taps can answer for all four, and need no weighing.
fn antumbra_is_plain(site: AntumbraSite, ahead: AntumbraTexels, back: AntumbraTexels) -> bool {
    let steps = antumbra_footprint_steps(site);
    let are_close = all(max(abs(steps[0]), abs(steps[1])) < vec2(ANTUMBRA_CLOSE_TAPS));
    let blocks = antumbra_blocks(ahead);
    return are_close && all((blocks == blocks.xxxx) & (antumbra_blocks(back) == blocks.xxxx));
}

// What weighs the texels at an edge.
struct AntumbraPixel {
    texels_per_depth: f32,
    parallax: f32,  // the sine of the angle between eye and light
}

fn antumbra_pixel(site: AntumbraSite, receiver: AntumbraReceiver) -> AntumbraPixel {
    let from_eye = antumbra_difference(receiver.position, antumbra_scene().eye);
    return AntumbraPixel(
        1.0 / (site.per_unit * antumbra_texel_size(site.du, site.dv)),
        length(cross(antumbra_unit(from_eye), site.emitter.to_light)),
    );
}

// The weight of a tap's texels that are lit, and of all; and the way to those that block.
//
// A blocker's shadow shows only as far as the eye can see past it: its height in texels, times the parallax. Within a
// texel, the pixel's footprint reaches under the blocker, and such a texel counts less. That keeps outlines off
// corners, and off everything under a lamp at the eye.
fn antumbra_hard_tap(pixel: AntumbraPixel, texels: AntumbraTexels) -> vec4f {
    let blocks = antumbra_blocks(texels);
    let is_far_along = texels.heights > vec4(ANTUMBRA_FAR_ALONG / pixel.texels_per_depth);
    let as_lit = select(vec4(1.0), vec4(ANTUMBRA_DOUBT), is_far_along);
    let seen_past = (texels.heights - texels.rise) * (pixel.texels_per_depth * pixel.parallax) + pixel.parallax;
    let weights = texels.weights * select(as_lit, clamp(seen_past, vec4(ANTUMBRA_DOUBT), vec4(1.0)), blocks);
    let count = vec4f(blocks);
    let to_dark = vec2(dot(count, ANTUMBRA_QUAD_U), dot(count, ANTUMBRA_QUAD_V));
    return vec4(dot(select(weights, vec4(0.0), blocks), vec4(1.0)), dot(weights, vec4(1.0)), to_dark);
}

// This many texels from an edge that crosses the pixel, all four of a tap lie on one side of it.
const ANTUMBRA_CLEAR_OF_EDGE = 2.4;

// Whether the shadow's edge is the line where a flat blocker meets the receiver, with the pixel's centre on the dark
// side. The rest of the pixel then shows that blocker, and the light there is on no surface that is seen.
fn antumbra_is_at_foot(site: AntumbraSite, sums: vec4f) -> bool {
    if all(sums.zw == vec2(0.0)) {
        return false;
    }
    let to_dark = normalize(sums.zw);
    let corner = antumbra_quad(site, ANTUMBRA_CLEAR_OF_EDGE * to_dark).corner;
    let heights = antumbra_heights_at(site, corner);
    let gradient = vec2(dot(heights, ANTUMBRA_QUAD_U), dot(heights, ANTUMBRA_QUAD_V));
    let at_centre = dot(heights, vec4(0.25)) + dot(gradient, site.texel - corner);
    let steepness = dot(gradient, to_dark);
    let reach = 1.0 + (abs(dot(site.across, to_dark)) + abs(dot(site.down, to_dark))) / 2.0;
    let is_flat = abs(dot(heights, vec4(1.0, -1.0, 1.0, -1.0))) < 0.05 * steepness;
    let is_near = at_centre > 0.0 && at_centre < reach * steepness + site.bias;
    if !(all(heights > vec4(site.bias)) && is_flat && is_near) {
        return false;
    }
    // A kerb or a ledge looks the same so far, and is left alone. Only two kinds of blocker leak a long line: one that
    // the light grazes, and a roof, beyond whose foot the receiver does not go on.
    let per_unit_across = length(to_dark.x * site.du + to_dark.y * site.dv);
    let is_steep = steepness * per_unit_across > length(vec3(site.slope * per_unit_across, 4.0 * site.per_unit));
    let beyond = antumbra_quad(site, -ANTUMBRA_CLEAR_OF_EDGE * to_dark).corner;
    return is_steep || all(antumbra_heights_at(site, beyond) < vec4(-steepness / 2.0));
}

fn antumbra_footprint(site: AntumbraSite, receiver: AntumbraReceiver) -> f32 {
    let steps = antumbra_footprint_steps(site);
    let ahead = antumbra_texels_at(site, steps[0]);
    let back = antumbra_texels_at(site, -steps[0]);
    if antumbra_is_plain(site, ahead, back) {
        return f32(!antumbra_blocks(ahead).x);
    }
    let pixel = antumbra_pixel(site, receiver);
    var sums = antumbra_hard_tap(pixel, ahead) + antumbra_hard_tap(pixel, back);
    sums += antumbra_hard_tap(pixel, antumbra_texels_at(site, steps[1]));
    sums += antumbra_hard_tap(pixel, antumbra_texels_at(site, -steps[1]));
    return select(antumbra_sharpened(site, sums.x / sums.y, 0.0), 0.0, antumbra_is_at_foot(site, sums));
}
