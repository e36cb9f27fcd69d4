// Sixteen bilinear taps at ±0.5 and ±1.5 texels add up to a box four texels wide. It touches 5×5 texels, each
// weighted by the share of it that the box covers, and nine gathers read them all.
//
// Bunnell and Pellacini, "Shadow Map Antialiasing", GPU Gems, chapter 11.

#import filter/site filter/one_texture

fn antumbra_filter(site: AntumbraSite, receiver: AntumbraReceiver) -> f32 {
    let first = floor(site.texel) - 1.0;
    var sum = 0.0;
    for (var index = 0u; index < 9u; index++) {
        let corner = first + 2.0 * vec2f(vec2(index % 3u, index / 3u));
        let to = corner - site.texel;
        let weights = saturate(2.5 - abs(to.x + ANTUMBRA_QUAD_U)) * saturate(2.5 - abs(to.y + ANTUMBRA_QUAD_V));
        sum += dot(antumbra_compare(site, corner), weights);
    }
    return sum / 16.0;
}
