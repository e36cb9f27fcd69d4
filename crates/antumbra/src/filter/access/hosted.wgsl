// The records, through the host's `antumbra_host_record`, in rows of 16 bytes: the frame's head, its lights with
// the empty one, each light's maps, and the pyramids' nodes.

#import records
#const ANTUMBRA_FRAME_ROWS ANTUMBRA_LIGHT_ROWS ANTUMBRA_MAPS_ROWS ANTUMBRA_MAP_ROWS

fn antumbra_floats(row: u32) -> vec4f {
    return bitcast<vec4f>(antumbra_host_record(row));
}

fn antumbra_scene() -> AntumbraScene {
    return AntumbraScene(
        antumbra_floats(0u).xyz,
        antumbra_floats(1u).xyz,
        antumbra_floats(4u).xy,
        antumbra_floats(5u).xyz,
        antumbra_floats(6u).xyz,
    );
}

fn antumbra_light_count() -> u32 {
    return antumbra_host_record(1u).w;
}

fn antumbra_light(index: u32) -> AntumbraLight {
    let row = ANTUMBRA_FRAME_ROWS + min(index, antumbra_light_count()) * ANTUMBRA_LIGHT_ROWS;
    let origin = antumbra_host_record(row);
    let axis = antumbra_floats(row + 1u);
    let right = antumbra_floats(row + 2u);
    let corner = antumbra_floats(row + 3u);
    let nodes = antumbra_host_record(row + 4u);
    let maps = antumbra_host_record(row + 5u);
    return antumbra_unpacked_light(AntumbraPackedLight(
        bitcast<vec3f>(origin.xyz), origin.w,
        axis.xyz, axis.w,
        right.xy, right.z, right.w,
        corner.xyz, corner.w,
        nodes.x, nodes.y, nodes.z, bitcast<f32>(nodes.w),
        bitcast<f32>(maps.x), bitcast<f32>(maps.y), bitcast<f32>(maps.z), maps.w,
    ));
}

fn antumbra_maps_row(index: u32) -> u32 {
    return ANTUMBRA_FRAME_ROWS + (antumbra_light_count() + 1u) * ANTUMBRA_LIGHT_ROWS + index * ANTUMBRA_MAPS_ROWS;
}

fn antumbra_route_of(index: u32, face: u32) -> vec4f {
    return antumbra_floats(antumbra_maps_row(index) + face);
}

fn antumbra_map_of(index: u32, number: u32) -> AntumbraMap {
    let row = antumbra_maps_row(index) + ANTUMBRA_FACES + number * ANTUMBRA_MAP_ROWS;
    return AntumbraMap(
        antumbra_floats(row),
        antumbra_floats(row + 1u),
        antumbra_floats(row + 2u),
        antumbra_floats(row + 3u),
    );
}

fn antumbra_node_words(index: u32) -> vec2u {
    let two = antumbra_host_record(antumbra_maps_row(antumbra_light_count()) + index / 2u);
    return select(two.xy, two.zw, index % 2u == 1u);
}
