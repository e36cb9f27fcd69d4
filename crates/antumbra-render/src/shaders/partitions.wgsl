// One light's texel density: red where a texel spans four pixels, green where they match, blue where a pixel
// spans four texels. The checks are 16 texels wide, so they show the warp and where each map ends.

fn shade(receiver: AntumbraReceiver) -> vec3f {
    let seen = antumbra_inspect(this_pass.light, receiver);
    let octaves = clamp(log2(seen.texels_per_pixel) / 2.0, -1.0, 1.0);
    let extreme = select(vec3(0.95, 0.25, 0.15), vec3(0.2, 0.4, 1.0), octaves > 0.0);
    let middle = select(vec3(0.95, 0.85, 0.25), vec3(0.25, 0.8, 0.9), octaves > 0.0);
    let color = mix(
        mix(vec3(0.35, 0.85, 0.4), middle, saturate(2.0 * abs(octaves))),
        extreme,
        saturate(2.0 * abs(octaves) - 1.0),
    );
    let check = vec2u(seen.texel / 16.0);
    let pattern = select(1.0, select(0.85, 0.7, seen.map % 2 == 1), ((check.x ^ check.y) & 1u) == 1u);
    let light = 0.5 + 0.1 * receiver.normal.y + 0.4 * antumbra_visibility(this_pass.light, receiver);
    return select(vec3(0.5), color * pattern, seen.map >= 0) * light;
}
