// One item in the frame's list: clusters of a pooled part, or a part for a draw of its own.

struct Entry {
    part: u32,
    first: u32,
    end: u32,
}
