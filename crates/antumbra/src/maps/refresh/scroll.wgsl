// The texels of the maps that scroll in this frame, on their way from their old places to their new ones.

#const MAX_SCROLLS

struct Scroll {
    tile: vec4f,  // all zero in a slot that is not in use
    by: vec2i,    // a texel takes the depth of the one this much farther on
    first: u32,
}

struct Saved {
    scrolls: array<Scroll, MAX_SCROLLS>,
    texels: array<f32>,
}
