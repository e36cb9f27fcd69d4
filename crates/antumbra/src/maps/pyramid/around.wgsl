// Sums up the three by three around each node above level 0, with a thread for each.

#import maps/pyramid/build
#const PYRAMID_THREADS

@compute @workgroup_size(PYRAMID_THREADS)
fn around(@builtin(global_invocation_id) id: vec3u) {
    if !is_outdated(id) {
        return;
    }
    let map = map_at(id);
    // The levels' nodes are numbered on from one to the next.
    var level = 1u;
    var number = id.x;
    var width = level_width(map, level);
    while number >= width * width && level < ANTUMBRA_LEVELS {
        number -= width * width;
        level++;
        width = level_width(map, level);
    }
    if level == ANTUMBRA_LEVELS {
        return;
    }
    let at = vec2(number % width, number / width);
    var ends = vec2(0.0, ANTUMBRA_HUGE);
    for (var step = 0u; step < 9u; step++) {
        let node = node_at(map, level, max(at + vec2(step % 3u, step / 3u), vec2(1u)) - 1u);
        ends = vec2(max(ends.x, node.nearest), min(ends.y, node.farthest));
    }
    store.nodes[place_of(map, level, at) + width] = bitcast<vec2u>(ends);
}
