// What the steps of building the pyramids share. They run with a map's number in y, and in z a job's within the turn.

#import maps/work/work maps/pyramid/node maps/pyramid/store gpu/turn

@group(0) @binding(#turn) var<uniform> turn: Turn;
@group(0) @binding(#passes) var<storage> passes: array<AntumbraPass>;
@group(0) @binding(#store) var<storage, read_write> store: AntumbraStore;

fn map_at(id: vec3u) -> AntumbraPass {
    return passes[slot_of(work.jobs[turn.first + id.z], id.y)];
}

// Whether the texels that it kept lie where they lay.
fn is_in_place(map: AntumbraPass) -> bool {
    return map.is_kept != 0u && all(map.scroll == vec2(0));
}

// Whether the map has a pyramid, and any of its texels changed.
fn is_outdated(id: vec3u) -> bool {
    let map = map_at(id);
    let is_changed = atomicLoad(&counters.maps[draw_of(turn.first + id.z, id.y)].is_changed) != 0u;
    return has_bit(work.jobs[turn.first + id.z].maps, id.y) && map.first_node != 0u && map.cells > 0u
        && (is_changed || !is_in_place(map));
}

fn level_width(map: AntumbraPass, level: u32) -> u32 {
    return antumbra_level_width(antumbra_node_side(map.tile.z), level);
}

fn place_of(map: AntumbraPass, level: u32, at: vec2u) -> u32 {
    let side = antumbra_node_side(map.tile.z);
    return map.first_node + antumbra_level_start(side, level) + at.y * side + at.x;
}

// Past the level's end, the last node serves.
fn node_at(map: AntumbraPass, level: u32, at: vec2u) -> AntumbraNode {
    return antumbra_unpacked_node(store.nodes[place_of(map, level, min(at, vec2(level_width(map, level) - 1u)))]);
}
