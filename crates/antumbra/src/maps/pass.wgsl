// What drawing one map needs to know. The GPU writes it, since only the GPU knows where a fitted map lies.

#import records
#const ANTUMBRA_PASS_TAIL

struct AntumbraPass {
    // A host that draws casters reads the first two.
    rows: mat4x4f,       // `vec4(offset, 1) * rows` is in the map's clip space
    origin: vec3f,
    kind: u32,
    axis: vec3f,
    span: f32,
    tile: vec4f,
    scroll: vec2i,       // a cell holds what the cell this much farther on held
    atlas_texel: vec2f,
    cell: f32,           // texels on a side of a cell
    cells: u32,          // cells on a side of the map
    first_cell_node: u32,
    parity: u32,         // which of each cell's two keys this frame writes
    is_kept: u32,        // whether the last frame's texels are of any use
    range: f32,
    serial: u32,         // of the frame that wrote it
    first_node: u32,     // of its pyramid; 0 if it has none
    // For each of the pool's draws: its first entry in the frame's list, how many it has, and a shift. An entry stands for
    // up to 1 << that many clusters.
    @size(ANTUMBRA_PASS_TAIL) lists: array<vec4u, 2>,
}

// The gradients of the map's texel coordinates at a point, in its two columns.
fn antumbra_texel_gradients(map: AntumbraPass, offset: vec3f) -> mat2x3f {
    let clip = vec4(offset, 1.0) * map.rows;
    let w = select(clip.w, 1.0, clip.w == 0.0);
    return mat2x3(map.rows[0].xyz - map.rows[3].xyz * clip.x / w, map.rows[1].xyz - map.rows[3].xyz * clip.y / w)
        * (map.tile.z / 2.0 / w);
}
