// Thin glass in a lit picture, after `lit.wgsl`. It is drawn twice, in no order: as a blended layer for the share
// that the eye does not see through, and as a tint on what lies behind the rest.

struct Pane {
    color: vec3f,
    // The shares of the pixel where there is glass, and where there is glass that is seen through.
    present: f32,
    clear: f32,
}

fn pane_at(in: Fragment) -> Pane {
    let base = textureSampleBias(color_texture, color_sampler, in.uv, -0.5) * material.base_color * in.color;
    let texel = textureSampleBias(transmission_texture, transmission_sampler, in.uv, -0.5);
    let cosine = abs(dot(normalize(in.normal), normalize(frame.eye.xyz - in.covered.xyz / in.covered.w * frame.eye.w)));
    // `Look::clearness`.
    let clearness = material.transmission * texel.r * 0.96 * (1.0 - pow(max(1.0 - cosine, 1e-6), 5.0));
    return Pane(base.rgb, opacity(base.a), opacity(base.a) * clearness);
}

@fragment
fn fragment_glass(in: Fragment) -> @location(0) vec4f {
    let pane = pane_at(in);
    let share = clamp(pane.present - pane.clear, 1e-6, 0.998);
    let is_first = f32(this_pass.light == 0u);
    // The clear share glows as well.
    let glow = textureSampleBias(glow_texture, glow_sampler, in.uv, -0.5).rgb * material.emissive;
    let color = shade(in).rgb + is_first * min(glow, vec3(64.0)) * pane.clear / share;
    return -log(1.0 - share) * vec4(color, is_first);
}

@fragment
fn fragment_tint(in: Fragment) -> @location(0) vec4f {
    let pane = pane_at(in);
    return vec4(mix(vec3(1.0), pane.color, pane.clear / max(1.0 - pane.present + pane.clear, 1e-6)), 1.0);
}
