// The matrices with which one of Bevy's views draws into one of the library's maps. The view keeps its place, so a
// billboard faces as it would in Bevy's own map.

struct Map {
    rows: mat4x4f,
    origin: vec3f,
}

struct Matrices {
    clip_from_world: mat4x4f,
    unjittered_clip_from_world: mat4x4f,
    world_from_clip: mat4x4f,
    world_from_view: mat4x4f,
    view_from_world: mat4x4f,
    clip_from_view: mat4x4f,
}

@group(0) @binding(0) var<uniform> map: Map;
@group(0) @binding(1) var<uniform> view: Matrices;
@group(0) @binding(2) var<storage, read_write> aimed: Matrices;

@compute @workgroup_size(1)
fn aim() {
    let from_offset = transpose(map.rows);
    let from_world = mat4x4(from_offset[0], from_offset[1], from_offset[2], from_offset * vec4(-map.origin, 1.0));
    let place = view.world_from_view;
    let from_view = from_offset * mat4x4(place[0], place[1], place[2], place[3] - vec4(map.origin, 0.0));
    aimed = Matrices(from_world, from_world, view.world_from_clip, place, view.view_from_world, from_view);
}
