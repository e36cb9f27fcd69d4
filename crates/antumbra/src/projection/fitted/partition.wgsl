// Shares a light's maps out among its faces and runs of bins, and frames them. A workgroup takes one light.
//
// An edge's error grows with the texel's size in pixels. Summed over a run's pixels, that is the run's
// weight times the side of its rectangle. Each face starts as one run; while maps are left, the run whose
// best cut lowers that cost most is cut in two. The last frame's shares stay unless they cost much more.

#import projection/fitted/screen projection/fitted/window

struct Bin {
    keys: array<u32, 4>,
    weight: u32,
}

// A light's windows, in the order of their faces and then of distance.
struct Shares {
    count: u32,
    windows: array<Window, ANTUMBRA_MAPS_PER_LIGHT>,
}

@group(0) @binding(0) var<storage> bins: array<Bin>;
@group(0) @binding(3) var<storage, read_write> shares: array<Shares>;
@group(0) @binding(4) var<storage, read_write> maps: array<AntumbraMaps>;

// Another map means drawing casters again, so it must lower the cost by at least this share. By trial: 0.12 raised
// the error against the ray tracer by 3%, and saved little time.
const WORTH_A_MAP = 0.04;
// New shares mean drawing all again, and a jump in every edge, so they must cost at most this share of the old.
// A choice, held by the tests of popping and of a jittered camera that settles.
const WORTH_A_CHANGE = 0.8;
const WORTH_A_CHANGE_WHEN_STILL = 0.5;
// A route has room for this many.
const MAX_SLICES = 4u;

struct Sum {
    rect: vec4f,
    weight: f32,
}

struct Run {
    face: u32,
    first: u32,
    last: u32,
    cut: u32,   // the first bin after its best cut
    sum: Sum,
    gain: f32,
}

var<workgroup> rects: array<vec4f, ANTUMBRA_FACES * BINS>;
var<workgroup> weights: array<f32, ANTUMBRA_FACES * BINS>;
// For each bin of the run under survey, the cost of those before it.
var<workgroup> costs_before: array<f32, ANTUMBRA_FACES * BINS>;
var<workgroup> runs: array<Run, ANTUMBRA_MAPS_PER_LIGHT>;
var<workgroup> windows: array<Window, ANTUMBRA_MAPS_PER_LIGHT>;

fn nothing() -> Sum {
    return Sum(vec4(1.0, 1.0, -1.0, -1.0) * ANTUMBRA_HUGE, 0.0);
}

fn add(sum: Sum, face: u32, bin: u32) -> Sum {
    let rect = rects[face * BINS + bin];
    return Sum(vec4(min(sum.rect.xy, rect.xy), max(sum.rect.zw, rect.zw)), sum.weight + weights[face * BINS + bin]);
}

fn cost(weight: f32, size: vec2f) -> f32 {
    let sides = sqrt(max(size, vec2(0.0)));
    return weight * sides.x * sides.y;
}

fn cost_of(sum: Sum) -> f32 {
    return cost(sum.weight, sum.rect.zw - sum.rect.xy);
}

// The bins from `first` to `last` without the empty ones at their ends, and their best cut.
fn survey(face: u32, first: u32, last: u32) -> Run {
    var run = Run(face, last, first, 0u, nothing(), 0.0);
    for (var bin = first; bin <= last; bin++) {
        costs_before[face * BINS + bin] = cost_of(run.sum);
        run.sum = add(run.sum, face, bin);
        if weights[face * BINS + bin] > 0.0 {
            run.first = min(run.first, bin);
            run.last = bin;
        }
    }
    let whole = cost_of(run.sum);
    var after = nothing();
    for (var bin = run.last; bin > run.first; bin--) {
        after = add(after, face, bin);
        let gain = whole - costs_before[face * BINS + bin] - cost_of(after);
        if gain > run.gain {
            run.gain = gain;
            run.cut = bin;
        }
    }
    return run;
}

// From one run for each face, leaves the best in `runs`, and returns how many there are.
fn cut_runs(light: AntumbraLight, is_pinned: bool) -> u32 {
    var count = 0u;
    var total = 0.0;
    for (var face = 0u; face < light.faces; face++) {
        total += cost_of(runs[face].sum);
        runs[count] = runs[face];
        count += u32(runs[face].sum.weight > 0.0);
    }
    // Four bits for each face count its cuts.
    var cuts = 0u;
    while count < light.map_count && !is_pinned {
        var best = count;
        var gain = WORTH_A_MAP * total;
        for (var other = 0u; other < count; other++) {
            if runs[other].gain > gain && ((cuts >> (4u * runs[other].face)) & 15u) < MAX_SLICES - 1u {
                best = other;
                gain = runs[other].gain;
            }
        }
        if best == count {
            break;
        }
        let run = runs[best];
        for (var later = count; later > best + 1u; later--) {
            runs[later] = runs[later - 1u];
        }
        for (var half = 0u; half < 2u; half++) {
            let ends = select(vec2(run.first, run.cut - 1u), vec2(run.cut, run.last), half == 1u);
            runs[best + half] = survey(run.face, ends.x, ends.y);
        }
        cuts += 1u << (4u * run.face);
        total -= gain;
        count++;
    }
    return count;
}

