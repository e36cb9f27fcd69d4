// The rectangle of a face that one map shows, in the face's coordinates.

#import projection/fitted/regions
#const SCROLLING_CELLS

struct Window {
    center: vec2f,
    texel: vec2f,
    face: u32,
    start: f32,  // the distance from the camera at which it takes over from the map before, on the same face
    floor: f32,  // how far along a sun's axis its depth is 0
}

// A new window is this much wider than its receivers, so that the next frames' still fit. Each time that its
// texels change size, every edge in it jumps a little. A choice: it costs 6% of the sharpness.
const SLACK = 0.06;
// A window shrinks once its receivers take less than this fraction of a side: half of its texels, on both.
const LEAST_FILL = 0.7;

// A pyramid's nodes cannot follow a disc whose axes differ by more than this: `wide.wgsl` reads nine on each side.
const LEAST_ASPECT = 0.25;

fn inner_texels(light: AntumbraLight) -> f32 {
    return light.map_size * antumbra_inside_border(light.map_size);
}

// A sun's windows move by whole cells, so that their texels can scroll. In a tiny map that would waste too much.
fn stride_texels(light: AntumbraLight) -> f32 {
    return select(1.0, light.cell, light.kind == ANTUMBRA_SUN && SCROLLING_CELLS * light.cell <= light.map_size);
}

fn centred(light: AntumbraLight, rect: vec4f, texel: vec2f) -> vec2f {
    let stride = texel * stride_texels(light);
    // It stays within its face, where the CPU expects it.
    let farthest = max(light.limit - texel * (inner_texels(light) - 1.0) / 2.0, vec2(0.0));
    return round(clamp((rect.xy + rect.zw) / 2.0, -farthest, farthest) / stride) * stride;
}

fn new_window(light: AntumbraLight, rect: vec4f, face: u32, start: f32) -> Window {
    let size = max(rect.zw - rect.xy, 1e-4 * abs(rect.xy) + 1e-20);
    let wider = vec4(rect.xy - size * (SLACK / 2.0), rect.xy + size * (1.0 + SLACK / 2.0));
    let within_face = clamp(wider, vec4(-light.limit), vec4(light.limit));
    let sides = max(within_face.zw - within_face.xy, size);
    let least_sides = sides.yx * select(0.0, LEAST_ASPECT, light.first_node != 0u);
    let texel = max(sides, least_sides) / (inner_texels(light) - stride_texels(light));
    return Window(centred(light, within_face, texel), texel, face, start, ANTUMBRA_HUGE);
}

fn holds(light: AntumbraLight, window: Window, rect: vec4f) -> bool {
    let half_size = window.texel * inner_texels(light) / 2.0;
    return all(rect.xy >= window.center - half_size) && all(rect.zw <= window.center + half_size);
}

// The least change that makes a window suit `rect`: none, a move that keeps its texels' places, or a new size.
fn followed(light: AntumbraLight, last: Window, rect: vec4f) -> Window {
    let fresh = new_window(light, rect, last.face, last.start);
    var window = last;
    if !holds(light, window, rect) {
        window.center = centred(light, rect, last.texel);
    }
    if holds(light, window, rect) && all(fresh.texel >= LEAST_FILL * last.texel) {
        return window;
    }
    return fresh;
}

// Under a jitter, a pixel at an edge shows now one surface and now another. A window that only grows soon holds both.
fn grown(light: AntumbraLight, last: Window, rect: vec4f) -> Window {
    if holds(light, last, rect) {
        return last;
    }
    let half_size = last.texel * inner_texels(light) / (2.0 + 2.0 * SLACK);
    let both = vec4(min(rect.xy, last.center - half_size), max(rect.zw, last.center + half_size));
    return new_window(light, both, last.face, last.start);
}

// A new floor lies this many of the window's widths behind its farthest receiver. Moving it means drawing all again, so
// it stays until that is four times as many. There, a float's rounding is still a small fraction of a texel.
const FLOOR_WIDTHS = 8.0;

fn with_floor(light: AntumbraLight, window: Window, last_floor: f32, farthest: f32) -> Window {
    let width = max(window.texel.x, window.texel.y) * light.map_size;
    let widths = (last_floor - farthest) / width;
    var floored = window;
    floored.floor = select(farthest + FLOOR_WIDTHS * width, last_floor, widths > 0.1 && widths < 4.0 * FLOOR_WIDTHS);
    return floored;
}

// The x, y and w of its `AntumbraMap`.
fn rows_of(light: AntumbraLight, window: Window) -> mat3x4f {
    // Every second face is mirrored, which its map must not be.
    let half_size = window.texel * light.map_size / vec2(select(2.0, -2.0, (window.face & 1u) == 1u), 2.0);
    let rows = face_rows(light, window.face);
    return mat3x4(
        (rows[0] - rows[2] * window.center.x) / half_size.x,
        (rows[1] - rows[2] * window.center.y) / half_size.y,
        rows[2],
    );
}
