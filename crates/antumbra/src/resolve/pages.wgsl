// What the passes over one light's pages share. Each instance takes some of those pages.

#import resolve/bindings
#const PAGES_PER_DRAW ANTUMBRA_IS_COLORED

// A run of pages is three rectangles: the end of a row, whole rows, and the start of a row.
@vertex
fn antumbra_vertex(@builtin(vertex_index) index: u32, @builtin(instance_index) draw: u32) -> @builtin(position) vec4f {
    let reach = result.lights[turn.first];
    let row = 1u << result.row_bits;
    let bits = 2u * reach.coarsening;
    let pages = (reach.blocks + (1u << bits) - 1u) >> bits;
    let first = reach.first_page + min(draw * PAGES_PER_DRAW, pages);
    let end = reach.first_page + min((draw + 1u) * PAGES_PER_DRAW, pages);
    let first_whole = min((first + row - 1u) / row * row, end);
    let bounds = vec4(first, first_whole, max(end / row * row, first_whole), end);
    let run = vec2(bounds[index / 6u], bounds[index / 6u + 1u]);
    let least = vec2(run.x % row, run.x / row);
    let most = select(least, vec2((run.y - 1u) % row, (run.y - 1u) / row) + 1u, run.y > run.x);
    let is_most = ((vec2(0x32u, 0x2cu) >> vec2(index % 6u)) & vec2(1u)) == vec2(1u);
    let corner = vec2f(select(least, most, is_most)) / vec2f(vec2(row, result.pages / row));
    return vec4(corner * vec2(2.0, -2.0) + vec2(-1.0, 1.0), 0.0, 1.0);
}

// The tile and the surface that one of a light's blocks is for.
fn item_of(reach: AntumbraReach, block: u32) -> vec3u {
    return unpacked_item(items[reach.first_entry + min(block, reach.blocks - 1u)]);
}

// A page's number among the light's, from its column and row.
fn page_number(reach: AntumbraReach, page: vec2u) -> u32 {
    return (page.y << result.row_bits) + page.x - reach.first_page;
}

// The pixel and the surface that a texel of the pages answers for: the inverse of `antumbra_answer_texel`.
fn pixel_of(reach: AntumbraReach, texel: vec2u) -> vec3u {
    let widened = (texel % ANTUMBRA_TILE) << vec2(reach.coarsening);
    let row = (page_number(reach, texel / ANTUMBRA_TILE) << reach.coarsening) + widened.y / ANTUMBRA_TILE;
    let item = item_of(reach, (row << reach.coarsening) + widened.x / ANTUMBRA_TILE);
    let middle = item.xy * ANTUMBRA_TILE + widened % ANTUMBRA_TILE + (1u << reach.coarsening) / 2u;
    return vec3(min(middle, vec2u(antumbra_frame.viewport.zw) - 1u), item.z);
}

fn grey_answer(visibility: f32) -> vec4u {
    return vec4(u32(visibility * 255.0 + 0.5) * select(1u, 0x010101u, ANTUMBRA_IS_COLORED), ~0u, 0u, 0u);
}
