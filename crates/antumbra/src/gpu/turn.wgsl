// The lights or the jobs that a dispatch is for, when they are not all encoded at once.

struct Turn {
    first: u32,
    end: u32,
}
