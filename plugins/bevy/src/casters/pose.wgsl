// Morphs and skins a caster's vertex as Bevy does. pose.rs writes the poses, and appends `antumbra_deform`.

// From a caster's `data` on: the number of its morph targets; for each of those, its first displacement and its weight;
// and then three rows for each joint.
@group(2) @binding(0) var<storage> poses: array<vec4u>;
// Three floats for each target and vertex.
@group(2) @binding(1) var<storage> displacements: array<f32>;

fn morphed(vertex: AntumbraVertex) -> vec3f {
    var position = vertex.position;
    for (var number = 0u; number < poses[vertex.data].x; number++) {
        let morph = poses[vertex.data + 1u + number];
        let at = 3u * (morph.x + vertex.index);
        position += bitcast<f32>(morph.y) * vec3(displacements[at], displacements[at + 1u], displacements[at + 2u]);
    }
    return position;
}

fn skinned(vertex: AntumbraVertex, joints: vec4u, weights: vec4f) -> vec3f {
    let point = vec4(morphed(vertex), 1.0);
    let rows = vertex.data + 1u + poses[vertex.data].x + 3u * joints;
    return weights.x * moved(point, rows.x) + weights.y * moved(point, rows.y)
        + weights.z * moved(point, rows.z) + weights.w * moved(point, rows.w);
}

fn moved(point: vec4f, row: u32) -> vec3f {
    return point * mat3x4(bitcast<vec4f>(poses[row]), bitcast<vec4f>(poses[row + 1u]), bitcast<vec4f>(poses[row + 2u]));
}
