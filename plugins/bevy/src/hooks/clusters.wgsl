// Copies the start of one buffer to another. Bevy's lists of clusters lack the usage that a plain copy needs.

@group(0) @binding(0) var<storage> source: array<u32>;
@group(0) @binding(1) var<storage, read_write> destination: array<u32>;

@compute @workgroup_size(64)
fn copy(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) groups: vec3u) {
    for (var word = id.x; word < arrayLength(&source); word += 64u * groups.x) {
        destination[word] = source[word];
    }
}
