// Penumbras wider than a few texels, from the map's pyramid.
//
// Blockers at one height hide the light as a disc filter over their coverage would, and the disc's radius follows
// the height. So they are sorted into *layers*, one for each doubling of that radius, and each layer is filtered at
// the level whose nodes suit it. From the highest down, each takes its share of the light that is left:
//
//     visibility = Π (1 − blocked / (blocked + open))
//
// where a layer's disc counts neither as blocked nor as open what a higher layer hides. That takes a layer to go on
// behind the higher ones as it does beside them, so no light passes where two overlap.

#import filter/soft/behind filter/soft/kernel filter/soft/pyramid

// A bound on a pixel's cost: a filter reads at most this many nodes on each side.
const ANTUMBRA_MOST_NODES = select(9.0, 16.0, ANTUMBRA_MAY_BE_RECT);
// Three by three nodes of two levels higher span a layer's disc; or of three, once a map stretches it by this much; or
// of four, for a rectangle that is stretched twice as much.
const ANTUMBRA_STRETCHED = 1.25;
// A blocker whose radius is under this, in texels, is left to the hard filter.
const ANTUMBRA_NO_RADIUS = 0.25;

// The rest were found by trial against the ray tracer, on slats, cages and overlapping blockers.
//
// In multiples of the radius at which a layer starts: where a blocker fades into its mean radius, and out of it. Those
// just outside count too, so that the mean does not jump at the layer's ends.
const ANTUMBRA_FADE_IN = vec2(0.65, 0.9);
const ANTUMBRA_FADE_OUT = vec2(2.5, 3.0);
// The least and the greatest mean, likewise; and the mean where no blocker is found.
const ANTUMBRA_MEAN_LIMITS = vec2(0.85, 2.3);
const ANTUMBRA_MIDDLE_RADIUS = 1.5;
// In nodes. A layer of which less than this shows is taken to be open for the remainder.
const ANTUMBRA_LEAST_AREA = 0.2;
// A layer has an edge in its disc if at least this much is blocked, and this much open.
const ANTUMBRA_EDGE_AREA = 0.05;
// The weight of the higher layers' guess at what lies behind them, beside a near node's 1.
const ANTUMBRA_HIGHER_WEIGHT = 2e-3;

// What the wide layers leave.
struct AntumbraWide {
    visibility: f32,
    widest: f32,  // no lower blocker's radius is greater; negative if none can be seen
    behind: f32,  // the share of blockers on the nearest surface that the layers do not hide
    to_open: vec2f,  // the way past that surface's edge, in texels; 0 if none is known
}

// The mean radius in three by three nodes, of the layer that starts at `floor_radius`.
fn antumbra_mean_radius(site: AntumbraSite, disc: AntumbraDisc, level: AntumbraLevel, floor_radius: f32) -> f32 {
    var sum = vec2(ANTUMBRA_MIDDLE_RADIUS * floor_radius, 1.0) * 1e-5;
    let first = floor(level.place) - 1.0;
    var at = first;
    while at.y < first.y + 2.5 {
        let node = antumbra_node_at(level, at);
        let radii = antumbra_radii(site, disc, vec4(node.nearest, node.farthest, 0.0, 0.0)).xy;
        // The weights fall to 0 before a node leaves the three by three, so that the radius never jumps.
        let near = saturate(1.5 - abs(at + 0.5 - level.place));
        let multiples = radii.xyxy / floor_radius;
        let in_layer = (antumbra_ramp(ANTUMBRA_FADE_IN, multiples) - antumbra_ramp(ANTUMBRA_FADE_OUT, multiples)).xy;
        let weights = near.x * near.y * vec2(node.near_fraction, 1.0 - node.near_fraction) * in_layer;
        sum += vec2(dot(weights, radii), weights.x + weights.y);
        at = select(vec2(at.x + 1.0, at.y), vec2(first.x, at.y + 1.0), at.x > first.x + 1.5);
    }
    return clamp(sum.x / sum.y, ANTUMBRA_MEAN_LIMITS.x * floor_radius, ANTUMBRA_MEAN_LIMITS.y * floor_radius);
}

// Favours the nearest nodes. It is a cheap fit to 4⁻ˣ, which falls to a quarter with each node.
fn antumbra_falloff(nodes: f32) -> f32 {
    let root = 1.0 / (1.0 + 0.3 * nodes * (1.0 + 0.35 * nodes));
    return root * root * root * root;
}

