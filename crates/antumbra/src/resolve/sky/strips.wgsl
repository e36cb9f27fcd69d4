// Covers the target, with an instance for each of its strips.

#const SKY_STRIPS

@vertex
fn antumbra_vertex(@builtin(vertex_index) index: u32, @builtin(instance_index) strip: u32) -> @builtin(position) vec4f {
    let corner = (vec2(0x32u, 0x2cu) >> vec2(index)) & vec2(1u);
    return vec4(2.0 * vec2f(corner + vec2(0u, strip)) / vec2(1.0, f32(SKY_STRIPS)) - 1.0, 0.0, 1.0);
}
