// Where glass and blended casters may cast. Without colour they are drawn as a dither, which a filter must be wide
// enough to smooth.

#import filter/site
#const ANTUMBRA_IS_COLORED ANTUMBRA_DITHER_BLOCKS

// A disc of this radius, in texels, passes nothing of a pattern that repeats every four: 3.83 / (2π / 4), from
// the first zero of the Bessel function J₁.
const ANTUMBRA_DITHER_RADIUS = 2.44;

// Whether the way to the light passes through the box around those casters, or within `margin` of it.
fn antumbra_under_see_through(site: AntumbraSite, position: vec3f, margin: f32) -> bool {
    let scene = antumbra_scene();
    let per_unit = 1.0 / select(site.emitter.to_light, vec3(1e-9), abs(site.emitter.to_light) < vec3(1e-9));
    let to_min = (antumbra_difference(scene.blended_min, position) - margin) * per_unit;
    let to_max = (antumbra_difference(scene.blended_max, position) + margin) * per_unit;
    let enters = min(to_min, to_max);
    let leaves = max(to_min, to_max);
    let first = max(max(enters.x, enters.y), max(enters.z, 0.0));
    return site.any_see_through && first <= min(min(leaves.x, leaves.y), min(leaves.z, site.emitter.distance));
}

// The least radius that a filter may have at a site, in texels.
fn antumbra_least_radius(site: AntumbraSite, receiver: AntumbraReceiver) -> f32 {
    let margin = ANTUMBRA_DITHER_RADIUS * antumbra_texel_size(site.du, site.dv);
    if ANTUMBRA_IS_COLORED || !antumbra_under_see_through(site, receiver.position, margin) {
        return 0.0;
    }
    let in_map = (site.texel - site.limits.xy) / (site.limits.zw - site.limits.xy);
    let block = vec2u(clamp(in_map, vec2(0.0), vec2(0.999)) * f32(ANTUMBRA_DITHER_BLOCKS));
    let is_dithered = antumbra_is_dithered(site.light, site.map, block.y * ANTUMBRA_DITHER_BLOCKS + block.x);
    return select(0.0, ANTUMBRA_DITHER_RADIUS, is_dithered);
}
