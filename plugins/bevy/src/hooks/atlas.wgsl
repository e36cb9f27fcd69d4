// Copies the atlas behind the records, for a camera in which Bevy's own maps have its binding.

@group(0) @binding(0) var atlas: texture_depth_2d_array;
@group(0) @binding(1) var<storage, read_write> words: array<f32>;
// As in `lookup/shared.wgsl`.
@group(0) @binding(2) var<uniform> head: vec4u;

@compute @workgroup_size(8, 8)
fn copy(@builtin(global_invocation_id) id: vec3u) {
    if all(id.xy < head.zw) {
        words[head.y + (id.z * head.w + id.y) * head.z + id.x] = textureLoad(atlas, id.xy, id.z, 0);
    }
}
