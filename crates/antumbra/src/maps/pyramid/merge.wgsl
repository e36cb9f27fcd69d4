// Each thread of a square workgroup has made a node. Together they make the levels above those, up to a single node.

#import maps/pyramid/build
#const PYRAMID_GROUP_LEVELS

const GROUP_SIDE = 1u << (PYRAMID_GROUP_LEVELS - 1u);

var<workgroup> group_nodes: array<vec2u, GROUP_SIDE * GROUP_SIDE>;

// A workgroup's place in the square of them.
fn group_place(group: vec3u, groups: vec3u) -> vec2u {
    let across = u32(sqrt(f32(groups.x)) + 0.5);
    return vec2(group.x % across, group.x / across);
}

fn greatest(four: vec4f) -> f32 {
    return max(max(four.x, four.y), max(four.z, four.w));
}

fn merged(a: AntumbraNode, b: AntumbraNode, c: AntumbraNode, d: AntumbraNode) -> AntumbraNode {
    let nearest = vec4(a.nearest, b.nearest, c.nearest, d.nearest);
    let farthest = vec4(a.farthest, b.farthest, c.farthest, d.farthest);
    let fractions = vec4(a.near_fraction, b.near_fraction, c.near_fraction, d.near_fraction);
    let ends = vec2(greatest(nearest), -greatest(-farthest));
    let middle = vec4((ends.x + ends.y) / 2.0);
    let near = fractions * vec4f(nearest >= middle) + (1.0 - fractions) * vec4f(farthest >= middle);
    return AntumbraNode(ends.x, ends.y, dot(near, vec4(0.25)));
}

fn group_node(local: vec2u, last: vec2u) -> AntumbraNode {
    return antumbra_unpacked_node(group_nodes[dot(min(local, last), vec2(1u, GROUP_SIDE))]);
}

// `own` is the thread's node of `first_level`. All threads must call it together.
fn store_levels(map: AntumbraPass, first_level: u32, group: vec2u, local: vec2u, own: AntumbraNode, is_wanted: bool) {
    var node = own;
    for (var step = 0u; step < PYRAMID_GROUP_LEVELS; step++) {
        let side = GROUP_SIDE >> step;
        let width = level_width(map, first_level + step);
        let at = group * side + local;
        if is_wanted && all(local < vec2(side)) && all(at < vec2(width)) {
            group_nodes[dot(local, vec2(1u, GROUP_SIDE))] = antumbra_packed_node(node);
            store.nodes[place_of(map, first_level + step, at)] = antumbra_packed_node(node);
        }
        workgroupBarrier();
        if is_wanted && all(2u * local < vec2(side)) {
            let last = min(vec2(width - 1u) - group * side, vec2(side - 1u));
            node = merged(
                group_node(2u * local, last),
                group_node(2u * local + vec2(1u, 0u), last),
                group_node(2u * local + vec2(0u, 1u), last),
                group_node(2u * local + vec2(1u, 1u), last),
            );
        }
        workgroupBarrier();
    }
}
