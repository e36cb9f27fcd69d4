// The cheapest lookup.

#import filter/fade
#choose access route stored

// One bilinear tap, with a hard edge whatever the light's size. It knows nothing of a light's range or cone.
//
// For a point in a volume such as fog, `normal` is zero. On a surface it is the unit normal, along which the point
// moves two texels: as far as a tap reads, and a little more.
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
    let clip = vec2(dot(map.x, point), -dot(map.y, point));
    if max(abs(clip.x), abs(clip.y)) >= w {
        return 1.0;
    }
    let place = map.tile.xy + clamp((clip / w + 1.0) * half, vec2(0.501), map.tile.zz - 0.501) + 0.5;
    let stored = antumbra_gather(floor(place), u32(map.tile.w), antumbra_scene().atlas_texel);
    let lit = vec4f(stored <= vec4(antumbra_depth(light, map, w, point.xyz).w));
    let rows = mix(lit.wx, lit.zy, fract(place.x));
    return mix(mix(rows.x, rows.y, fract(place.y)), 1.0, antumbra_fade(distance));
}
