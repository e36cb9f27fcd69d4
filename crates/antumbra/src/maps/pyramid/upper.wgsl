// Makes each further level from the one below. A workgroup takes all that lies under one node of the top level.

#import maps/pyramid/build

const THREADS = 64u;
const TOP = ANTUMBRA_LEVELS - 1u;

fn node_at(start: u32, side: u32, level: u32, at: vec2u) -> AntumbraNode {
    let inside = min(at, vec2((side - 1u) >> level));
    return antumbra_unpacked_node(store.nodes[start + antumbra_level_start(side, level) + inside.y * side + inside.x]);
}

@compute @workgroup_size(THREADS)
fn upper(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) thread: u32) {
    let map = passes[group.z * ANTUMBRA_MAPS_PER_LIGHT + group.y];
    let side = max(antumbra_node_side(map.tile.z), 1u);
    let rect = outdated(map);
    let tops = ((side - 1u) >> TOP) + 1u;
    let top = vec2(group.x % tops, group.x / tops);
    for (var level = 1u; level <= TOP; level++) {
        let first = top << vec2(TOP - level);
        let end = min(first + (1u << (TOP - level)), vec2(((side - 1u) >> level) + 1u));
        let size = select(vec2(0u), end - first, top.y < tops && rect.z > 0u);
        for (var index = thread; index < size.x * size.y; index += THREADS) {
            let at = first + vec2(index % size.x, index / size.x);
            if is_outdated(rect, at, ANTUMBRA_NODE_TEXELS << level) {
                let row = map.first_node + antumbra_level_start(side, level) + at.y * side;
                store.nodes[row + at.x] = antumbra_packed_node(merged_nodes(
                    node_at(map.first_node, side, level - 1u, 2u * at),
                    node_at(map.first_node, side, level - 1u, 2u * at + vec2(1u, 0u)),
                    node_at(map.first_node, side, level - 1u, 2u * at + vec2(0u, 1u)),
                    node_at(map.first_node, side, level - 1u, 2u * at + vec2(1u, 1u)),
                ));
            }
        }
        storageBarrier();
    }
}
