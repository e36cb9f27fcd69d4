// How far soft shadows look.

#import records
#const ANTUMBRA_SEARCHES ANTUMBRA_SHELL_STEP

// How far beside a point, in world units, a caster can lie and still hide part of the light. The fit keeps
// this much around every receiver, and a little more, since filters read whole nodes. `ahead` is its distance from
// the camera.
fn antumbra_search_radius(light: AntumbraLight, offset: vec3f, ahead: f32) -> f32 {
    if !ANTUMBRA_SEARCHES {
        return 0.0;
    }
    // No caster is farther toward a sun than the side of the box around them all.
    let exits = abs(light.corner - offset) / max(abs(light.axis), vec3(1e-6));
    // Those that are far away mostly lie elsewhere, which the CPU has found for a few shells around the camera.
    let shells = light.search.first_shell * pow(vec4(ANTUMBRA_SHELL_STEP), vec4(0.0, 1.0, 2.0, 3.0));
    let radii = select(vec4(ANTUMBRA_HUGE), light.search.radii, vec4(ahead) <= shells);
    let widest = light.search.widest.x + light.search.widest.y * max(ahead, 0.0);
    let bounds = min(radii, vec4(light.size * exits, widest));
    let in_sun = min(min(bounds.x, bounds.y), min(bounds.z, bounds.w));
    // A caster that touches a lamp has a penumbra without bound. This serves those a 32nd of the way out, and at least
    // about three of its radii from it.
    let in_lamp = min(31.0 * light.size, light.search.widest.y * length(offset));
    return select(in_lamp, in_sun, light.kind == ANTUMBRA_SUN);
}
