// Vertices from the pool. Each instance is a block of the clusters that culling listed for the map. The shader
// that imports this defines `antumbra_output`.

#import maps/draw/vertex maps/cull/entry
#const CLUSTER_VERTICES BLOCK_CLUSTERS ANTUMBRA_POOL_WIDTH ANTUMBRA_POOL_HEIGHT

@group(1) @binding(#list) var<storage> list: array<Entry>;
@group(1) @binding(#pool) var pool: texture_2d_array<f32>;

@vertex
fn antumbra_vertex(@builtin(vertex_index) index: u32, @builtin(instance_index) block: u32) -> AntumbraFragment {
    let place = block * BLOCK_CLUSTERS + index / CLUSTER_VERTICES;
    let number = place >> antumbra_map.entry_shift;
    let entry = list[antumbra_map.first_entry + min(number, antumbra_map.entries - 1u)];
    let cluster = entry.first + place - (number << antumbra_map.entry_shift);
    // Past the end of the list or of a coarse entry, all of a cluster's vertices are one, and draw nothing.
    let exists = number < antumbra_map.entries && cluster < entry.end;
    let texel = select(0u, cluster * CLUSTER_VERTICES + index % CLUSTER_VERTICES, exists);
    let row = texel / ANTUMBRA_POOL_WIDTH;
    let at = vec2(texel % ANTUMBRA_POOL_WIDTH, row % ANTUMBRA_POOL_HEIGHT);
    let position = textureLoad(pool, at, row / ANTUMBRA_POOL_HEIGHT, 0).xyz;
    return antumbra_output(entry.part, antumbra_caster_offset(entry.part, AntumbraInput(position), 0u));
}
