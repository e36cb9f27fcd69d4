// The distances that a tile of the screen shows. With a near pole against a far wall, it occupies two bins, and
// nothing between them.

struct Tile {
    bins: vec2u,  // a bit for each
    near: f32,
    far: f32,
}
