// Makes the levels that `base.wgsl` leaves, in the same way, from the highest of its own.

#import maps/pyramid/merge

const_assert ANTUMBRA_LEVELS == 2u * PYRAMID_GROUP_LEVELS;

@compute @workgroup_size(GROUP_SIDE, GROUP_SIDE)
fn upper(
    @builtin(workgroup_id) group: vec3u,
    @builtin(num_workgroups) groups: vec3u,
    @builtin(local_invocation_id) local: vec3u,
) {
    const BELOW = PYRAMID_GROUP_LEVELS - 1u;
    let map = map_at(group);
    let place = group_place(group, groups);
    let is_wanted = is_outdated(group);
    var node = AntumbraNode();
    if is_wanted {
        let first = 2u * (place * GROUP_SIDE + local.xy);
        node = merged(
            node_at(map, BELOW, first),
            node_at(map, BELOW, first + vec2(1u, 0u)),
            node_at(map, BELOW, first + vec2(0u, 1u)),
            node_at(map, BELOW, first + vec2(1u, 1u)),
        );
    }
    store_levels(map, PYRAMID_GROUP_LEVELS, place, local.xy, node, is_wanted);
}
