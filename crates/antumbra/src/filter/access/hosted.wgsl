// The records, through the host's `antumbra_host_record`, in rows of 16 bytes: the frame's head, its lights with
// the empty one, each light's maps, and the pyramids' nodes.

#import filter/access/maps
#const ANTUMBRA_FRAME_ROWS ANTUMBRA_EYE_ROW ANTUMBRA_FORWARD_ROW ANTUMBRA_ATLAS_TEXEL_ROW ANTUMBRA_BLENDED_MIN_ROW
#const ANTUMBRA_BLENDED_MAX_ROW ANTUMBRA_LIGHT_ROWS ANTUMBRA_ORIGIN_ROW ANTUMBRA_AXIS_ROW ANTUMBRA_RIGHT_ROW
#const ANTUMBRA_CORNER_ROW ANTUMBRA_FIRST_NODE_ROW ANTUMBRA_LIMIT_ROW ANTUMBRA_SEARCH_ROW ANTUMBRA_WIDEST_ROW
#const ANTUMBRA_HALF_SIDES_ROW

fn antumbra_floats(row: u32) -> vec4f {
    return bitcast<vec4f>(antumbra_host_record(row));
}

fn antumbra_scene() -> AntumbraScene {
    return AntumbraScene(
        antumbra_floats(ANTUMBRA_EYE_ROW).xyz,
        antumbra_floats(ANTUMBRA_FORWARD_ROW).xyz,
        antumbra_floats(ANTUMBRA_ATLAS_TEXEL_ROW).xy,
        antumbra_floats(ANTUMBRA_BLENDED_MIN_ROW).xyz,
        antumbra_floats(ANTUMBRA_BLENDED_MAX_ROW).xyz,
    );
}

fn antumbra_light_count() -> u32 {
    return antumbra_host_record(ANTUMBRA_FORWARD_ROW).w;
}

fn antumbra_light(index: u32) -> AntumbraLight {
    let row = ANTUMBRA_FRAME_ROWS + min(index, antumbra_light_count()) * ANTUMBRA_LIGHT_ROWS;
    let origin = antumbra_host_record(row + ANTUMBRA_ORIGIN_ROW);
    let axis = antumbra_floats(row + ANTUMBRA_AXIS_ROW);
    let right = antumbra_floats(row + ANTUMBRA_RIGHT_ROW);
    let corner = antumbra_floats(row + ANTUMBRA_CORNER_ROW);
    let nodes = antumbra_host_record(row + ANTUMBRA_FIRST_NODE_ROW);
    let maps = antumbra_host_record(row + ANTUMBRA_LIMIT_ROW);
    let widest = antumbra_floats(row + ANTUMBRA_WIDEST_ROW);
    let sides = antumbra_host_record(row + ANTUMBRA_HALF_SIDES_ROW);
    return antumbra_unpacked_light(AntumbraPackedLight(
        bitcast<vec3f>(origin.xyz), origin.w,
        axis.xyz, axis.w,
        right.xyz, right.w,
        corner.xyz, corner.w,
        nodes.x, nodes.y, nodes.z, bitcast<f32>(nodes.w),
        bitcast<f32>(maps.x), bitcast<f32>(maps.y), bitcast<f32>(maps.z), maps.w,
        antumbra_floats(row + ANTUMBRA_SEARCH_ROW),
        widest.xy, widest.z, widest.w,
        bitcast<vec2f>(sides.xy), bitcast<f32>(sides.z), sides.w,
    ));
}

fn antumbra_first_maps_row() -> u32 {
    return ANTUMBRA_FRAME_ROWS + (antumbra_light_count() + 1u) * ANTUMBRA_LIGHT_ROWS;
}

fn antumbra_maps_words(row: u32) -> vec4u {
    return antumbra_host_record(antumbra_first_maps_row() + row);
}

fn antumbra_end_of_maps() -> u32 {
    return antumbra_first_maps_row() + antumbra_light_count() * ANTUMBRA_MAPS_ROWS;
}

fn antumbra_node_words(index: u32) -> vec2u {
    let two = antumbra_host_record(antumbra_end_of_maps() + index / 2u);
    return select(two.xy, two.zw, index % 2u == 1u);
}
