// Sums a face's bins into *slices* of neighbouring bins, and finds where a cut would gain most. A thread takes a bin.

#import projection/fitted/screen projection/fitted/regions
#const MAX_SLICES

struct Bin {
    keys: array<u32, 4>,
    weight: u32,
    farthest: u32,
}

@group(0) @binding(#bins) var<storage> bins: array<Bin>;

const SLOTS = ANTUMBRA_FACES * MAX_SLICES;

// Whose bins are read.
struct BinSource {
    job: u32,
    is_sun: bool,
}

// Of some bins of one face.
struct Sum {
    rect: vec4f,
    farthest: f32,  // along the face's direction
    weight: f32,
    first: u32,  // the first and the last that hold pixels
    last: u32,
}

struct Slice {
    sum: Sum,
    start: u32,  // its first bin; BINS if it is not in use
}

struct Cut {
    face: u32,
    bin: u32,  // the first after it
    gain: f32,
}

var<workgroup> slices: array<Slice, SLOTS>;
// For each face, a gain's bits with the lowest replaced by its bin.
var<workgroup> best_cuts: array<atomic<u32>, ANTUMBRA_FACES>;
// Within its slice: what lies before each bin, and from it on.
var<workgroup> heads: array<Sum, BINS>;
var<workgroup> tails: array<Sum, BINS>;

fn nothing() -> Sum {
    return Sum(vec4(1.0, 1.0, -1.0, -1.0) * ANTUMBRA_HUGE, -ANTUMBRA_HUGE, 0.0, BINS, 0u);
}

// `a` and `b`, or `a` alone.
fn joined(a: Sum, b: Sum, takes_b: bool) -> Sum {
    if !takes_b {
        return a;
    }
    let rect = vec4(min(a.rect.xy, b.rect.xy), max(a.rect.zw, b.rect.zw));
    return Sum(rect, max(a.farthest, b.farthest), a.weight + b.weight, min(a.first, b.first), max(a.last, b.last));
}

fn sum_of_bin(source: BinSource, face: u32, number: u32) -> Sum {
    let bin = bins[(source.job * ANTUMBRA_FACES + face) * BINS + number];
    if bin.weight == 0u {
        return nothing();
    }
    let rect = keys_rect(vec4(bin.keys[0], bin.keys[1], bin.keys[2], bin.keys[3]));
    // The last bin is open-ended, and may hold a sky far behind all casters. Its pixels are then as large as its rectangle says.
    let least_pixel = select(0.0, cost(1.0, rect.zw - rect.xy) / length(antumbra_frame.viewport.zw), number == BINS - 1u);
    let unit = select(1.0, max(antumbra_pixel_size(distance_of(f32(number) + 0.5)), least_pixel), source.is_sun);
    return Sum(rect, keys_rect(vec4(bin.farthest)).z, f32(bin.weight) / unit, number, number);
}

fn cost(weight: f32, size: vec2f) -> f32 {
    let sides = sqrt(max(size, vec2(0.0)));
    return weight * sides.x * sides.y;
}

fn cost_of(sum: Sum) -> f32 {
    return cost(sum.weight, sum.rect.zw - sum.rect.xy);
}

fn starts_of(face: u32) -> vec4u {
    let slot = face * MAX_SLICES;
    return vec4(slices[slot].start, slices[slot + 1u].start, slices[slot + 2u].start, slices[slot + 3u].start);
}

// Fills in a face's `slices` and `best_cuts`, for slices that begin at `starts`. All threads must call it together.
//
// Each step of the scan adds three neighbours' sums, and so makes a bin's own four times as long.
fn survey(source: BinSource, face: u32, starts: vec4u, bin: u32) {
    let is_begun = starts <= vec4(bin);
    let begun = select(vec4(0u), starts, is_begun);
    let coming = select(starts, vec4(BINS), is_begun);
    let bins_before = bin - max(max(begun.x, begun.y), max(begun.z, begun.w));
    let bins_after = min(min(coming.x, coming.y), min(coming.z, coming.w)) - 1u - bin;
    var head = joined(nothing(), sum_of_bin(source, face, (bin - 1u) % BINS), bins_before > 0u);
    var tail = sum_of_bin(source, face, bin);
    for (var step = 1u; step < BINS; step *= 4u) {
        workgroupBarrier();
        heads[bin] = head;
        tails[bin] = tail;
        if bin < MAX_SLICES {
            slices[face * MAX_SLICES + bin] = Slice(nothing(), BINS);
            atomicStore(&best_cuts[face], 0u);
        }
        workgroupBarrier();
        head = joined(head, heads[(bin - step) % BINS], step <= bins_before);
        head = joined(head, heads[(bin - 2u * step) % BINS], 2u * step <= bins_before);
        head = joined(head, heads[(bin - 3u * step) % BINS], 3u * step <= bins_before);
        tail = joined(tail, tails[(bin + step) % BINS], step <= bins_after);
        tail = joined(tail, tails[(bin + 2u * step) % BINS], 2u * step <= bins_after);
        tail = joined(tail, tails[(bin + 3u * step) % BINS], 3u * step <= bins_after);
    }
    if bins_before == 0u {
        slices[face * MAX_SLICES + dot(vec4u(is_begun), vec4(1u)) - 1u] = Slice(tail, bin);
    }
    let gain = cost_of(joined(head, tail, true)) - cost_of(head) - cost_of(tail);
    if starts.w == BINS && head.weight > 0.0 && tail.first == bin && gain > 0.0 {
        atomicMax(&best_cuts[face], (bitcast<u32>(gain) & ~(BINS - 1u)) | bin);
    }
    workgroupBarrier();
}

// Of the faces as they were last surveyed. Its gain is 0 if there is none.
fn best_cut(faces: u32) -> Cut {
    var best = Cut();
    for (var face = 0u; face < faces; face++) {
        let key = atomicLoad(&best_cuts[face]);
        let gain = bitcast<f32>(key & ~(BINS - 1u));
        if gain > best.gain {
            best = Cut(face, key % BINS, gain);
        }
    }
    return best;
}
