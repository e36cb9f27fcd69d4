// Puts the sky behind each sample and the see-through layers before it, and averages after the tone curve.
// `GLASS` says whether there are tints, and `CATCHER` whether the background is clear.

@group(1) @binding(0) var opaque: texture_multisampled_2d<f32>;
@group(1) @binding(1) var blended: texture_multisampled_2d<f32>;
@group(1) @binding(2) var tints: texture_multisampled_2d<f32>;

fn sky(pixel: vec2f) -> vec3f {
    let ndc = pixel / frame.size * vec2(2.0, -2.0) + vec2(-1.0, 1.0);
    let up = normalize((frame.direction_from_ndc * vec4(ndc, 1.0, 0.0)).xyz).y;
    return mix(frame.horizon, select(frame.ground, frame.zenith, up > 0.0), 1.0 - pow(max(1.0 - abs(up), 0.0), 4.0));
}

fn tone_map(color: vec3f) -> vec3f {
    const KNEE = 0.6;
    return min(color, vec3(KNEE)) + (1.0 - KNEE) * (1.0 - exp(-max(color - KNEE, vec3(0.0)) / (1.0 - KNEE)));
}

// One sample's colour times its opacity, and that opacity. A catcher is black, and as opaque as it is shadowed.
fn over_nothing(surface: vec4f, layers: vec4f) -> vec4f {
    var behind = vec4(tone_map(surface.rgb / max(surface.a, 1.0)), f32(surface.a > 0.0));
    if surface.b < 0.0 {
        // A PNG is laid over its background in sRGB, so the share that is left is encoded too.
        behind = vec4(0.0, 0.0, 0.0, 1.0 - encode_srgb(vec3(saturate(surface.r / max(surface.g, 1e-6)))).r);
    }
    return mix(vec4(tone_map(layers.rgb / max(layers.a, 1e-4)), 1.0), behind, exp(-layers.a));
}

fn with_clear_background(pixel: vec2u) -> vec4f {
    var sum = vec4(0.0);
    for (var sample = 0; sample < 4; sample++) {
        var surface = textureLoad(opaque, pixel, sample);
        if GLASS && surface.b >= 0.0 {
            surface *= vec4(textureLoad(tints, pixel, sample).rgb, 1.0);
        }
        sum += over_nothing(surface, textureLoad(blended, pixel, sample));
    }
    return vec4(encode_srgb(sum.rgb / max(sum.a, 1e-6)).rgb, sum.a / 4.0);
}

@fragment
fn fragment(@builtin(position) pixel: vec4f) -> @location(0) vec4f {
    if CATCHER {
        return with_clear_background(vec2u(pixel.xy));
    }
    let background = sky(pixel.xy);
    var sum = vec3(0.0);
    for (var sample = 0; sample < 4; sample++) {
        let surface = textureLoad(opaque, vec2u(pixel.xy), sample);
        let layers = textureLoad(blended, vec2u(pixel.xy), sample);
        // Coinciding surfaces all pass the depth test, and add up when lights take turns.
        var behind = select(background, surface.rgb / max(surface.a, 1.0), surface.a > 0.0);
        if GLASS {
            behind *= textureLoad(tints, vec2u(pixel.xy), sample).rgb;
        }
        sum += tone_map(mix(layers.rgb / max(layers.a, 1e-4), behind, exp(-layers.a)));
    }
    return encode_srgb(sum / 4.0);
}
