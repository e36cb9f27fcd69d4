// Materials under the lights and the sky, by the formulas of `antumbra_scene::Look`.

@group(1) @binding(3) var glow_texture: texture_2d<f32>;
@group(1) @binding(4) var glow_sampler: sampler;

struct Fragment {
    @builtin(position) @invariant clip: vec4f,
    @location(0) position_channel: vec4f,
    // At an edge the pixel's centre can lie outside the triangle, and even inside its neighbour. Lavapipe
    // scales what it interpolates at the centroid by a wrong factor, which the 1 in w measures.
    @location(1) @interpolate(perspective, centroid) covered: vec4f,
    @location(2) @interpolate(perspective, centroid) color: vec4f,
    @location(3) normal: vec3f,
    @location(4) uv: vec2f,
}

struct Surface {
    receiver: AntumbraReceiver,
    albedo: vec3f,
    to_eye: vec3f,
}

@vertex
fn vertex(in: Vertex, @location(5) normal: vec3f, @location(6) uv: vec2f, @location(7) color: vec4f) -> Fragment {
    let position = world_position(in);
    let turned = world_normal(in, normal);
    return Fragment(clip_position(in), vec4(position, in.blur_channel), vec4(position, 1.0), color, turned, uv);
}

fn reflectance(surface: Surface, arrives: Arrival) -> vec3f {
    let normal = surface.receiver.normal;
    let exponent = 2.0 / pow(clamp(material.roughness, 0.2, 0.99), 4.0) - 2.0;
    let alignment = max(dot(normal, normalize(arrives.to_light + surface.to_eye)), 1e-6);
    let highlight = (exponent + 2.0) / 8.0 * pow(alignment, exponent);
    let specular = mix(vec3(0.04), surface.albedo, material.metallic);
    return surface.albedo * (1.0 - 0.5 * material.metallic) + specular * highlight * arrives.highlight;
}

// The colour, and the material's opacity. What does not depend on a light comes with the first one's pass.
fn shade(in: Fragment) -> vec4f {
    let position = in.position_channel.xyz;
    var receiver = antumbra_receiver(position, facing_normal(position, in.normal), in.clip.xy);
    receiver.position = in.covered.xyz / in.covered.w;
    receiver.blur_channel = u32(in.position_channel.w + 0.5);
    let base = textureSampleBias(color_texture, color_sampler, in.uv, -0.5) * material.base_color * in.color;
    let surface = Surface(receiver, base.rgb, normalize(frame.eye.xyz - receiver.position * frame.eye.w));
    let ambient = frame.ambient_share * mix(frame.ground, 0.15 * frame.zenith + 0.3 * frame.horizon, receiver.normal.y * 0.5 + 0.5);
    let glow = textureSampleBias(glow_texture, glow_sampler, in.uv, -0.5).rgb * material.emissive;
    let is_first = f32(this_pass.light == 0u);
    let direct = direct_light(surface);
    if CATCHER {
        // The resolve divides the first of these by the second, and knows a catcher by its blue.
        let bounced = is_first * base.rgb * ambient;
        return vec4(vec3(1.0 / 3.0) * mat2x3(direct.shadowed + bounced, direct.unshadowed + bounced), -1.0, 1.0);
    }
    return vec4(min(direct.shadowed + is_first * (glow + base.rgb * ambient), vec3(64.0)), saturate(base.a));
}

@fragment
fn fragment(in: Fragment) -> @location(0) vec4f {
    return vec4(shade(in).rgb, f32(this_pass.light == 0u));
}

// See-through layers add up their optical depths, and their colours weighted by those. That needs no sorting,
// and is linear in the lights, so it also holds when they take turns.
@fragment
fn fragment_blended(in: Fragment) -> @location(0) vec4f {
    let shaded = shade(in);
    return -log(1.0 - min(shaded.a, 0.998)) * vec4(shaded.rgb, f32(this_pass.light == 0u));
}
