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
const K_NEAR = 32.0;
const K_OVER = 12.0;
const K_ONE = 0.5;

// The weight of a tap's texels that are lit, and of all. `per_depth` turns a depth into texels.
fn antumbra_weighed_tap(site: AntumbraSite, step: vec2f, per_depth: f32, parallax: f32) -> vec2f {
    let quad = antumbra_quad(site, step);
    let over_receiver = (antumbra_gather(quad.corner, site.layer) - site.depth) * per_depth;
    let rise = antumbra_rise(site, quad.corner) * per_depth;
    let blocks = over_receiver > max(rise, vec4(0.0));
    let over_plane = over_receiver - rise;
    let is_at_contact = any(blocks & (over_plane < vec4(K_NEAR)));
    let is_past_foot = vec4(is_at_contact) & (over_plane < vec4(-2.0)) & (over_plane > vec4(-K_NEAR));
    let as_lit = select(vec4(1.0), vec4(ANTUMBRA_DOUBT), is_past_foot | (over_receiver > vec4(K_OVER)));
    let weights = quad.weights * select(as_lit, clamp((over_plane + 1.0) * parallax, vec4(ANTUMBRA_DOUBT), vec4(1.0)), blocks);
    return vec2(dot(weights, vec4f(!blocks)), dot(weights, vec4(1.0)));
}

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
    var sums = vec2(0.0);
    for (var tap = 0u; tap < 4u; tap++) {
        sums += antumbra_weighed_tap(site, steps[0], per_depth, parallax);
        steps = mat2x2(steps[1], -steps[0]);
    }
    return antumbra_sharpened(site, sums.x / sums.y, 0.0);
}
