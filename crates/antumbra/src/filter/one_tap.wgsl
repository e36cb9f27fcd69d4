// The cheapest lookup.

#import filter/fade filter/emitter
#choose access route stored

// One bilinear tap, with a hard edge whatever the light's size. It knows nothing of a light's range or cone.
//
// For a point in a volume such as fog, `normal` is zero. On a surface it is the unit normal, and the point rises two
// texels off the surface: as far as a tap reads, and a little more. It rises toward the light, which moves no shadow's
// edge, for up to four texels, and along the normal for the rest.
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
    let to_light = antumbra_emitter(light, offset).to_light;
    let cosine = max(dot(normal, to_light), 0.0);
    let rise = to_light * (2.0 * dot(normal, normal) / max(cosine, 0.5)) + normal * max(2.0 - 4.0 * cosine, 0.0);
    let point = vec4(offset + rise * texel_size, 1.0);
    let w = dot(map.w, point);
    let clip = vec2(dot(map.x, point), -dot(map.y, point));
    if max(abs(clip.x), abs(clip.y)) >= w {
        return 1.0;
    }
    let place = map.tile.xy + clamp((clip / w + 1.0) * half, vec2(0.501), map.tile.zz - 0.501) + 0.5;
    let stored = antumbra_gather(floor(place), u32(map.tile.w), antumbra_scene().atlas_texel);
    let lit = vec4f(stored <= vec4(antumbra_depth(light, map, w, point.xyz).w));
    let rows = mix(lit.wx, lit.zy, fract(place.x));
    return mix(mix(rows.x, rows.y, fract(place.y)), 1.0, antumbra_fade(light, distance));
}
