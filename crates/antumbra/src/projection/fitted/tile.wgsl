// The distances that a tile of the screen shows. With a near pole against a far wall, it occupies two bins, and
// nothing between them.

// In pixels' widths: a flat patch misses its plane by less than this, which is well within the bias.
const FLAT_TOLERANCE = 0.1;

struct Tile {
    bins: vec2u,  // a bit for each
    near: f32,
    far: f32,
    flat_patches: u32,  // a bit for each of its patches of 4×4 pixels, row by row: whether it shows one plane
}
