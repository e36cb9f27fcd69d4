// How deep a cell's texels hold every caster: the key of a depth, or one of the two below.

struct Cell {
    held: u32,      // before this frame's draws
    complete: u32,  // after them
}

const STALE = 0u;
const EMPTY = 1u;
