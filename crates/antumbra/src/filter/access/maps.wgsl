// A light's routes and maps, from wherever the file that imports this finds `antumbra_maps_words`.

#import records
#const ANTUMBRA_MAPS_ROWS ANTUMBRA_MAP_ROWS ANTUMBRA_ROUTES_ROW ANTUMBRA_FIRST_MAP_ROW
#const ANTUMBRA_X_ROW ANTUMBRA_Y_ROW ANTUMBRA_W_ROW ANTUMBRA_TILE_ROW ANTUMBRA_DEPTH_ROW ANTUMBRA_DITHERED_ROW

fn antumbra_maps_row(row: u32) -> vec4f {
    return bitcast<vec4f>(antumbra_maps_words(row));
}

fn antumbra_route_of(index: u32, face: u32) -> vec4f {
    return antumbra_maps_row(index * ANTUMBRA_MAPS_ROWS + ANTUMBRA_ROUTES_ROW + face);
}

fn antumbra_first_row(index: u32, number: u32) -> u32 {
    return index * ANTUMBRA_MAPS_ROWS + ANTUMBRA_FIRST_MAP_ROW + number * ANTUMBRA_MAP_ROWS;
}

// One of the 256 bits of a map's `dithered`.
fn antumbra_is_dithered(index: u32, number: u32, bit: u32) -> bool {
    let words = antumbra_maps_words(antumbra_first_row(index, number) + ANTUMBRA_DITHERED_ROW + bit / 128u);
    return ((words[bit / 32u % 4u] >> (bit % 32u)) & 1u) == 1u;
}

// Without its `dithered`.
fn antumbra_map_of(index: u32, number: u32) -> AntumbraMap {
    let row = antumbra_first_row(index, number);
    return AntumbraMap(
        antumbra_maps_row(row + ANTUMBRA_X_ROW),
        antumbra_maps_row(row + ANTUMBRA_Y_ROW),
        antumbra_maps_row(row + ANTUMBRA_W_ROW),
        antumbra_maps_row(row + ANTUMBRA_TILE_ROW),
        antumbra_maps_row(row + ANTUMBRA_DEPTH_ROW).x,
        array(vec4(0u), vec4(0u)),
    );
}
