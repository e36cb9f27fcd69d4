// The result, through the host's `antumbra_host_record`. It follows the maps' rows: the head, the lights with the empty
// one, the directory, the splits and the pages.

#import resolve/access/view filter/access/hosted
#const ANTUMBRA_RESULT_ROWS ANTUMBRA_RESULT_EYE_ROW ANTUMBRA_RESULT_FORWARD_ROW ANTUMBRA_RESULT_ORIGIN_ROW
#const ANTUMBRA_RESULT_BLUR_ROW ANTUMBRA_RESULT_PAGES_ROW ANTUMBRA_REACH_ROWS ANTUMBRA_REACH_POSITION_ROW
#const ANTUMBRA_REACH_AXIS_ROW ANTUMBRA_REACH_RANGE_ROW ANTUMBRA_REACH_HEIGHT_ROW

fn antumbra_result_row(row: u32) -> vec4u {
    return antumbra_host_record(antumbra_end_of_maps() + row);
}

fn antumbra_result_word(byte: u32) -> u32 {
    return antumbra_result_row(byte / 16u)[byte / 4u % 4u];
}

// The blur's second word is not read.
fn antumbra_view() -> AntumbraView {
    let eye = bitcast<vec3f>(antumbra_result_row(ANTUMBRA_RESULT_EYE_ROW).xyz);
    let forward = antumbra_result_row(ANTUMBRA_RESULT_FORWARD_ROW);
    let origin = antumbra_result_row(ANTUMBRA_RESULT_ORIGIN_ROW);
    return AntumbraView(eye, bitcast<vec3f>(forward.xyz), forward.w, origin.xy, origin.z, origin.w, 0u);
}

// Without the last row, which only the resolve reads.
fn antumbra_reach(index: u32) -> AntumbraReach {
    let row = ANTUMBRA_RESULT_ROWS + min(index, antumbra_light_count()) * ANTUMBRA_REACH_ROWS;
    let position = bitcast<vec4f>(antumbra_result_row(row + ANTUMBRA_REACH_POSITION_ROW));
    let axis = bitcast<vec4f>(antumbra_result_row(row + ANTUMBRA_REACH_AXIS_ROW));
    let range = antumbra_result_row(row + ANTUMBRA_REACH_RANGE_ROW);
    let height = antumbra_result_row(row + ANTUMBRA_REACH_HEIGHT_ROW);
    return AntumbraReach(
        position.xyz, position.w,
        axis.xyz, axis.w,
        bitcast<f32>(range.x), range.y, range.z, range.w,
        bitcast<f32>(height.x), height.y, height.z, height.w,
        0u, 0u, 0u,
    );
}

fn antumbra_directory_entry(entry: u32) -> u32 {
    return antumbra_result_word(16u * (ANTUMBRA_RESULT_ROWS + (antumbra_light_count() + 1u) * ANTUMBRA_REACH_ROWS) + 4u * entry);
}

fn antumbra_split(pixel: vec2u) -> f32 {
    let index = pixel.y * antumbra_result_row(ANTUMBRA_RESULT_BLUR_ROW).z + pixel.x;
    return bitcast<f32>(antumbra_result_word(antumbra_result_row(ANTUMBRA_RESULT_PAGES_ROW).z + 4u * index));
}

fn antumbra_answer(texel: vec2u) -> vec2u {
    let index = (texel.y << antumbra_result_row(ANTUMBRA_RESULT_ORIGIN_ROW).z) * ANTUMBRA_TILE + texel.x;
    let byte = antumbra_result_row(ANTUMBRA_RESULT_PAGES_ROW).w + index * antumbra_result_row(ANTUMBRA_RESULT_BLUR_ROW).y;
    return vec2(antumbra_result_word(byte) >> (8u * (byte % 4u)), 0u);
}
