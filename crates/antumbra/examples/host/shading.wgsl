// One sun and its shadows. A vertex shader ends in `placed`.

struct Fragment {
    @builtin(position) @invariant pixel: vec4f,
    @location(0) position: vec3f,
    @location(1) normal: vec3f,
}

fn placed(position: vec3f, normal: vec3f) -> Fragment {
    return Fragment(CLIP_FROM_WORLD * vec4(position, 1.0), position, normal);
}

@fragment
fn fragment(in: Fragment) -> @location(0) vec4f {
    let receiver = antumbra_receiver(in.position, in.normal, in.pixel.xy);
    let light = max(dot(receiver.normal, -SUN), 0.0) * antumbra_visibility(0u, receiver);
    return vec4(vec3(0.2, 0.25, 0.35) + vec3(0.8, 0.7, 0.5) * light, 1.0);
}
