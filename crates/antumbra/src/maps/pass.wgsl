// What drawing one map needs to know. The GPU writes it, since only the GPU knows where a fitted map lies.

#import records
#const ANTUMBRA_PASS_TAIL

// One draw's range of the frame's list. The long entries come first, and then the short ones.
struct AntumbraList {
    first: u32,
    entries: u32,
    long_entries: u32,
    shift: u32,                     // a long entry stands for up to 1 << this many clusters
    @size(16) short_vertices: u32,  // of each short entry
}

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
    @size(ANTUMBRA_PASS_TAIL) lists: array<AntumbraList, 2>,  // for each of the pool's draws
}

// The gradients of the map's texel coordinates at a point, in its two columns.
fn antumbra_texel_gradients(map: AntumbraPass, offset: vec3f) -> mat2x3f {
    let clip = vec4(offset, 1.0) * map.rows;
    let w = select(clip.w, 1.0, clip.w == 0.0);
    return mat2x3(map.rows[0].xyz - map.rows[3].xyz * clip.x / w, map.rows[1].xyz - map.rows[3].xyz * clip.y / w)
        * (map.tile.z / 2.0 / w);
}
