// Pairs of opposite taps that fill a disc or a rectangle, and the pixel with it. They lie in one pattern for all pixels and grow in
// number with the disc, so there is no noise.

#import filter/footprint

// A bound on a pixel's cost. Bilinear taps this many cover every texel of a disc with a radius of 9.
const ANTUMBRA_MOST_PAIRS = 32.0;
// These three were found by trial against the ray tracer.
//
// Pairs for each texel of the radius. A dither needs more than an edge: as many as for this many times its radius more.
const ANTUMBRA_PAIRS_PER_TEXEL = 3.0;
const ANTUMBRA_DITHER_DEMAND = 2.0;
// And for each texel of half of a rectangle's longer side, so that the taps leave no gap along it.
const ANTUMBRA_PAIRS_PER_LENGTH = 1.0;
// A surface whose own penumbra would reach less than this fraction of the way to a tap is a neighbour, and no blocker.
const ANTUMBRA_NEIGHBOUR_RADIUS = 0.1;

struct AntumbraSpiral {
    axes: vec4f,      // of the disc, in texels
    radius: f32,      // their mean
    pairs: f32,       // fractional: the last pair fades in, so that no contour shows where the count changes
    pair: f32,
    direction: vec2f, // for a rectangle, x is the place across it
    is_rect: bool,
    is_tall: bool,    // whether a rectangle's second side is the longer
    in_pixel: vec4f,  // the steps within the pixel of this pair and the next
}

struct AntumbraPair {
    step: vec2f,
    tap_radius: f32,  // as a fraction of the radius
    weight: f32,
    point: vec2f,     // on a rectangle
}

// `disc` is as from `antumbra_texels_from_world`, and `least` the least radius on each axis of the map.
fn antumbra_spiral(site: AntumbraSite, disc: mat2x2f, least: f32) -> AntumbraSpiral {
    var axes = vec4(max(disc[0].x, least), disc[0].y, 0.0, max(disc[1].y, least));
    var radius = sqrt(axes.x * axes.w);
    var least_pairs = 2.0;
    let lengths = vec2(length(disc[0]), length(disc[1]));
    if site.emitter.is_rect && max(lengths.x, lengths.y) > least {
        let scales = max(vec2(1.0), least / max(lengths, vec2(1e-9)));
        axes = vec4(disc[0] * scales.x, disc[1] * scales.y);
        radius = sqrt(abs(axes.x * axes.w - axes.y * axes.z));
        least_pairs = clamp(ANTUMBRA_PAIRS_PER_LENGTH * max(lengths.x, lengths.y), 2.0, ANTUMBRA_MOST_PAIRS);
    } else if site.emitter.is_rect {
        axes = vec4(least, 0.0, 0.0, least);
        radius = least;
    }
    let wanted = ANTUMBRA_PAIRS_PER_TEXEL * (radius + ANTUMBRA_DITHER_DEMAND * least);
    let steps = antumbra_footprint_steps(site);
    return AntumbraSpiral(
        axes,
        radius,
        clamp(wanted, least_pairs, ANTUMBRA_MOST_PAIRS),
        0.0,
        vec2(select(1.0, 0.4, site.emitter.is_rect), 0.0),
        site.emitter.is_rect,
        lengths.y > lengths.x,
        vec4(steps[0], steps[1]),
    );
}

fn antumbra_pair(spiral: AntumbraSpiral) -> AntumbraPair {
    let weight = min(spiral.pairs - spiral.pair, 1.0);
    let progress = (spiral.pair + weight / 2.0) / spiral.pairs;
    var tap_radius = sqrt(progress);
    var point = spiral.direction * tap_radius;
    if spiral.is_rect {
        // A Fibonacci lattice, in even steps along the longer side.
        point = select(vec2(progress, spiral.direction.x), vec2(spiral.direction.x, progress), spiral.is_tall);
        tap_radius = max(progress, abs(spiral.direction.x));
    }
    return AntumbraPair(mat2x2(spiral.axes.xy, spiral.axes.zw) * point + spiral.in_pixel.xy, tap_radius, weight, point);
}

// The weights of a pair's tap, and of the opposite one.
fn antumbra_pair_weights(site: AntumbraSite, pair: AntumbraPair) -> vec2f {
    if site.emitter.is_rect {
        return pair.weight * vec2(antumbra_weight_at(site.irradiance, pair.point), antumbra_weight_at(site.irradiance, -pair.point));
    }
    return vec2(pair.weight);
}

fn antumbra_next_pair(spiral: AntumbraSpiral) -> AntumbraSpiral {
    var next = spiral;
    next.pair += 1.0;
    // Pairs fill the disc in half a turn, so they advance by half of the golden angle.
    next.direction = mat2x2(0.36237489, 0.93203242, -0.93203242, 0.36237489) * spiral.direction;
    if spiral.is_rect {
        next.direction.x = 2.0 * fract(spiral.direction.x / 2.0 + 0.5 + 0.618034) - 1.0;
    }
    next.in_pixel = vec4(spiral.in_pixel.zw, -spiral.in_pixel.xy);
    return next;
}
