// Sums up the three by three around each node above level 0, with a thread for each.

#import maps/pyramid/build
#const PYRAMID_THREADS

@compute @workgroup_size(PYRAMID_THREADS)
fn around(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) groups: vec3u) {
    let map = passes[id.z * ANTUMBRA_MAPS_PER_LIGHT + id.y];
    let side = antumbra_node_side(map.tile.z);
    for (var level = 1u; level < select(0u, ANTUMBRA_LEVELS, outdated(map).z > 0u); level++) {
        let width = antumbra_level_width(side, level);
        for (var index = id.x; index < width * width; index += groups.x * PYRAMID_THREADS) {
            let at = vec2(index % width, index / width);
            var ends = vec2(0.0, ANTUMBRA_HUGE);
            for (var step = 0u; step < 9u; step++) {
                let node = node_at(map, level, max(at + vec2(step % 3u, step / 3u), vec2(1u)) - 1u);
                ends = vec2(max(ends.x, node.nearest), min(ends.y, node.farthest));
            }
            store.nodes[place_of(map, level, at) + width] = bitcast<vec2u>(ends);
        }
    }
}
