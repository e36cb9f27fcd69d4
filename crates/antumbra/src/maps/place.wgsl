// Takes a caster's vertex to a map.

#import maps/pass

@group(0) @binding(0) var<uniform> antumbra_map: AntumbraPass;

struct AntumbraInstance {
    @location(1) row_x: vec4f,
    @location(2) row_y: vec4f,
    @location(3) row_z: vec4f,
    @location(4) extra: vec2u,  // the blur channel, and the host's number
}

// The translations cancel first, so a caster far from the world's origin keeps its shape.
fn antumbra_offset(instance: AntumbraInstance, position: vec3f) -> vec3f {
    let translation = antumbra_difference(vec3(instance.row_x.w, instance.row_y.w, instance.row_z.w), antumbra_map.origin);
    return position * mat3x3(instance.row_x.xyz, instance.row_y.xyz, instance.row_z.xyz) + translation;
}
