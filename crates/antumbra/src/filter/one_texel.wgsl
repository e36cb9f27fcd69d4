// The cheapest lookup.

#choose access route stored

// One texel's answer, 0 or 1, for a point in a volume such as fog. A point on a surface must first be moved off it: by
// `normal`, times about two texels. It knows nothing of a light's range or cone.
fn antumbra_visibility_at(index: u32, position: vec3f, normal: vec3f) -> f32 {
    let light = antumbra_light(index);
    let offset = antumbra_difference(position, light.origin);
    let distance = dot(antumbra_difference(position, antumbra_scene().eye), antumbra_scene().forward);
    let number = antumbra_route(index, light, offset, distance).x;
    if light.map_count == 0u || number < 0.0 {
        return 1.0;
    }
    let map = antumbra_map_of(index, u32(number));
    let half = map.tile.z / 2.0;
    let texel_size = dot(map.w, vec4(offset, 1.0)) * antumbra_texel_size(map.x.xyz, map.y.xyz) / half;
    let point = vec4(offset + normal * (2.0 * texel_size), 1.0);
    let w = dot(map.w, point);
    let place = vec2(dot(map.x, point), -dot(map.y, point));
    if max(abs(place.x), abs(place.y)) >= w {
        return 1.0;
    }
    // Of the four texels around a corner, the second is the one that starts there.
    let corner = floor(map.tile.xy + (place / w + 1.0) * half);
    let stored = antumbra_gather(corner, u32(map.tile.w), antumbra_scene().atlas_texel).y;
    return f32(stored <= antumbra_depth(light, map.w.xyz, w, point.xyz).w);
}
