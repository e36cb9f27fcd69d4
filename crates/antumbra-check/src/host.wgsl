// The first light's visibility, on a mesh that is in world space. `CLIP_FROM_WORLD` comes before this.

struct Fragment {
    @builtin(position) @invariant clip: vec4f,
    @location(0) position: vec3f,
    @location(1) normal: vec3f,
}

@vertex
fn vertex(@location(0) normal: vec3f, @location(1) position: vec3f) -> Fragment {
    return Fragment(CLIP_FROM_WORLD * vec4(position, 1.0), position, normal);
}

@fragment
fn fragment(in: Fragment) -> @location(0) vec4f {
    return vec4(antumbra_visibility(0u, antumbra_receiver(in.position, normalize(in.normal), in.clip.xy)));
}
