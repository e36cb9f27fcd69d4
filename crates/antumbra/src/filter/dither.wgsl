// Blended casters are drawn as a dither, which a filter must be wide enough to smooth.

#choose access

// A disc of this radius, in texels, passes nothing of a pattern that repeats every four: 3.83 / (2π / 4), from
// the first zero of the Bessel function J₁.
const ANTUMBRA_DITHER_RADIUS = 2.44;

// Whether the way to the light passes through the box around the blended casters, or within `margin` of it.
fn antumbra_under_dither(position: vec3f, to_light: vec3f, margin: f32) -> bool {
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
