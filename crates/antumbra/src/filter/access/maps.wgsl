// A light's routes and maps, from wherever the file that imports this finds `antumbra_maps_row`.

#import records
#const ANTUMBRA_MAPS_ROWS ANTUMBRA_MAP_ROWS ANTUMBRA_ROUTES_ROW ANTUMBRA_FIRST_MAP_ROW
#const ANTUMBRA_X_ROW ANTUMBRA_Y_ROW ANTUMBRA_W_ROW ANTUMBRA_TILE_ROW

fn antumbra_route_of(index: u32, face: u32) -> vec4f {
    return antumbra_maps_row(index * ANTUMBRA_MAPS_ROWS + ANTUMBRA_ROUTES_ROW + face);
}

fn antumbra_map_of(index: u32, number: u32) -> AntumbraMap {
    let row = index * ANTUMBRA_MAPS_ROWS + ANTUMBRA_FIRST_MAP_ROW + number * ANTUMBRA_MAP_ROWS;
    return AntumbraMap(
        antumbra_maps_row(row + ANTUMBRA_X_ROW),
        antumbra_maps_row(row + ANTUMBRA_Y_ROW),
        antumbra_maps_row(row + ANTUMBRA_W_ROW),
        antumbra_maps_row(row + ANTUMBRA_TILE_ROW),
    );
}