// The bin at which one of the last frame's windows starts, if it follows another on `face`.
fn start_bin(index: u32, map: u32, face: u32, otherwise: u32) -> u32 {
    let count = shares[index].count;
    let follows = map > 0u && map < count && shares[index].windows[max(map, 1u) - 1u].face == face
        && shares[index].windows[min(map, count - 1u)].face == face;
    let start = shares[index].windows[min(map, count - 1u)].start;
    return select(otherwise, u32(clamp(round(bin_of(start)), 1.0, f32(BINS - 1u))), follows);
}

// Leaves the last frame's windows in `windows`, each changed as little as it can be. Returns their cost, which is
// huge if some of `faces` has none.
fn follow_last(light: AntumbraLight, index: u32, count: u32, faces: u32, is_still: bool) -> f32 {
    var total = 0.0;
    var unserved = faces;
    for (var map = 0u; map < count; map++) {
        var window = shares[index].windows[map];
        let first = start_bin(index, map, window.face, 0u);
        let end = start_bin(index, map + 1u, window.face, BINS);
        var sum = nothing();
        for (var bin = first; bin < end; bin++) {
            sum = add(sum, window.face, bin);
        }
        window.start = distance_of(f32(first));
        if sum.weight > 0.0 && is_still {
            window = grown(light, window, sum.rect);
        } else if sum.weight > 0.0 {
            window = followed(light, window, sum.rect);
        }
        windows[map] = window;
        total += cost(sum.weight, window.texel);
        unserved &= ~(1u << window.face);
    }
    return select(ANTUMBRA_HUGE, total, unserved == 0u);
}

fn fresh_window(light: AntumbraLight, map: u32) -> Window {
    let run = runs[map];
    // Halfway across the empty bins between two runs, so that a stray pixel finds the nearer one.
    let start = (runs[max(map, 1u) - 1u].last + 1u + run.first) / 2u;
    return new_window(light, run.sum.rect, run.face, distance_of(f32(start)));
}

fn publish(light: AntumbraLight, job: FitJob, count: u32) {
    let record = &maps[job.light];
    for (var map = 0u; map < light.map_count; map++) {
        record.maps[map] = AntumbraMap(vec4(0.0), vec4(0.0), vec4(0.0), record.maps[map].tile);
    }
    for (var face = 0u; face < light.faces; face++) {
        record.routes[face] = vec4(vec3(ANTUMBRA_HUGE), -1.0);
    }
    shares[job.light].count = count;
    for (var share = 0u; share < count; share++) {
        let window = windows[share];
        let map = select(share, window.face, job.is_pinned != 0u);
        shares[job.light].windows[share] = window;
        record.maps[map] = map_of(light, window, record.maps[map].tile);
        let route = record.routes[window.face];
        let is_own_end = vec3(1.0, 2.0, 3.0) == vec3(f32(map) - route.w);
        let first_map = vec4(route.xyz, f32(map));
        let later_map = vec4(select(route.xyz, vec3(window.start), is_own_end), route.w);
        record.routes[window.face] = select(later_map, first_map, route.w < 0.0);
    }
}

@compute @workgroup_size(BINS)
fn share_out(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) thread: u32) {
    let job = screen.jobs[group.x];
    let light = antumbra_unpacked_light(antumbra_frame.lights[job.light]);
    let unit = select(1.0, pixel_size(distance_of(f32(thread) + 0.5)), light.kind == ANTUMBRA_SUN);
    for (var face = 0u; face < light.faces; face++) {
        let bin = bins[(group.x * ANTUMBRA_FACES + face) * BINS + thread];
        // An empty bin's keys are no numbers.
        let held = vec4(bin.keys[0], bin.keys[1], bin.keys[2], bin.keys[3]);
        let keys = select(rect_keys(nothing().rect), held, bin.weight > 0u);
        rects[face * BINS + thread] = keys_rect(keys);
        weights[face * BINS + thread] = f32(bin.weight) / unit;
    }
    workgroupBarrier();
    if thread < light.faces {
        runs[thread] = survey(thread, 0u, BINS - 1u);
    }
    workgroupBarrier();
    if thread != 0u {
        return;
    }

    var count = cut_runs(light, job.is_pinned != 0u);
    var fresh_cost = 0.0;
    var faces = 0u;
    for (var map = 0u; map < count; map++) {
        fresh_cost += cost(runs[map].sum.weight, fresh_window(light, map).texel);
        faces |= 1u << runs[map].face;
    }
    let last_count = select(0u, shares[job.light].count, job.follows_on != 0u);
    let worth = select(WORTH_A_CHANGE, WORTH_A_CHANGE_WHEN_STILL, job.is_still != 0u);
    if worth * follow_last(light, job.light, last_count, faces, job.is_still != 0u) <= fresh_cost {
        count = last_count;
    } else {
        for (var map = 0u; map < count; map++) {
            windows[map] = fresh_window(light, map);
        }
    }
    publish(light, job, count);
}
