// Unites squares of tiles into the coarse ones to which a sky's maps are fitted. A thread makes one.

#import projection/fitted/screen

@group(0) @binding(#tiles) var<storage, read_write> tiles: array<Tile>;

@compute @workgroup_size(BLOCK, BLOCK)
fn coarsen(@builtin(global_invocation_id) id: vec3u) {
    if any(id.xy >= screen.coarse_tiles) {
        return;
    }
    let span = screen.coarse_span;
    var tile = no_tile();
    for (var number = 0u; number < span * span; number++) {
        let at = min(id.xy * span + vec2(number % span, number / span), screen.tiles - 1u);
        tile = united(tile, tiles[at.y * screen.tiles.x + at.x]);
    }
    tiles[coarse_index(id.xy)] = tile;
}
