// How far soft shadows look.

#import records
#const ANTUMBRA_SEARCHES

// How far beside a point, in world units, a caster can lie and still hide part of the light. The fit keeps
// this much around every receiver, and the soft filter looks no farther.
fn antumbra_search_radius(light: AntumbraLight, casters_min: vec3f, casters_max: vec3f, offset: vec3f) -> f32 {
    if !ANTUMBRA_SEARCHES {
        return 0.0;
    }
    // No caster is farther toward a sun than the side of the box around them all.
    let corner = select(casters_max, casters_min, light.axis > vec3(0.0));
    let sides = antumbra_difference(corner, light.origin);
    let exits = abs(sides - offset) / max(abs(light.axis), vec3(1e-6));
    // Half as much again lets a few taps find the highest of them even from its penumbra's rim.
    let in_sun = 1.5 * light.size * min(exits.x, min(exits.y, exits.z));
    // A caster that touches a lamp has a penumbra without bound. This serves those an eighth of the way out.
    return select(min(7.0 * light.size, 0.2 * length(offset)), in_sun, light.kind == ANTUMBRA_SUN);
}
