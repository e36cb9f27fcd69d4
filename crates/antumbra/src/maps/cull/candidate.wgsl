// A part that some map may need. A few threads share each, and take its clusters between them.

#import maps/work/work casters/part
#const PIECE_CLUSTERS CANDIDATE_THREADS

struct Candidate {
    part: u32,
    draw: atomic<u32>,    // then IS_SHORT; and from LEVEL_SHIFT up, which of its levels the map draws: 1 for the finest, and 0 for none
    needed: atomic<u32>,  // a bit for each of that level's clusters, or for each few if it has over PIECE_CLUSTERS
}

@group(0) @binding(#parts) var<storage> parts: array<AntumbraPart>;
@group(0) @binding(#passes) var<storage> passes: array<AntumbraPass>;
@group(0) @binding(#candidates) var<storage, read_write> candidates: array<Candidate>;

const IS_SHORT = 1u << 15u;
const LEVEL_SHIFT = 16u;
const BITS_PER_THREAD = PIECE_CLUSTERS / CANDIDATE_THREADS;

fn candidate_count() -> u32 {
    return min(atomicLoad(&counters.candidates), work.candidate_room);
}

fn draw_of_candidate(number: u32) -> u32 {
    return atomicLoad(&candidates[number].draw) & (IS_SHORT - 1u);
}

fn job_of(draw: u32) -> Job {
    return work.jobs[draw / ANTUMBRA_MAPS_PER_LIGHT];
}

fn pass_of(draw: u32) -> AntumbraPass {
    return passes[slot_of(job_of(draw), draw % ANTUMBRA_MAPS_PER_LIGHT)];
}

fn is_pooled(part: AntumbraPart) -> bool {
    return (part.flags & ANTUMBRA_IS_POOLED) != 0u;
}

// Which of the pool's two draws is the part's.
fn side_of(part: AntumbraPart) -> u32 {
    return u32((part.flags & ANTUMBRA_IS_ONE_SIDED) != 0u);
}

fn list_of(draw: u32, part: AntumbraPart) -> AntumbraList {
    return passes[slot_of(job_of(draw), draw % ANTUMBRA_MAPS_PER_LIGHT)].lists[side_of(part)];
}

// Of a level, given as its first cluster and their count: those that a bit stands for, as the first and one past the last.
fn clusters_of(level: vec2u, bit: u32) -> vec2u {
    let each = (level.y + PIECE_CLUSTERS - 1u) / PIECE_CLUSTERS;
    return level.x + min(vec2(bit, bit + 1u) * each, level.yy);
}

fn coarse_entries_of(level: vec2u) -> u32 {
    return (level.y + (1u << work.coarse_shift) - 1u) >> work.coarse_shift;
}
