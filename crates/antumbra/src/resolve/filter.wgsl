// Runs the filter for each texel of one light's pages. Each instance takes some of those pages.

#import filter/lookup_in_maps resolve/samples resolve/tallies gpu/turn
#const PAGES_PER_DRAW IS_EXACT HAS_BLUR ANTUMBRA_IS_COLORED

@group(1) @binding(#turn) var<uniform> turn: Turn;
@group(1) @binding(#own_result) var<uniform> result: AntumbraResult;
@group(1) @binding(#items) var<storage> items: array<u32>;
@group(1) @binding(#tallies) var<storage, read_write> tallies: Tallies;
@group(1) @binding(#own_splits) var splits: texture_2d<u32>;

// A run of pages is three rectangles: the end of a row, whole rows, and the start of a row.
@vertex
fn antumbra_vertex(@builtin(vertex_index) index: u32, @builtin(instance_index) draw: u32) -> @builtin(position) vec4f {
    let reach = result.lights[turn.first];
    let row = 1u << result.row_bits;
    let bits = 2u * reach.coarsening;
    let pages = (reach.blocks + (1u << bits) - 1u) >> bits;
    let first = reach.first_page + min(draw * PAGES_PER_DRAW, pages);
    let end = reach.first_page + min((draw + 1u) * PAGES_PER_DRAW, pages);
    let first_whole = min((first + row - 1u) / row * row, end);
    let bounds = vec4(first, first_whole, max(end / row * row, first_whole), end);
    let run = vec2(bounds[index / 6u], bounds[index / 6u + 1u]);
    let least = vec2(run.x % row, run.x / row);
    let most = select(least, vec2((run.y - 1u) % row, (run.y - 1u) / row) + 1u, run.y > run.x);
    let is_most = ((vec2(0x32u, 0x2cu) >> vec2(index % 6u)) & vec2(1u)) == vec2(1u);
    let corner = vec2f(select(least, most, is_most)) / vec2f(vec2(row, result.pages / row));
    return vec4(corner * vec2(2.0, -2.0) + vec2(-1.0, 1.0), 0.0, 1.0);
}

// Red, green and blue, a byte each; and then a byte for each blur channel.
fn answer(light: AntumbraLight, shown: AntumbraReceiver) -> vec2u {
    var words = vec2(0u);
    var receiver = shown;
    for (var channel = select(ANTUMBRA_NO_BLUR_CHANNEL, 0u, HAS_BLUR); channel <= ANTUMBRA_NO_BLUR_CHANNEL; channel++) {
        receiver.blur_channel = channel;
        let incidence = antumbra_incidence(light, receiver);
        // The host's call tests the range and the cone for its own point, which may lie before this one.
        var visibility = vec3(1.0);
        if incidence.is_in_range {
            visibility = vec3(antumbra_in_range(turn.first, light, receiver, incidence));
        }
        let word = pack4x8unorm(vec4(visibility, 0.0));
        words = vec2(select(word & 255u, word, ANTUMBRA_IS_COLORED), (words.y >> 8u) | (words.x << 24u));
    }
    return words;
}

@fragment
fn fragment(@builtin(position) position: vec4f) -> @location(0) vec4u {
    // The inverse of `antumbra_answer_texel`.
    let reach = result.lights[turn.first];
    let texel = vec2u(position.xy);
    let page = ((texel.y / ANTUMBRA_TILE) << result.row_bits) + texel.x / ANTUMBRA_TILE - reach.first_page;
    let widened = (texel % ANTUMBRA_TILE) << vec2(reach.coarsening);
    let block = (((page << reach.coarsening) + widened.y / ANTUMBRA_TILE) << reach.coarsening) + widened.x / ANTUMBRA_TILE;
    let item = unpacked_item(items[reach.first_entry + min(block, reach.blocks - 1u)]);
    let middle = item.xy * ANTUMBRA_TILE + widened % ANTUMBRA_TILE + (1u << reach.coarsening) / 2u;
    let pixel = vec2i(min(middle, vec2u(antumbra_frame.viewport.zw) - 1u));

    let samples = samples_of(pixel, item.z);
    if samples == 0u {
        return vec4(select(255u, ~0u, ANTUMBRA_IS_COLORED), ~0u, 0u, 0u);
    }
    let words = answer(antumbra_light(turn.first), receiver_of(pixel, samples, reach));
    if IS_EXACT && antumbra_has_given_up() {
        atomicAdd(&tallies.unfinished, 1u);
    }
    return vec4(words, 0u, 0u);
}
