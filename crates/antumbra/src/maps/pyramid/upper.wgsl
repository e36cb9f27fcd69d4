// Makes each further level from the one below. A workgroup takes all that lies under one node of the top level.

#import maps/pyramid/build
#const PYRAMID_THREADS

const TOP = ANTUMBRA_LEVELS - 1u;

fn merged_nodes(a: AntumbraNode, b: AntumbraNode, c: AntumbraNode, d: AntumbraNode) -> AntumbraNode {
    return merged(
        vec4(a.nearest, b.nearest, c.nearest, d.nearest),
        vec4(a.farthest, b.farthest, c.farthest, d.farthest),
        vec4(a.share, b.share, c.share, d.share),
    );
}

@compute @workgroup_size(PYRAMID_THREADS)
fn upper(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) thread: u32) {
    let map = passes[group.z * ANTUMBRA_MAPS_PER_LIGHT + group.y];
    let side = max(antumbra_node_side(map.tile.z), 1u);
    let rect = outdated(map);
    let tops = antumbra_level_width(side, TOP);
    let top = vec2(group.x % tops, group.x / tops);
    for (var level = 1u; level <= TOP; level++) {
        let first = top << vec2(TOP - level);
        let end = min(first + (1u << (TOP - level)), vec2(antumbra_level_width(side, level)));
        let size = select(vec2(0u), end - first, top.y < tops && rect.z > 0u);
        for (var index = thread; index < size.x * size.y; index += PYRAMID_THREADS) {
            let at = first + vec2(index % size.x, index / size.x);
            if is_outdated(rect, at, ANTUMBRA_NODE_TEXELS << level) {
                store.nodes[place_of(map, level, at)] = antumbra_packed_node(merged_nodes(
                    node_at(map, level - 1u, 2u * at),
                    node_at(map, level - 1u, 2u * at + vec2(1u, 0u)),
                    node_at(map, level - 1u, 2u * at + vec2(0u, 1u)),
                    node_at(map, level - 1u, 2u * at + vec2(1u, 1u)),
                ));
            }
        }
        storageBarrier();
    }
}
