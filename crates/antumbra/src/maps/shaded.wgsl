// Draws a caster that needs a fragment shader: for its cut-out, or to write a distance or a blur channel.

#import maps/vertex
#choose packing
#const ANTUMBRA_BLUR ANTUMBRA_VERTEX_OPACITY

@group(1) @binding(0) var<uniform> antumbra_cutout: vec4f;  // the opacity; the cutoff, or negative to dither
@group(1) @binding(1) var antumbra_cutout_texture: texture_2d<f32>;
@group(1) @binding(2) var antumbra_cutout_sampler: sampler;

struct AntumbraFragment {
    @builtin(position) clip: vec4f,
    @location(0) offset: vec3f,
    @location(1) uv_opacity: vec3f,
    @location(2) @interpolate(flat) channel: u32,
}

@vertex
fn antumbra_vertex(
    instance: AntumbraInstance,
    @location(0) position: vec3f,
    @location(5) uv: vec2f,
    @location(6) opacity: f32,
    @builtin(vertex_index) index: u32,
) -> AntumbraFragment {
    let offset = antumbra_caster_offset(instance, position, index);
    let uv_opacity = vec3(uv, select(1.0, opacity, ANTUMBRA_VERTEX_OPACITY));
    return AntumbraFragment(vec4(offset, 1.0) * antumbra_map.rows, offset, uv_opacity, instance.extra.x);
}

// The 4×4 ordered dither (Bayer, 1973): the bits of x xor y and of y, interleaved and reversed.
fn antumbra_dither(texel: vec2u) -> f32 {
    let mixed = texel.x ^ texel.y;
    return (f32((mixed & 1u) * 8u + (texel.y & 1u) * 4u + (mixed & 2u) + ((texel.y & 2u) >> 1u)) + 0.5) / 16.0;
}

fn antumbra_texel(in: AntumbraFragment) -> vec4f {
    if ANTUMBRA_BLUR {
        return vec4f(vec4(in.channel) == vec4(0u, 1u, 2u, 3u));
    }
    let travelled = antumbra_travelled(antumbra_map.kind, antumbra_map.axis, antumbra_map.span, in.offset);
    let share = travelled.x / travelled.y;
    return antumbra_pack(min(share * share, 1.0));
}

@fragment
fn antumbra_solid(in: AntumbraFragment) -> @location(0) vec4f {
    return antumbra_texel(in);
}

fn antumbra_cut(in: AntumbraFragment) {
    let alpha = textureSampleLevel(antumbra_cutout_texture, antumbra_cutout_sampler, in.uv_opacity.xy, 0.0).a;
    let cutoff = select(
        antumbra_cutout.y,
        antumbra_dither(vec2u(in.clip.xy - antumbra_map.tile.xy)),
        antumbra_cutout.y < 0.0,
    );
    if alpha * in.uv_opacity.z * antumbra_cutout.x < cutoff {
        discard;
    }
}

@fragment
fn antumbra_cut_out_depth(in: AntumbraFragment) {
    antumbra_cut(in);
}

@fragment
fn antumbra_cut_out(in: AntumbraFragment) -> @location(0) vec4f {
    antumbra_cut(in);
    return antumbra_texel(in);
}
