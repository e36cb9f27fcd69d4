// Finds a point's map by the face of the post-projective cube that its light ray meets first.
// Each map's route is a plane whose value at the point is how far the ray has to go.

#choose access

fn antumbra_route(index: u32, light: AntumbraLight, offset: vec3f, distance: f32) -> vec2f {
    var nearest = ANTUMBRA_HUGE;
    var chosen = 0u;
    for (var map = 0u; map < light.map_count; map++) {
        let to_go = dot(antumbra_route_of(index, map), vec4(offset, 1.0));
        chosen = select(chosen, map, to_go < nearest);
        nearest = min(nearest, to_go);
    }
    return vec2(f32(chosen), 0.0);
}