fn antumbra_filter_layer(
    site: AntumbraSite,
    disc: AntumbraDisc,
    level: AntumbraLevel,
    radius: f32,
    wide: AntumbraWide,
) -> AntumbraWide {
    let kernel = antumbra_kernel(site, disc, radius / level.texels);
    let reach = min(kernel.reach, vec2(ANTUMBRA_MOST_NODES));
    let first = ceil(level.place - 0.5 - reach);
    let last = level.place - 0.5 + reach;
    let floor_radius = ANTUMBRA_LAYER_NODES * level.texels;
    let half_rise = 0.5 * (abs(site.slope.x) + abs(site.slope.y));
    var blocked = 0.0;
    var open = 0.0;
    // Of the lower surfaces, nearest first: those over the receiver, all, and the way to them.
    var beside = vec4(0.0);
    var at = first;
    while at.y <= last.y {
        let step = at + 0.5 - level.place;
        let weight = antumbra_node_weight(site, kernel, disc.round_from_texels * step);
        if weight > 0.0 {
            let tap_radius = length(disc.round_from_texels * step);
            let node = antumbra_node_at(level, at);
            let depths = vec2(node.nearest, node.farthest);
            let radii = antumbra_radii(site, disc, vec4(depths, 0.0, 0.0)).xy;
            let height = depths - site.depth - max(dot(site.slope, step) + half_rise, 0.0) * level.texels;
            let above = antumbra_at_least(vec4(radii, radii), floor_radius * vec4(1.0, 1.0, 2.0, 2.0))
                * vec4f(height.xyxy > vec4(0.0));
            let weights = weight * vec2(node.near_fraction, 1.0 - node.near_fraction);
            blocked += dot(weights, above.xy - above.zw);
            let lower = weights * (1.0 - above.xy);
            open += lower.x + lower.y;
            let is_over = antumbra_is_over(disc, height.xyxy, (tap_radius + 1.0) * level.texels).xy;
            beside += vec4(dot(lower, is_over), (lower.x + lower.y) * vec3(1.0, step)) * antumbra_falloff(tap_radius);
        }
        at = select(vec2(at.x + 1.0, at.y), vec2(first.x, at.y + 1.0), at.x + 1.0 > last.x);
    }
    let visibility = wide.visibility * (1.0 - blocked / max(blocked + open, ANTUMBRA_LEAST_AREA));
    let behind = (beside.x + ANTUMBRA_HIGHER_WEIGHT * wide.behind) / (beside.y + ANTUMBRA_HIGHER_WEIGHT);
    // Twice the way to the middle of what is open is sure to lie past the edge.
    let to_open = 2.0 * level.texels * beside.zw / max(beside.y, 1e-9);
    let has_edge = min(open, blocked) > ANTUMBRA_EDGE_AREA;
    return AntumbraWide(visibility, wide.widest, behind, select(wide.to_open, to_open, has_edge));
}

// The level whose layer holds the widest of a radius; -1 for the narrow filter's.
fn antumbra_level_for(radius: f32) -> i32 {
    // The exponent of a float is its logarithm, rounded down.
    return (bitcast<i32>(max(radius * ((1.0 + ANTUMBRA_LAYER_FADE) / ANTUMBRA_WIDE_RADIUS), 0.5)) >> 23u) - 127;
}

fn antumbra_wide(site: AntumbraSite, disc: AntumbraDisc) -> AntumbraWide {
    let stretch = max(disc.extent.x, disc.extent.y) / ANTUMBRA_STRETCHED;
    let coarser = 2 + i32(stretch > 1.0) + i32(site.emitter.is_rect && stretch > 2.0);
    let pyramid = antumbra_pyramid(site);
    var wide = AntumbraWide(1.0, disc.widest, 0.0, vec2(0.0));
    var number = antumbra_level_for(disc.widest);
    loop {
        let floor_radius = ANTUMBRA_WIDE_RADIUS / 2.0 * f32(1 << u32(number + 1));
        let level = antumbra_level(pyramid, u32(clamp(number + coarser, 0, i32(ANTUMBRA_LEVELS) - 1)));
        let radii = antumbra_radii(site, disc, antumbra_depths_around(level).xyxy);
        let greatest = radii.x;
        let least = radii.y;
        if greatest < 0.0 {
            // Nothing near lies above the receiver, so nothing is hidden either.
            return AntumbraWide(wide.visibility, -1.0, 0.0, vec2(0.0));
        }
        wide.widest = min(wide.widest, greatest);
        if least > 0.0 {
            // All around lies under something. Unless higher layers hide it all, that is an umbra.
            let is_hidden = least > 2.0 * floor_radius * (1.0 + ANTUMBRA_LAYER_FADE);
            if is_hidden || greatest < 2.0 * floor_radius * (1.0 - ANTUMBRA_LAYER_FADE) {
                wide = AntumbraWide(select(0.0, wide.visibility, is_hidden), -1.0, wide.behind, wide.to_open);
                break;
            }
        }
        if number < 0 {
            break;
        }
        if antumbra_level_for(greatest) >= number {
            let radius = antumbra_mean_radius(site, disc, level, floor_radius);
            wide = antumbra_filter_layer(site, disc, antumbra_level(pyramid, u32(number)), radius, wide);
        }
        number = min(number - 1, antumbra_level_for(wide.widest));
        if wide.visibility <= 0.0 || wide.widest < ANTUMBRA_NO_RADIUS {
            break;
        }
    }
    // What one part of a rectangle cannot see, another mostly can.
    if wide.visibility > 0.0 && any(wide.to_open != vec2(0.0)) && !site.emitter.is_rect {
        wide.behind = antumbra_behind(site, disc, wide.to_open, wide.behind);
    }
    return wide;
}
