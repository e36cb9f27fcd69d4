// What the probes found for a texel of the pages.

#import resolve/probes/layout

@group(1) @binding(#probes) var probes: texture_2d<u32>;

// Negative if they did not settle it.
fn probed_visibility(texel: vec2u) -> f32 {
    let probe = first_probe() + texel / ANTUMBRA_TILE * PROBES + texel % ANTUMBRA_TILE / PATCH;
    let first = textureLoad(probes, probe, 0).x;
    if !ANTUMBRA_MAY_BE_SOFT || first == UNSETTLED {
        return (f32(first) - 1.0) / PROBE_STEPS;
    }
    let corners = vec4(
        first,
        textureLoad(probes, probe + vec2(1u, 0u), 0).x,
        textureLoad(probes, probe + vec2(0u, 1u), 0).x,
        textureLoad(probes, probe + vec2(1u, 1u), 0).x,
    );
    let within = vec2f(texel % PATCH) / f32(PATCH);
    let rows = mix(vec2f(corners.xz), vec2f(corners.yw), within.x);
    return select((mix(rows.x, rows.y, within.y) - 1.0) / PROBE_STEPS, -1.0, any(corners == vec4(UNSETTLED)));
}
