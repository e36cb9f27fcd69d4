// One of a sky's suns, from its maps. There are so many that each gets a single bilinear tap, against the receiver's plane.

#import filter/receiver
#choose access route stored tint

// All in texels, and by trial against the ray tracer.
//
// How far the receiver rises off its surface, since a texel spans several pixels and that surface may curve.
const ANTUMBRA_SKY_RISE = 0.3;
// How far it moves toward the eye. That way is clear, and leads out of a corner, where the tap would reach past a thin wall.
const ANTUMBRA_SKY_APPROACH = 0.5;
// And toward the sun.
const ANTUMBRA_SKY_ADVANCE = 0.3;
// A plane that the sun grazes more than this is taken to be no steeper.
const ANTUMBRA_SKY_LEAST_COSINE = 0.05;

fn antumbra_from_direction(index: u32, sun: AntumbraLight, receiver: AntumbraReceiver) -> f32 {
    let from_eye = antumbra_difference(receiver.position, antumbra_scene().eye);
    let offset = antumbra_difference(receiver.position, sun.origin);
    let number = antumbra_route(index, sun, offset, dot(from_eye, antumbra_scene().forward)).x;
    let map = antumbra_map_of(index, u32(max(number, 0.0)));
    let half = map.tile.z / 2.0;
    let texel_size = dot(map.w, vec4(offset, 1.0)) * antumbra_texel_size(map.x.xyz, map.y.xyz) / half;
    let has_plane = any(receiver.normal != vec3(0.0));
    let advance = select(1.5, ANTUMBRA_SKY_ADVANCE, has_plane);
    let step = receiver.normal * ANTUMBRA_SKY_RISE - antumbra_unit(from_eye) * ANTUMBRA_SKY_APPROACH - sun.axis * advance;
    let point = vec4(offset + step * texel_size + receiver.normal * (receiver.error + receiver.snapping), 1.0);
    let w = dot(map.w, point);
    let ndc = vec2(dot(map.x, point), -dot(map.y, point)) / w;
    if number < 0.0 || sun.map_count == 0u || !(max(abs(ndc.x), abs(ndc.y)) < 1.0) {
        return 1.0;
    }
    let place = map.tile.xy + clamp((ndc + 1.0) * half, vec2(0.501), map.tile.zz - 0.501);
    let corner = floor(place + 0.5);

    // As in `antumbra_site`.
    let depth = antumbra_depth(sun, map, w, point.xyz);
    let du = (map.x.xyz - map.w.xyz * ndc.x) * (half / w);
    let dv = -(map.y.xyz + map.w.xyz * ndc.y) * (half / w);
    let plane = receiver.normal - sun.axis * max(ANTUMBRA_SKY_LEAST_COSINE + dot(receiver.normal, sun.axis), 0.0);
    let along_u = cross(dv, plane);
    let slope = vec2(dot(depth.xyz, along_u), dot(depth.xyz, cross(plane, du))) / dot(du, along_u);
    let rise = dot(slope, corner - place) + slope.x * vec4(-0.5, 0.5, 0.5, -0.5) + slope.y * vec4(0.5, 0.5, -0.5, -0.5);
    let thresholds = depth.w * (1.0 + 1e-6) + max(rise, vec4(0.0));

    var lit = vec4f(antumbra_gather(corner, u32(map.tile.w), antumbra_scene().atlas_texel) <= thresholds);
    lit *= antumbra_past_panes(sun, corner, u32(map.tile.w), thresholds);
    let rows = mix(lit.wx, lit.zy, place.x - corner.x + 0.5);
    return mix(rows.x, rows.y, place.y - corner.y + 0.5);
}
