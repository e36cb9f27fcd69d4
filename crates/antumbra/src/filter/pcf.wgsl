// Percentage-closer filtering with fixed kernels.
//
// Bunnell and Pellacini, "Shadow Map Antialiasing", GPU Gems, chapter 11.

fn antumbra_nearest(site: AntumbraSite, receiver: AntumbraReceiver) -> f32 {
    return antumbra_tap(site, floor(site.texel) + 0.5 - site.texel);
}

fn antumbra_bilinear(site: AntumbraSite, receiver: AntumbraReceiver) -> f32 {
    return antumbra_tap(site, vec2(0.0));
}

// Four taps on the corners of a square.
fn antumbra_square(site: AntumbraSite, center: vec2f, half: f32) -> f32 {
    let above = antumbra_tap(site, center + vec2(-half, -half)) + antumbra_tap(site, center + vec2(half, -half));
    return (above + antumbra_tap(site, center + vec2(-half, half)) + antumbra_tap(site, center + vec2(half, half))) / 4.0;
}

fn antumbra_pcf4(site: AntumbraSite, receiver: AntumbraReceiver) -> f32 {
    return antumbra_square(site, vec2(0.0), ANTUMBRA_PCF_RADIUS);
}

// The four pixels of a 2×2 block shift the square four ways, and so share out the sixteen taps.
fn antumbra_dither4(site: AntumbraSite, receiver: AntumbraReceiver) -> f32 {
    let pixel = vec2u(receiver.pixel);
    return antumbra_square(site, vec2f(vec2(pixel.x, pixel.x ^ pixel.y) & vec2(1u)) - 0.5, 1.0);
}

// Sixteen bilinear taps at ±0.5 and ±1.5 texels add up to a box four texels wide. It touches 5×5 texels, each
// weighted by the share of it that the box covers, and nine gathers read them all.
fn antumbra_pcf16(site: AntumbraSite, receiver: AntumbraReceiver) -> f32 {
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
