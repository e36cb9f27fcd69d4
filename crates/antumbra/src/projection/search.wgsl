// How far soft shadows look.

#import records
#const ANTUMBRA_SEARCHES ANTUMBRA_LAMP_MARGIN

// How far beside a point, in world units, a caster can lie and still hide part of the light. The fit keeps
// this much around every receiver, and a little more, since filters read whole nodes.
fn antumbra_search_radius(light: AntumbraLight, offset: vec3f) -> f32 {
    if !ANTUMBRA_SEARCHES {
        return 0.0;
    }
    // No caster is farther toward a sun than the side of the box around them all.
    let exits = abs(light.corner - offset) / max(abs(light.axis), vec3(1e-6));
    let in_sun = light.size * min(exits.x, min(exits.y, exits.z));
    // A caster that touches a lamp has a penumbra without bound. This serves those a 32nd of the way out, and at least
    // about three of its radii from it.
    let in_lamp = min(31.0 * light.size, ANTUMBRA_LAMP_MARGIN * length(offset));
    return select(in_lamp, in_sun, light.kind == ANTUMBRA_SUN);
}
