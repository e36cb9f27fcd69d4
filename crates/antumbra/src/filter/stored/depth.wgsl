// Maps that hold the rasteriser's depth.

#import records
#choose gather

// The gradient of depth at an offset, and in w the depth there. Nothing lies behind an empty texel.
fn antumbra_depth(light: AntumbraLight, map: AntumbraMap, w: f32, offset: vec3f) -> vec4f {
    let depth = dot(antumbra_depth_row(light, map), vec4(offset, 1.0)) / w;
    return vec4((light.depth.xyz - map.w.xyz * depth) / w, max(depth, 0.0));
}

// The depth gained by a `shift` toward the light, from `travelled` away. A lamp's depth goes as 1 / distance.
fn antumbra_depth_gain(per_unit: f32, shift: f32, travelled: f32, kind: u32) -> f32 {
    return per_unit * shift / select(1.0 - shift / travelled, 1.0, kind == ANTUMBRA_SUN);
}

fn antumbra_is_empty(depth: f32) -> bool {
    return depth == 0.0;
}
