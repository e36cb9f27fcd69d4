// One direction of a Gaussian blur over the chosen receivers' coverage, at half of the map's resolution.
//
// Kozlov, "Perspective Shadow Maps: Care and Feeding", GPU Gems, chapter 14, section 14.3.2.

#import maps/draw/place

@group(1) @binding(#frame) var<uniform> antumbra_frame: AntumbraFrame;
@group(1) @binding(#second_texture) var source: texture_2d_array<f32>;
@group(1) @binding(#sampler) var smooth_sampler: sampler;

struct Fragment {
    @builtin(position) position: vec4f,
    @location(0) ndc: vec2f,
    @location(1) @interpolate(flat) step: u32,  // twice the layer to read, plus 1 to blur down
}

@vertex
fn antumbra_vertex(@builtin(vertex_index) index: u32, @builtin(instance_index) step: u32) -> Fragment {
    let ndc = vec2f(vec2(index & 1u, index >> 1u)) * 4.0 - 1.0;
    return Fragment(vec4(ndc, 0.0, 1.0), ndc, step);
}

// The world size of the texel at `ndc`, where its ray meets the receivers' plane.
fn texel_on_receiver(ndc: vec2f) -> f32 {
    let map = antumbra_map;
    let a = map.rows[0] - map.rows[3] * ndc.x;
    let b = map.rows[1] - map.rows[3] * ndc.y;
    let c = vec4(antumbra_frame.blur_plane.xyz, dot(antumbra_frame.blur_plane, vec4(map.origin, 1.0)));
    let volume = dot(a.xyz, cross(b.xyz, c.xyz));
    let point = -(cross(b.xyz, c.xyz) * a.w + cross(c.xyz, a.xyz) * b.w + cross(a.xyz, b.xyz) * c.w) / volume;
    let gradients = antumbra_texel_gradients(map, point);
    return antumbra_texel_size(gradients[0], gradients[1]);
}

@fragment
fn fragment(in: Fragment) -> @location(0) vec4f {
    // Distant texels are larger, so fewer of them make the same width on the receiver.
    let ratio = texel_on_receiver(vec2(0.0)) / texel_on_receiver(in.ndc);
    let scale = select(1.0, clamp(ratio, 0.5, 1.5), ratio > 0.0);
    let step = select(vec2(1.0, 0.0), vec2(0.0, 1.0), (in.step & 1u) == 1u) * 1.2 * scale / antumbra_map.tile.z;
    let uv = in.ndc * vec2(0.5, -0.5) + 0.5;
    var sum = vec4(0.0);
    var total = 0.0;
    for (var tap = -4.0; tap <= 4.0; tap += 1.0) {
        let weight = exp(-tap * tap / 8.0);
        sum += weight * textureSampleLevel(source, smooth_sampler, uv + step * tap, in.step >> 1u, 0.0);
        total += weight;
    }
    return sum / total;
}
