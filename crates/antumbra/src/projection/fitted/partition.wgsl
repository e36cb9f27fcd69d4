// Shares each light's maps out among its faces and runs of bins, and frames them.
//
// An edge's error grows with the texel's size in pixels. Summed over a run's pixels, that is the run's
// weight times the side of its rectangle. Each face starts as one run; while maps are left, the run whose
// best cut lowers that cost most is cut in two.

#import projection/fitted/screen projection/fitted/regions

struct Bin {
    keys: array<u32, 4>,
    weight: u32,
}

@group(0) @binding(0) var<storage> lights: array<u32>;
@group(0) @binding(3) var<storage> bins: array<Bin>;
@group(0) @binding(4) var<storage, read_write> maps: array<AntumbraMaps>;

// Another map means drawing casters again, so it must lower the cost by at least this share.
const WORTH_A_MAP = 0.04;
// A route has room for this many.
const MAX_SLICES = 4u;

struct Sum {
    keys: vec4u,
    weight: f32,
}

struct Run {
    face: u32,
    first: u32,
    last: u32,
    sum: Sum,
    cut: u32,   // the first bin after its best cut
    gain: f32,
}

var<private> light: AntumbraLight;
var<private> first_bin: u32;

fn add(sum: Sum, face: u32, index: u32) -> Sum {
    let bin = bins[first_bin + face * BINS + index];
    let unit = select(1.0, pixel_size(distance_of(f32(index) + 0.5)), light.kind == ANTUMBRA_SUN);
    let keys = vec4(bin.keys[0], bin.keys[1], bin.keys[2], bin.keys[3]);
    return Sum(max(sum.keys, keys), sum.weight + f32(bin.weight) / unit);
}

fn cost(sum: Sum) -> f32 {
    let rect = select(vec4(0.0), keys_rect(sum.keys), sum.weight > 0.0);
    let side = sqrt(rect.zw - rect.xy);
    return sum.weight * side.x * side.y;
}

// The bins from `first` to `last` without the empty ones at their ends, and their best cut.
fn survey(face: u32, first: u32, last: u32) -> Run {
    var run = Run(face, last, first, Sum(), 0u, 0.0);
    var before: array<f32, BINS>;
    for (var index = first; index <= last; index++) {
        before[index] = cost(run.sum);
        let grown = add(run.sum, face, index);
        if grown.weight > run.sum.weight || any(grown.keys != run.sum.keys) {
            run.first = min(run.first, index);
            run.last = index;
        }
        run.sum = grown;
    }
    var after = Sum();
    for (var index = run.last; index > run.first; index--) {
        after = add(after, face, index);
        let gain = cost(run.sum) - before[index] - cost(after);
        if gain > run.gain {
            run.gain = gain;
            run.cut = index;
        }
    }
    return run;
}

// Frames a rectangle. Its size moves in steps and its corner in strides of whole texels, so that while the camera
// moves the texels stay where they are, and edges do not crawl.
fn framed(face: u32, rect: vec4f, tile: vec4f) -> AntumbraMap {
    let texels = light.map_size * antumbra_inside_border(light.map_size);
    // A lamp's map stays cached for as long as it stays put, which is worth a longer stride.
    let stride = ceil(texels / select(24.0, 128.0, light.kind == ANTUMBRA_SUN));
    let size = max(rect.zw - rect.xy, 1e-4 * abs(rect.xy) + 1e-20);
    let least_texel = size / (texels - stride);
    let step = exp2(floor(log2(least_texel))) / 8.0;
    let texel = ceil(least_texel / step) * step;
    let center = (floor(rect.xy / texel / stride) * stride + texels / 2.0) * texel;
    let half_size = texel * light.map_size / 2.0;
    let rows = face_rows(light, face);
    return AntumbraMap(
        (rows[0] - rows[2] * center.x) / half_size.x,
        (rows[1] - rows[2] * center.y) / half_size.y,
        rows[2],
        tile,
    );
}

@compute @workgroup_size(8)
fn share_out(@builtin(global_invocation_id) id: vec3u) {
    if id.x >= screen.light_count {
        return;
    }
    let index = lights[id.x];
    light = antumbra_frame.lights[index];
    first_bin = id.x * 6u * BINS;

    var runs: array<Run, ANTUMBRA_MAPS_PER_LIGHT>;
    var slices: array<u32, 6>;
    var count = 0u;
    var total = 0.0;
    for (var face = 0u; face < light.faces; face++) {
        runs[count] = survey(face, 0u, BINS - 1u);
        slices[face] = u32(runs[count].sum.weight > 0.0);
        total += cost(runs[count].sum);
        count += slices[face];
    }
    while count < light.map_count {
        var best = count;
        var gain = WORTH_A_MAP * total;
        for (var other = 0u; other < count; other++) {
            if runs[other].gain > gain && slices[runs[other].face] < MAX_SLICES {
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
        runs[best] = survey(run.face, run.first, run.cut - 1u);
        runs[best + 1u] = survey(run.face, run.cut, run.last);
        slices[run.face]++;
        total -= gain;
        count++;
    }

    let record = &maps[index];
    for (var map = 0u; map < count; map++) {
        let run = runs[map];
        record.maps[map] = framed(run.face, keys_rect(run.sum.keys), record.maps[map].tile);
        var route = record.routes[run.face];
        if route.w < 0.0 {
            route.w = f32(map);
        } else {
            // Halfway across the empty bins between two runs, so that a stray pixel finds the nearer one.
            let between = distance_of(f32(runs[map - 1u].last + 1u + run.first) / 2.0);
            route = select(route, vec4(between), vec4(0u, 1u, 2u, 4u) == vec4(map - u32(route.w) - 1u));
        }
        record.routes[run.face] = route;
    }
}
