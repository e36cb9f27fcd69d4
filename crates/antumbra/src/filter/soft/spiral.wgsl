// Pairs of opposite taps that fill a disc, and the pixel with it. They lie in one pattern for all pixels and grow in
// number with the disc, so there is no noise.

#import filter/footprint

// A bound on a pixel's cost. Bilinear taps this many cover every texel of a disc with a radius of 9.
const ANTUMBRA_MOST_PAIRS = 32.0;
// These three were found by trial against the ray tracer.
//
// Pairs for each texel of the radius. A dither needs more than an edge: as many as for this many times its radius more.
const ANTUMBRA_PAIRS_PER_TEXEL = 3.0;
const ANTUMBRA_DITHER_DEMAND = 2.0;
// A surface whose own penumbra would reach less than this fraction of the way to a tap is a neighbour, and no blocker.
const ANTUMBRA_NEIGHBOUR_RADIUS = 0.1;

struct AntumbraSpiral {
    axes: vec4f,      // of the disc, in texels
    radius: f32,      // their mean
    pairs: f32,       // fractional: the last pair fades in, so that no contour shows where the count changes
    pair: f32,
    direction: vec2f,
    in_pixel: vec4f,  // the steps within the pixel of this pair and the next
}

struct AntumbraPair {
    step: vec2f,
    tap_radius: f32,  // as a fraction of the radius
    weight: f32,
}

// `disc` is as from `antumbra_texels_from_world`, and `least` the least radius on each axis of the map.
fn antumbra_spiral(site: AntumbraSite, disc: mat2x2f, least: f32) -> AntumbraSpiral {
    let axes = vec4(max(disc[0].x, least), disc[0].y, 0.0, max(disc[1].y, least));
    let radius = sqrt(axes.x * axes.w);
    let pairs = clamp(ANTUMBRA_PAIRS_PER_TEXEL * (radius + ANTUMBRA_DITHER_DEMAND * least), 2.0, ANTUMBRA_MOST_PAIRS);
    let steps = antumbra_footprint_steps(site);
    return AntumbraSpiral(axes, radius, pairs, 0.0, vec2(1.0, 0.0), vec4(steps[0], steps[1]));
}

fn antumbra_pair(spiral: AntumbraSpiral) -> AntumbraPair {
    let weight = min(spiral.pairs - spiral.pair, 1.0);
    let tap_radius = sqrt((spiral.pair + weight / 2.0) / spiral.pairs);
    let step = mat2x2(spiral.axes.xy, spiral.axes.zw) * spiral.direction * tap_radius + spiral.in_pixel.xy;
    return AntumbraPair(step, tap_radius, weight);
}

fn antumbra_next_pair(spiral: AntumbraSpiral) -> AntumbraSpiral {
    var next = spiral;
    next.pair += 1.0;
    // Pairs fill the disc in half a turn, so they advance by half of the golden angle.
    next.direction = mat2x2(0.36237489, 0.93203242, -0.93203242, 0.36237489) * spiral.direction;
    next.in_pixel = vec4(spiral.in_pixel.zw, -spiral.in_pixel.xy);
    return next;
}
