// A part that some map may need. A few threads share each, and take its clusters between them.

#import maps/work/work casters/part
#const PIECE_CLUSTERS CANDIDATE_THREADS

struct Candidate {
    part: u32,
    draw: u32,
    needed: atomic<u32>,  // a bit for each of its clusters, or for each few if it has over PIECE_CLUSTERS
}

@group(0) @binding(#parts) var<storage> parts: array<AntumbraPart>;
@group(0) @binding(#passes) var<storage> passes: array<AntumbraPass>;
@group(0) @binding(#candidates) var<storage, read_write> candidates: array<Candidate>;

const BITS_PER_THREAD = PIECE_CLUSTERS / CANDIDATE_THREADS;

fn candidate_count() -> u32 {
    return min(atomicLoad(&counters.candidates), work.candidate_room);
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

fn list_of(draw: u32, part: AntumbraPart) -> vec4u {
    return passes[slot_of(job_of(draw), draw % ANTUMBRA_MAPS_PER_LIGHT)].lists[side_of(part)];
}

// The clusters that a bit stands for: the first, and one past the last.
fn clusters_of(part: AntumbraPart, bit: u32) -> vec2u {
    let each = (part.clusters + PIECE_CLUSTERS - 1u) / PIECE_CLUSTERS;
    return part.first + min(vec2(bit, bit + 1u) * each, vec2(part.clusters));
}

fn coarse_entries_of(part: AntumbraPart) -> u32 {
    return ((part.clusters - 1u) >> work.coarse_shift) + 1u;
}
