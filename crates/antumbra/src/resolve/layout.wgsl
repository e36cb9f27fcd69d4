// Where the resolve keeps its answers. `mod.rs` has the plan of it.

#import numbers
#const ANTUMBRA_LIGHT_RECORDS ANTUMBRA_TILE

// What one light can reach, and where its answers are.
struct AntumbraReach {
    position: vec3f,   // a lamp's; the way to a sun; zero for a sky, and where there is no light
    is_lamp: f32,
    axis: vec3f,
    cos_cone: f32,
    range: f32,
    first_tile: u32,   // of its rectangle on the screen: x in the low 16 bits, and y in the high
    tiles: u32,        // the rectangle's size, likewise
    first_entry: u32,  // in the directory, which has an entry for each surface of each of those tiles
    least_height: f32, // of its centre over a surface that it lights: below 0 for a rectangle, whose rim may still show
    first_page: u32,   // the GPU writes these three
    coarsening: u32,   // a block has an answer for every 1 << this many pixels, across and down
    blocks: u32,
    rank: u32,         // the higher it is, the sooner the light is coarsened
    sky_stride: u32,   // a sky has a sample for every so many pixels, across and down
    sky_rounds: u32,   // that have refined it so far
}

struct AntumbraResult {
    eye: vec3f,
    light_count: u32,
    forward: vec3f,
    surfaces: u32,         // in a pixel: 2 with multisampling, and else 1
    origin: vec2u,         // of the viewport
    row_bits: u32,         // a row of the pages' texture holds 1 << this many pages
    color_bits: u32,       // from red to green and from green to blue in an answer: 8, or 0 if it is grey
    has_blur: u32,         // whether an answer has a second word, with a byte for each blur channel
    answer_bytes: u32,
    splits_width: u32,
    entries: u32,
    pages: u32,
    takes_turns: u32,      // whether each light has all the pages to itself, until the next one's turn
    first_splits: u32,     // where a host's copy of the splits starts, and of the pages, in bytes after this record's start
    first_pages: u32,
    sample_places: vec4u,  // a byte for each sample: sixteenths of a pixel from its corner, in x and then in y
    lights: array<AntumbraReach, ANTUMBRA_LIGHT_RECORDS>,
}

fn antumbra_halves(word: u32) -> vec2u {
    return vec2(word & 0xffffu, word >> 16u);
}

// The texel that holds a block's answer for the pixel `within` its tile. A page holds 4^coarsening blocks, in a square.
fn antumbra_answer_texel(reach: AntumbraReach, row_bits: u32, block: u32, within: vec2u) -> vec2u {
    let page = reach.first_page + (block >> (2u * reach.coarsening));
    let corner = vec2(page & ((1u << row_bits) - 1u), page >> row_bits) * ANTUMBRA_TILE;
    let in_page = vec2(block, block >> reach.coarsening) & vec2((1u << reach.coarsening) - 1u);
    return corner + ((in_page * ANTUMBRA_TILE + within) >> vec2(reach.coarsening));
}
