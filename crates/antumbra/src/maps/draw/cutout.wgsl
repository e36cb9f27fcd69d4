// Draws a caster that lets light through in places.

#import maps/draw/vertex casters/cutout
#choose texel peel
#const ANTUMBRA_VERTEX_OPACITY ANTUMBRA_IS_SEE_THROUGH ANTUMBRA_IS_COLORED

@group(1) @binding(#cutout) var<uniform> antumbra_cutout: AntumbraCutout;
@group(1) @binding(#cutout_texture) var antumbra_cutout_texture: texture_2d<f32>;
@group(1) @binding(#sampler) var antumbra_cutout_sampler: sampler;

struct AntumbraFragment {
    @builtin(position) clip: vec4f,
    @location(0) offset: vec3f,
    @location(1) uv_opacity: vec3f,
    @location(2) @interpolate(flat) channel: u32,
    @location(3) @interpolate(flat) is_mirrored: u32,
}

@vertex
fn antumbra_vertex(
    @location(0) part: u32,
    in: AntumbraInput,
    @location(2) uv: vec2f,
    @location(3) opacity: f32,
    @builtin(vertex_index) index: u32,
) -> AntumbraFragment {
    let offset = antumbra_caster_offset(part, in, index);
    let moved_uv = vec3(uv, 1.0) * mat2x3(antumbra_cutout.u, antumbra_cutout.v);
    let uv_opacity = vec3(moved_uv, select(1.0, opacity, ANTUMBRA_VERTEX_OPACITY));
    let clip = vec4(offset, 1.0) * antumbra_map.rows;
    return AntumbraFragment(clip, offset, uv_opacity, antumbra_blur_channel(antumbra_parts[part].flags), u32(antumbra_is_mirrored(part)));
}

// The 4×4 ordered dither (Bayer, 1973): the bits of x xor y and of y, interleaved and reversed.
fn antumbra_dither(texel: vec2u) -> f32 {
    let mixed = texel.x ^ texel.y;
    return (f32((mixed & 1u) * 8u + (texel.y & 1u) * 4u + (mixed & 2u) + ((texel.y & 2u) >> 1u)) + 0.5) / 16.0;
}

fn antumbra_surface(in: AntumbraFragment) -> vec4f {
    let texel = textureSampleLevel(antumbra_cutout_texture, antumbra_cutout_sampler, in.uv_opacity.xy, 0.0);
    return vec4(texel.rgb, texel.a * in.uv_opacity.z * antumbra_cutout.opacity);
}

// The share of each colour that gets through.
fn antumbra_through(in: AntumbraFragment) -> vec3f {
    let surface = antumbra_surface(in);
    let opacity = select(step(antumbra_cutout.cutoff, surface.a), saturate(surface.a), antumbra_cutout.cutoff < 0.0);
    return 1.0 - opacity + opacity * saturate(antumbra_cutout.transmission * surface.rgb);
}

// A repeating texture, such as a wire fence's, beats against the texels once it is about as fine as they are. So where
// one repeat spans fewer texels than this, the share that it covers is dithered. By trial against the ray tracer.
const ANTUMBRA_FINE_REPEAT = 6.0;
// The side of the square over which that share is found, in texels: the dither's own.
const ANTUMBRA_COVERAGE_SIDE = 4.0;
const ANTUMBRA_COVERAGE_TAPS = 13u;

// Mip levels would not do: a host may have none, and their alpha is no coverage.
fn antumbra_coverage(in: AntumbraFragment, steps: mat2x2f) -> f32 {
    var covered = 0.0;
    var tap = in;
    for (var number = 0u; number < ANTUMBRA_COVERAGE_TAPS; number++) {
        // A Fibonacci lattice.
        let place = (vec2f(vec2(number, 8u * number) % ANTUMBRA_COVERAGE_TAPS) + 0.5) / f32(ANTUMBRA_COVERAGE_TAPS);
        tap.uv_opacity = in.uv_opacity + vec3(steps * (ANTUMBRA_COVERAGE_SIDE * (place - 0.5)), 0.0);
        covered += step(antumbra_cutout.cutoff, antumbra_surface(tap).a);
    }
    return covered / f32(ANTUMBRA_COVERAGE_TAPS);
}

// `steps` are those of the texture coordinates, from texel to texel.
fn antumbra_is_open(in: AntumbraFragment, steps: mat2x2f) -> bool {
    // Foliage is drawn many times over, and needs only its alpha.
    if !ANTUMBRA_IS_SEE_THROUGH {
        let repeats = any(abs(in.uv_opacity.xy - 0.5) > vec2(0.51));
        if repeats && ANTUMBRA_FINE_REPEAT * max(length(steps[0]), length(steps[1])) > 1.0 {
            return antumbra_coverage(in, steps) < antumbra_dither(vec2u(in.clip.xy - antumbra_map.tile.xy));
        }
        return antumbra_surface(in).a < antumbra_cutout.cutoff;
    }
    // With colour, a pane is there wherever it takes any light. Without, the share that it takes is dithered.
    let least = select(antumbra_dither(vec2u(in.clip.xy - antumbra_map.tile.xy)), 1e-3, ANTUMBRA_IS_COLORED);
    return 1.0 - dot(antumbra_through(in), vec3(1.0 / 3.0)) < least;
}

// It takes derivatives, so each entry point calls it first.
fn antumbra_cut(in: AntumbraFragment, is_counter_clockwise: bool) {
    let steps = mat2x2(dpdx(in.uv_opacity.xy), dpdy(in.uv_opacity.xy));
    antumbra_cull_face(is_counter_clockwise, in.is_mirrored);
    if antumbra_is_open(in, steps) || antumbra_is_peeled(in.clip) {
        discard;
    }
}

@fragment
fn antumbra_tint_fragment(in: AntumbraFragment, @builtin(front_facing) is_counter_clockwise: bool) -> @location(0) vec4f {
    antumbra_cut(in, is_counter_clockwise);
    return vec4(antumbra_through(in), 1.0);
}

@fragment
fn antumbra_depth_fragment(in: AntumbraFragment, @builtin(front_facing) is_counter_clockwise: bool) {
    antumbra_cut(in, is_counter_clockwise);
}

@fragment
fn antumbra_fragment(in: AntumbraFragment, @builtin(front_facing) is_counter_clockwise: bool) -> @location(0) vec4f {
    antumbra_cut(in, is_counter_clockwise);
    return antumbra_texel(in.offset, in.channel);
}
