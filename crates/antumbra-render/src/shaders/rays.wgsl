// One light's visibility, in orange where the exact filter tested triangles. `Renderer::ray_share` counts those pixels.

fn shade(receiver: AntumbraReceiver) -> vec3f {
    let color = select(vec3(0.7), vec3(1.0, 0.55, 0.1), antumbra_tests_triangles(this_pass.light, receiver));
    return color * (0.4 + 0.6 * antumbra_visibility(this_pass.light, receiver));
}
