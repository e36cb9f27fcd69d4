// Maps that hold (distance / range)² in a colour format. Its negative serves as depth.

#import filter/access/bound filter/emitter
#choose packing

@group(ANTUMBRA_GROUP) @binding(#atlas) var antumbra_texels: texture_2d_array<f32>;

// The gradient of depth at an offset, and in w the depth there. Nothing lies behind an empty texel.
fn antumbra_depth(light: AntumbraLight, map: AntumbraMap, w: f32, offset: vec3f) -> vec4f {
    let travelled = antumbra_travelled(light.kind, light.axis, light.span, offset);
    let share = clamp(travelled.x / travelled.y, 1e-9, 0.99999);
    let along = -antumbra_emitter(light, offset).to_light;
    return -vec4(along * (2.0 * share / travelled.y), share * share);
}

// Packed texels cannot be filtered or compared by a sampler: each is unpacked on its own.
fn antumbra_gather(corner: vec2f, layer: u32, atlas_texel: vec2f) -> vec4f {
    let texel = vec2i(corner);
    return -vec4(
        antumbra_unpack(textureLoad(antumbra_texels, texel - vec2(1, 0), layer, 0)),
        antumbra_unpack(textureLoad(antumbra_texels, texel, layer, 0)),
        antumbra_unpack(textureLoad(antumbra_texels, texel - vec2(0, 1), layer, 0)),
        antumbra_unpack(textureLoad(antumbra_texels, texel - vec2(1, 1), layer, 0)),
    );
}

// The depth gained by a `shift` toward the light, from `travelled` away.
fn antumbra_depth_gain(per_unit: f32, shift: f32, travelled: f32, kind: u32) -> f32 {
    return per_unit * shift * (1.0 - shift / (2.0 * travelled));
}

fn antumbra_is_empty(depth: f32) -> bool {
    return depth <= -1.0;
}
