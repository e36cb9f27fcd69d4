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
// It fades where a pixel spans several texels, so that distant leaves keep their coverage.
fn antumbra_sharpened(site: AntumbraSite, visibility: f32, diameter: f32) -> f32 {
    let area = abs(determinant(mat2x2(site.across, site.down))) + diameter * diameter;
    return saturate(0.5 + (visibility - 0.5) * min(1.0 + 0.25 / (area + 1e-6), 1.35));
}

// The weight that is left to a texel which says little about the receiver. It decides only where all are such.
const ANTUMBRA_DOUBT = 0.05;
const K_PARALLAX = 0.5;
const K_OVER = 12.0;
const K_ONE = 0.5;

// The weight of a tap's texels that are lit, and of all; and the sum of the steps to those that block. `per_depth`
// turns a depth into texels.
fn antumbra_weighed_tap(site: AntumbraSite, step: vec2f, per_depth: f32, parallax: f32) -> vec4f {
    let quad = antumbra_quad(site, step);
    let over_receiver = (antumbra_gather(quad.corner, site.layer) - site.depth) * per_depth;
    let rise = antumbra_rise(site, quad.corner) * per_depth;
    let blocks = over_receiver > max(rise, vec4(0.0));
    let as_lit = select(vec4(1.0), vec4(ANTUMBRA_DOUBT), over_receiver > vec4(K_OVER));
    let as_blocker = clamp((over_receiver - rise + 1.0) * parallax, vec4(ANTUMBRA_DOUBT), vec4(1.0));
    let weights = quad.weights * select(as_lit, as_blocker, blocks);
    let count = vec4f(blocks);
    let toward = vec2(dot(count, ANTUMBRA_QUAD_U), dot(count, ANTUMBRA_QUAD_V));
    return vec4(dot(weights, 1.0 - count), dot(weights, vec4(1.0)), toward);
}

// Whether the shadow's edge is the line where a flat blocker meets the receiver, with the pixel's centre on the dark
// side. The rest of the pixel then shows that blocker, and the light there is on no surface that is seen.
fn antumbra_is_at_foot(site: AntumbraSite, to_dark: vec2f, per_depth: f32) -> bool {
    let corner = antumbra_quad(site, K_AWAY * to_dark).corner;
    let heights = antumbra_gather(corner, site.layer) - site.depth + site.bias - antumbra_rise(site, corner);
    let gradient = vec2(dot(heights, ANTUMBRA_QUAD_U), dot(heights, ANTUMBRA_QUAD_V));
    let at_centre = dot(heights, vec4(0.25)) + dot(gradient, site.texel - corner);
    let steepness = dot(gradient, to_dark);
    let reach = 1.0 + (abs(dot(site.across, to_dark)) + abs(dot(site.down, to_dark))) / 2.0;
    let is_flat = abs(dot(heights, vec4(1.0, -1.0, 1.0, -1.0))) < 0.05 * steepness;
    // Under a low light, the next facet of a smooth hollow also gains depth quickly, but it hardly rises.
    let is_steep = steepness * per_depth > 0.3 * length(vec3(site.slope * per_depth, 1.0));
    return all(heights > vec4(site.bias)) && is_flat && is_steep && at_centre > 0.0 && at_centre < reach * steepness + site.bias;
}
const K_AWAY = 2.2;

fn antumbra_footprint(site: AntumbraSite, receiver: AntumbraReceiver) -> f32 {
    var steps = antumbra_footprint_steps(site);
    let size = max(abs(steps[0]), abs(steps[1]));
    if max(size.x, size.y) < K_ONE {
        let lit = dot(antumbra_compare(site, antumbra_quad(site, vec2(0.0)).corner), vec4(0.25));
        if lit == 0.0 || lit == 1.0 {
            return lit;
        }
    }
    let per_depth = 1.0 / (site.per_unit * antumbra_texel_size(site.du, site.dv));
    let to_eye = antumbra_difference(antumbra_scene().eye, receiver.position);
    let parallax = K_PARALLAX * length(cross(antumbra_unit(to_eye), antumbra_unit(site.to_light)));
    var sums = vec4(0.0);
    for (var tap = 0u; tap < 4u; tap++) {
        sums += antumbra_weighed_tap(site, steps[0], per_depth, parallax);
        steps = mat2x2(steps[1], -steps[0]);
    }
    if any(sums.zw != vec2(0.0)) && antumbra_is_at_foot(site, normalize(sums.zw), per_depth) {
        return 0.0;
    }
    return antumbra_sharpened(site, sums.x / sums.y, 0.0);
}
