// Deals a light's maps out among its faces and slices of distance, and frames them. A workgroup takes one light.
//
// An edge's error grows with the texel's size in pixels. Summed over a slice's pixels, that is the slice's weight times
// the side of its rectangle. Each face starts as one slice; while maps are left, the slice whose best cut lowers that
// cost most is cut in two. The last frame's windows stay unless they cost much more.

#import projection/fitted/slices projection/fitted/window

// A light's windows. That of a face's slice has the slot `face * MAX_SLICES + slice`.
struct Windows {
    used: u32,  // a bit for each slot
    slots: array<Window, SLOTS>,
}

@group(0) @binding(#windows) var<storage, read_write> windows: array<Windows>;
@group(0) @binding(#store) var<storage, read_write> maps: array<AntumbraMaps>;

// Another map means drawing casters again, so it must lower the cost by at least this fraction. By trial: 0.12 raised
// the error against the ray tracer by 3%, and saved little time.
const WORTH_A_MAP = 0.04;
// New slices mean drawing all again, and a jump in every edge, so they must cost at most this fraction of the old.
// A choice, held by the tests of popping and of a jittered camera that settles.
const WORTH_A_CHANGE = 0.8;
const WORTH_A_CHANGE_WHEN_STILL = 0.5;

// One slot's two windows, of which all slots take the same.
struct Offer {
    fresh_cost: f32,
    kept_cost: f32,
    fresh_start: f32,
    kept_start: f32,
    has_fresh: u32,
}

var<workgroup> offers: array<Offer, SLOTS>;

fn has_slot(used: u32, slot: u32) -> bool {
    return ((used >> slot) & 1u) == 1u;
}

// Leaves the best slices in `slices`. All threads take the same number of rounds, since those hold barriers.
fn cut_slices(source: BinSource, light: AntumbraLight, rounds: u32, bin: u32) {
    var count = 0u;
    var total = 0.0;
    for (var face = 0u; face < light.faces; face++) {
        survey(source, face, vec4(0u, vec3(BINS)), bin);
        count += u32(slices[face * MAX_SLICES].sum.weight > 0.0);
        total += cost_of(slices[face * MAX_SLICES].sum);
    }
    for (var round = 0u; round < rounds; round++) {
        let cut = best_cut(light.faces);
        var starts = starts_of(cut.face);
        if count < light.map_count && cut.gain > WORTH_A_MAP * total {
            starts = clamp(vec4(cut.bin), vec4(0u, starts.xyz), starts);
            total -= cut.gain;
            count++;
        }
        survey(source, cut.face, starts, bin);
    }
}

fn fresh_window(light: AntumbraLight, slot: u32) -> Window {
    let sum = slices[slot].sum;
    // Halfway across the empty bins between two slices, so that a stray pixel finds the nearer one.
    let start = (slices[max(slot, 1u) - 1u].sum.last + 1u + sum.first) / 2u;
    let window = new_window(light, sum.rect, slot / MAX_SLICES, distance_of(f32(start)));
    return with_floor(light, window, window.floor, sum.farthest);
}

// The bin at which one of the last frame's windows starts.
fn last_start(index: u32, used: u32, slot: u32) -> u32 {
    if slot % MAX_SLICES == 0u {
        return 0u;
    }
    if !has_slot(used, slot) {
        return BINS;
    }
    return u32(clamp(round(bin_of(windows[index].slots[slot].start)), 1.0, f32(BINS - 1u)));
}

// Leaves the last frame's slices in `slices`, with this frame's pixels.
fn repeat_slices(source: BinSource, job: FitJob, faces: u32, used: u32, bin: u32) {
    for (var face = 0u; face < faces; face++) {
        let slot = face * MAX_SLICES;
        let later = vec3(
            last_start(job.light, used, slot + 1u),
            last_start(job.light, used, slot + 2u),
            last_start(job.light, used, slot + 3u),
        );
        survey(source, face, vec4(0u, later), bin);
    }
}

// The last frame's window, changed as little as it can be.
fn kept_window(light: AntumbraLight, job: FitJob, used: u32, slot: u32) -> Window {
    var window = windows[job.light].slots[slot];
    window.start = distance_of(f32(last_start(job.light, used, slot)));
    let sum = slices[slot].sum;
    if sum.weight == 0.0 {
        return window;
    }
    if job.is_still != 0u {
        return with_floor(light, grown(light, window, sum.rect), window.floor, sum.farthest);
    }
    return with_floor(light, followed(light, window, sum.rect), window.floor, sum.farthest);
}

fn map_number(job: FitJob, used: u32, slot: u32) -> u32 {
    return select(countOneBits(used & ((1u << slot) - 1u)), slot / MAX_SLICES, job.is_pinned != 0u);
}

fn start_distance(used: u32, keeps: bool, slot: u32) -> f32 {
    return select(ANTUMBRA_HUGE, select(offers[slot].fresh_start, offers[slot].kept_start, keeps), has_slot(used, slot));
}

fn set_rows(index: u32, number: u32, rows: mat3x4f) {
    maps[index].maps[number].x = rows[0];
    maps[index].maps[number].y = rows[1];
    maps[index].maps[number].w = rows[2];
}

// Each thread writes its slot's map, the route of its number's face, and zeros to its number's map if that is spare.
fn publish(light: AntumbraLight, job: FitJob, used: u32, keeps: bool, window: Window, thread: u32) {
    if thread < SLOTS && has_slot(used, thread) {
        windows[job.light].slots[thread] = window;
        set_rows(job.light, map_number(job, used, thread), rows_of(light, window));
        // Nothing casts from behind the light's own zero.
        let depth_per_unit = -dot(light.depth.xyz, light.axis);
        maps[job.light].maps[map_number(job, used, thread)].depth = min(light.depth.w, window.floor * depth_per_unit);
    }
    let first = min(thread, ANTUMBRA_FACES - 1u) * MAX_SLICES;
    let is_taken = select(thread < countOneBits(used), has_slot(used, first), job.is_pinned != 0u);
    if thread < light.map_count && !is_taken {
        set_rows(job.light, thread, mat3x4f());
    }
    if thread < light.faces {
        maps[job.light].routes[thread] = vec4(
            start_distance(used, keeps, first + 1u),
            start_distance(used, keeps, first + 2u),
            start_distance(used, keeps, first + 3u),
            select(-1.0, f32(map_number(job, used, first)), has_slot(used, first)),
        );
    }
    if thread == 0u {
        windows[job.light].used = used;
    }
}

@compute @workgroup_size(BINS)
fn deal_maps(@builtin(workgroup_id) group: vec3u, @builtin(local_invocation_index) thread: u32) {
    let job = screen.jobs[group.x];
    let light = antumbra_unpacked_light(antumbra_frame.lights[job.light]);
    let source = BinSource(group.x, light.kind == ANTUMBRA_SUN);
    let slot_count = light.faces * MAX_SLICES;
    let slot = min(thread, slot_count - 1u);

    cut_slices(source, light, select(light.map_count - 1u, 0u, job.is_pinned != 0u), thread);
    let weight = slices[slot].sum.weight;
    var fresh = Window();
    if weight > 0.0 {
        fresh = fresh_window(light, slot);
    }

    let last_used = select(0u, windows[job.light].used, job.follows_on != 0u);
    repeat_slices(source, job, light.faces, last_used, thread);
    let kept = kept_window(light, job, last_used, slot);
    let lacks_a_map = slices[slot].sum.weight > 0.0 && !has_slot(last_used, slot);
    if thread == slot {
        let kept_cost = select(cost(slices[slot].sum.weight, kept.texel), ANTUMBRA_HUGE, lacks_a_map);
        offers[slot] = Offer(cost(weight, fresh.texel), kept_cost, fresh.start, kept.start, u32(weight > 0.0));
    }
    workgroupBarrier();
    storageBarrier();

    var fresh_cost = 0.0;
    var kept_cost = 0.0;
    var fresh_used = 0u;
    for (var other = 0u; other < slot_count; other++) {
        fresh_cost += offers[other].fresh_cost;
        kept_cost += offers[other].kept_cost;
        fresh_used |= offers[other].has_fresh << other;
    }
    if select(WORTH_A_CHANGE, WORTH_A_CHANGE_WHEN_STILL, job.is_still != 0u) * kept_cost <= fresh_cost {
        publish(light, job, last_used, true, kept, thread);
    } else {
        publish(light, job, fresh_used, false, fresh, thread);
    }
}
