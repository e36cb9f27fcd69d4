// Vertices from the pool. Each instance is a block of the clusters that culling listed for the map. The shader
// that imports this defines `antumbra_output`.

#import maps/draw/vertex maps/cull/entry
#const CLUSTER_VERTICES BLOCK_CLUSTERS ANTUMBRA_POOL_WIDTH ANTUMBRA_POOL_HEIGHT ANTUMBRA_CULLS MOST_LEVEL_ERROR

@group(1) @binding(#list) var<storage> list: array<Entry>;
@group(1) @binding(#pool) var pool: texture_2d_array<f32>;

// A simplified surface would shadow the true one wherever it lies before it, so it is pushed back from the light. Only
// clip space's z changes, and so neighbouring pieces still meet exactly.
fn antumbra_pushed_back(z: f32, offset: vec3f, by: f32) -> f32 {
    let row = antumbra_map.rows[2];
    if antumbra_map.kind == ANTUMBRA_SUN {
        return z + by * dot(row.xyz, antumbra_map.axis);
    }
    return z - row.w * by / (length(offset) + by + 1e-30);
}

@vertex
fn antumbra_vertex(@builtin(vertex_index) index: u32, @builtin(instance_index) block: u32) -> AntumbraFragment {
    let own = antumbra_map.lists[u32(ANTUMBRA_CULLS)];
    let place = block * BLOCK_CLUSTERS + index / CLUSTER_VERTICES;
    var number = place >> own.shift;
    var in_entry = place - (number << own.shift);
    var vertex = index % CLUSTER_VERTICES;
    if number >= own.long_entries {
        // The short entries' vertices follow one another with no regard to clusters.
        let past = (place - (own.long_entries << own.shift)) * CLUSTER_VERTICES + vertex;
        number = own.long_entries + past / own.short_vertices;
        in_entry = 0u;
        vertex = past % own.short_vertices;
    }
    let entry = list[own.first + min(number, own.entries - 1u)];
    let cluster = entry.first + in_entry;
    // Past the end of the list or of a coarse entry, all of a quad's vertices are one, and draw nothing.
    let exists = number < own.entries && cluster < entry.end;
    // Swapping a quad's two shared corners turns both of its triangles over.
    if ANTUMBRA_CULLS && antumbra_is_mirrored(entry.part) && (vertex + 1u) % 4u >= 2u {
        vertex ^= 3u;
    }
    let texel = select(0u, cluster * CLUSTER_VERTICES + vertex, exists);
    let row = texel / ANTUMBRA_POOL_WIDTH;
    let at = vec2(texel % ANTUMBRA_POOL_WIDTH, row % ANTUMBRA_POOL_HEIGHT);
    // Its w is the error of its level of detail.
    let point = textureLoad(pool, at, row / ANTUMBRA_POOL_HEIGHT, 0);
    let offset = antumbra_caster_offset(entry.part, AntumbraInput(point.xyz), 0u);
    var out = antumbra_output(entry.part, offset);
    if MOST_LEVEL_ERROR > 0.0 {
        let error = point.w * antumbra_largest_scale(antumbra_parts[entry.part].rows);
        out.clip.z = antumbra_pushed_back(out.clip.z, offset, error);
    }
    return out;
}
