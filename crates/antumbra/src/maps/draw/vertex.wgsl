// A caster's vertex: bent by the host's `antumbra_deform`, placed, and pushed back if the bias is drawn in.

#import maps/draw/place
#choose deform
#const ANTUMBRA_BIAS_IS_DRAWN ANTUMBRA_BIAS_UNITS ANTUMBRA_BIAS_TEXELS ANTUMBRA_CULLS

fn antumbra_caster_offset(part: u32, in: AntumbraInput, index: u32) -> vec3f {
    let rows = antumbra_parts[part].rows;
    let world_from_object = transpose(mat4x4(rows[0], rows[1], rows[2], vec4(0.0, 0.0, 0.0, 1.0)));
    let position = antumbra_position(in, index, world_from_object, antumbra_parts[part].data);
    let offset = antumbra_placed(rows, position, antumbra_map.origin);
    if !ANTUMBRA_BIAS_IS_DRAWN {
        return offset;
    }
    let gradients = antumbra_texel_gradients(antumbra_map, offset);
    let along = select(antumbra_unit(offset), antumbra_map.axis, antumbra_map.kind == ANTUMBRA_SUN);
    // Far outside the map a texel's size means nothing, and would bend a large triangle: it is capped by
    // the size that a texel of a plain cube has at this distance.
    let travelled = antumbra_travelled(antumbra_map.kind, antumbra_map.axis, antumbra_map.span, offset).x;
    let texel = min(antumbra_texel_size(gradients[0], gradients[1]), 2.0 * travelled / antumbra_map.tile.z);
    return offset + along * (ANTUMBRA_BIAS_UNITS + ANTUMBRA_BIAS_TEXELS * texel);
}

// Whether a part's fronts, where they face the light, are clockwise in the map.
fn antumbra_is_mirrored(part: u32) -> bool {
    return (antumbra_parts[part].flags & ANTUMBRA_IS_MIRRORED) != 0u;
}

// A draw of its own holds casters of either hand, so the rasteriser cannot cull for it. Its fragments do.
fn antumbra_cull_face(is_counter_clockwise: bool, is_mirrored: u32) {
    if ANTUMBRA_CULLS && is_counter_clockwise == (is_mirrored != 0u) {
        discard;
    }
}
