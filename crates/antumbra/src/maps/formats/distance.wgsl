// The colour that a caster writes where the maps hold (distance / range)².

#import maps/draw/place
#choose packing

fn antumbra_texel(offset: vec3f, channel: u32) -> vec4f {
    let travelled = antumbra_travelled(antumbra_map.kind, antumbra_map.axis, antumbra_map.span, offset);
    let share = saturate(travelled.x / travelled.y);
    return antumbra_pack(share * share);
}
