// Finds a point's map by the face that it lies behind, and then by its distance from the camera.
// A route holds the three distances between a face's slices, and the number of its first map.

#choose access

// The face that an offset in the light's frame points at: +z, -z, +x, -x, +y, -y.
fn antumbra_face(local: vec3f) -> u32 {
    let size = abs(local);
    let across = select(4u + u32(local.y < 0.0), 2u + u32(local.x < 0.0), size.x >= size.y);
    return select(across, u32(local.z < 0.0), size.z >= max(size.x, size.y));
}

// The map's number, negative if there is none; and how far the point has faded into the next map.
fn antumbra_route(index: u32, light: AntumbraLight, offset: vec3f, distance: f32) -> vec2f {
    let local = offset * mat3x3(light.right, light.up, light.axis);
    let route = antumbra_route_of(index, select(antumbra_face(local), 0u, light.faces == 1u));
    let passed = vec3(distance) > route.xyz;
    let ahead = select(route.xyz, vec3(ANTUMBRA_HUGE), passed);
    let end = min(ahead.x, min(ahead.y, ahead.z));
    let width = light.blend * abs(end);
    let fade = max(width - (end - distance), 0.0) / max(width, 1e-30);
    return vec2(route.w + dot(vec3f(passed), vec3(1.0)), fade);
}
