// Where glass and blended casters may cast. Without colour they are drawn as a dither, which a filter must be wide
// enough to smooth.

#import filter/site
#const ANTUMBRA_IS_COLORED

// A disc of this radius, in texels, passes nothing of a pattern that repeats every four: 3.83 / (2π / 4), from
// the first zero of the Bessel function J₁.
const ANTUMBRA_DITHER_RADIUS = 2.44;

// Whether the way to the light passes through the box around those casters, or within `margin` of it.
fn antumbra_under_see_through(position: vec3f, to_light: vec3f, margin: f32) -> bool {
    let scene = antumbra_scene();
    let least = vec3(1e-9 * length(to_light) + 1e-20);
    let run = select(to_light, least, abs(to_light) < least);
    let to_min = (position - scene.blended_min + margin) / -run;
    let to_max = (position - scene.blended_max - margin) / -run;
    let enters = select(to_max, to_min, run > vec3(0.0));
    let leaves = select(to_min, to_max, run > vec3(0.0));
    let last = select(-1.0, 1.0, scene.any_blended);
    return max(max(enters.x, enters.y), max(enters.z, 0.0)) <= min(min(leaves.x, leaves.y), min(leaves.z, last));
}

// The least radius that a filter may have at a site, in texels.
fn antumbra_least_radius(site: AntumbraSite, receiver: AntumbraReceiver) -> f32 {
    let margin = ANTUMBRA_DITHER_RADIUS * antumbra_texel_size(site.du, site.dv);
    let is_dithered = !ANTUMBRA_IS_COLORED && antumbra_under_see_through(receiver.position, site.to_light, margin);
    return select(0.0, ANTUMBRA_DITHER_RADIUS, is_dithered);
}
